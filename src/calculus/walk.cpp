#include "calculus/walk.hpp"

#include "support/flat_map.hpp"

namespace pibisim {
namespace {

template <class Wanted>
void collect(const TermStore& terms, Term term, FlatMap<Term, bool>& seen, Terms& found, Wanted wanted) {
  if (!wanted(term) || !seen.insert(term, true)) return;
  for (const Term argument : terms.arguments(term)) collect(terms, argument, seen, found, wanted);
  found.push_back(term);
}

Term replace(TermStore& terms, Term term, TermKind kind, const std::function<Term(Term)>& image,
             FlatMap<Term, Term>& done) {
  if (!terms.contains(term, kind)) return term;
  if (!terms.isApply(term)) return image(term);
  if (const Term* known = done.find(term)) return *known;
  Terms arguments;
  arguments.reserve(terms.arguments(term).size());
  for (const Term argument : terms.arguments(term))
    arguments.push_back(replace(terms, argument, kind, image, done));
  const Term result = terms.apply(terms.symbol(term), arguments);
  done.insert(term, result);
  return result;
}

}  // namespace

Terms subtermsOf(const TermStore& terms, TermSpan roots) {
  FlatMap<Term, bool> seen;
  Terms found;
  for (const Term root : roots) collect(terms, root, seen, found, [](Term) { return true; });
  return found;
}

Terms leavesOf(const TermStore& terms, Term term, TermKind kind) {
  FlatMap<Term, bool> seen;
  Terms found;
  collect(terms, term, seen, found, [&](Term part) { return terms.contains(part, kind); });
  std::erase_if(found, [&](Term part) { return terms.isApply(part); });
  return found;
}

std::uint32_t variableBound(const TermStore& terms, Term term) {
  std::uint32_t bound = 0;
  for (const Term leaf : leavesOf(terms, term, TermKind::Variable))
    bound = std::max(bound, terms.index(leaf) + 1);
  return bound;
}

Term replaceLeaves(TermStore& terms, Term term, TermKind kind, const std::function<Term(Term)>& image) {
  FlatMap<Term, Term> done;
  return replace(terms, term, kind, image, done);
}

Term replaceSubterms(TermStore& terms, Term term, TermImages& images) {
  if (const auto found = images.find(term); found != images.end()) return found->second;
  if (!terms.isApply(term)) return term;
  Terms arguments;
  for (const Term part : terms.arguments(term)) arguments.push_back(replaceSubterms(terms, part, images));
  return images[term] = terms.apply(terms.symbol(term), arguments);
}

}  // namespace pibisim
