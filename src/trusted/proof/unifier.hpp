// Unification, syntactic or modulo permutations, with bindings that can be taken back. Variables and holes
// are both unknowns here, and each takes only what fits its sort.
#pragma once

#include <functional>

#include "calculus/few_terms.hpp"
#include "calculus/theory.hpp"
#include "support/flat_map.hpp"
#include "trusted/proof/allowance.hpp"

namespace pibisim::proof {

inline bool hasUnknown(const TermStore& terms, Term term) {
  return terms.contains(term, TermKind::Variable) || terms.contains(term, TermKind::Hole);
}

// The same application, of the images of its arguments.
template <class Image>
Term mapArguments(TermStore& terms, Term term, const Image& image) {
  FewTerms arguments;
  for (const Term argument : terms.arguments(term)) arguments.push_back(image(argument));
  return terms.apply(terms.symbol(term), view(arguments));
}

// Replaces each unknown by its image, which is asked for once.
template <class Image>
Term replaceUnknowns(TermStore& terms, Term term, FlatMap<Term, Term>& done, const Image& image) {
  if (!hasUnknown(terms, term)) return term;
  if (const Term* known = done.find(term)) return *known;
  const auto inside = [&](Term part) { return replaceUnknowns(terms, part, done, image); };
  const Term result = terms.isApply(term) ? mapArguments(terms, term, inside) : image(term);
  done.insert(term, result);
  return result;
}

class Unifier {
 public:
  // Takes back, when it ends, all that was bound while it lived.
  class Trial {
   public:
    explicit Trial(Unifier& unifier) : unifier_(unifier), start_(unifier.trail_.size()) {}
    ~Trial();
    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;
    Terms unknownsBound(TermKind kind) const;

   private:
    Unifier& unifier_;
    std::size_t start_;
  };
  using Found = std::function<bool()>;

  Unifier(const Signature& signature, TermStore& terms, Allowance& allowance)
      : signature_(signature), terms_(terms), allowance_(allowance) {}

  // No inner part of a permutation's side may overlap a permutation.
  void addPermutation(Term left, Term right) { permutations_.push_back({left, right, {}}); }
  // The sides of this symbol's permutation over new unknowns, which are valid until the Trial ends.
  std::optional<Rule> freshPermutation(Symbol symbol, TermKind kind);

  // As written. Of a hole and a variable, the hole is bound. A failure may leave bindings behind.
  bool unify(Term first, Term second);
  // Calls `found` under each of a complete set of unifiers modulo the permutations, until it returns true.
  // The unknowns that it makes up are of the kind `invented`.
  bool anyUnifier(Term first, Term second, TermKind invented, const Found& found);
  // As written. Binds the unknowns of `pattern` alone, even if `term` has the same ones.
  bool match(Term pattern, Term term);

  Term valueOf(Term term) const { return slot(term) < slots_.size() ? slots_[slot(term)].value : Term::None; }
  Term resolve(Term term) const;  // An equal term whose root is not bound.
  Term apply(Term term);
  std::size_t size() const { return trail_.size(); }

 private:
  struct Slot {
    Term value = Term::None;
    Term applied = Term::None;
    std::uint64_t appliedAt = 0;
    std::uint64_t searchedAt = 0;
  };
  using Goals = std::vector<std::pair<Term, Term>>;

  static std::size_t slot(Term term) { return static_cast<std::size_t>(term); }
  Slot& at(Term term);
  void bind(Term term, Term value);
  bool isUnknown(Term term) const { return !terms_.isApply(term) && hasUnknown(terms_, term); }
  bool sameRoot(Term one, Term other) const;
  bool occurs(Term unknown, Term term);
  bool solve(Goals goals, TermKind invented, const Found& found);

  const Signature& signature_;
  TermStore& terms_;
  Allowance& allowance_;
  std::vector<Rule> permutations_;
  std::vector<Slot> slots_;
  Terms trail_;  // Applications are bound too, once dealt with, so that shared subterms are visited once.
  std::uint64_t version_ = 1;
  std::uint64_t searches_ = 0;
};

}  // namespace pibisim::proof
