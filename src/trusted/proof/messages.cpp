#include "trusted/proof/messages.hpp"

#include <algorithm>
#include <array>

#include "calculus/walk.hpp"

namespace pibisim::proof {

Messages::Messages(const Model& source, Allowance& allowed)
    : model(source),
      allowance(allowed),
      terms(source.terms),
      rewriter(source.signature, source.theory, terms),
      unifier(source.signature, terms, allowed) {
  if (!model.theory.xors.empty()) throw Undecided("the checker does not cover processes under XOR");
  for (const Rule& rule : model.theory.permutations) unifier.addPermutation(rule.left, rule.right);
  for (const Rule& rule : model.theory.rules) {
    rewritesFunctions_ |= model.signature[terms.symbol(rule.left)].kind != SymbolKind::Destructor;
  }
}

std::strong_ordering Messages::compare(Term one, Term other) const {
  if (one == other) return std::strong_ordering::equal;
  const auto root = [&](Term term) {
    return std::tuple(terms.kind(term), terms.index(term), terms.level(term), terms.arguments(term).size(),
                      terms.isApply(term) ? Sort::Any : terms.sort(term, model.signature));
  };
  if (root(one) != root(other)) return root(one) <=> root(other);
  const auto [ours, theirs] = std::ranges::mismatch(terms.arguments(one), terms.arguments(other));
  return compare(*ours, *theirs);
}

Term Messages::build(Symbol symbol, TermSpan arguments) {
  allowance.spend();
  const Term term = terms.apply(symbol, arguments);
  const Term other = isOwn(symbol) ? Term::None : rewriter.otherForm(term);
  return other != Term::None && std::is_lt(compare(other, term)) ? other : term;
}

Term Messages::apply(Symbol symbol, TermSpan arguments) {
  if (isOwn(symbol)) return build(symbol, arguments);
  const SymbolInfo& info = model.signature[symbol];
  for (std::size_t i = 0; i < info.argumentSorts.size(); ++i) {
    if (!fits(arguments[i], info.argumentSorts[i])) return Term::None;
  }
  for (const Rule& rule : rewriter.rulesOf(symbol)) {
    const Allowance::Level level(allowance);
    Terms bindings(rewriter.ruleVariables(), Term::None);
    if (matches(arguments, terms.arguments(rule.left), bindings)) return instantiate(rule.right, bindings);
  }
  return info.kind == SymbolKind::Destructor ? Term::None : build(symbol, arguments);
}

Term Messages::instantiate(Term term, TermSpan bindings) {
  FlatMap<Term, Term> done;
  return evaluate(term, done, [&](Term x) {
    return bindings[terms.index(x)] == Term::None ? x : bindings[terms.index(x)];
  });
}

Term Messages::valueOfRecipe(Term recipe, TermSpan frame) {
  FlatMap<Term, Term> done;
  Term value = Term::None;
  doubtsOf([&] {
    value = evaluate(recipe, done,
                     [&](Term x) { return terms.kind(x) == TermKind::Handle ? frame[terms.index(x)] : x; });
  });
  return terms.contains(value, TermKind::Variable) ? Term::None : value;
}

bool Messages::matchesAsItIs(TermSpan values, TermSpan patterns, Terms& bindings) {
  if (values.empty()) return true;
  allowance.spend(2);
  const auto rest = [&] { return matchesAsItIs(values.subspan(1), patterns.subspan(1), bindings); };
  return rewriter.match(patterns[0], values[0], bindings, std::ref(rest));
}

bool Messages::matches(TermSpan values, TermSpan patterns, Terms& bindings) {
  bool hasHole = false;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool rigid = terms.isApply(patterns[i]) && terms.kind(values[i]) != TermKind::Hole;
    if (rigid && !terms.hasHead(values[i], terms.symbol(patterns[i]))) return false;
    hasHole |= terms.contains(values[i], TermKind::Hole);
  }
  if (matchesAsItIs(values, patterns, bindings)) return true;
  if (hasHole && mightHold(condition(values, patterns))) doubts.push_back(condition(values, patterns));
  return false;
}

bool Messages::mightHold(Term condition) {
  const TermSpan sides = terms.arguments(condition);
  return unifier.anyUnifier(sides[0], sides[1], TermKind::Variable, [] { return true; });
}

bool Messages::equal(Term one, Term other) {
  if (one == other) return true;
  if (!terms.contains(one, TermKind::Hole) && !terms.contains(other, TermKind::Hole)) return false;
  if (unifier.anyUnifier(one, other, TermKind::Variable, [] { return true; })) {
    if (std::is_lt(compare(other, one))) std::swap(one, other);
    doubts.push_back(condition(std::array{one, other}, std::array{terms.variable(0), terms.variable(0)}));
  }
  return false;
}

bool Messages::fits(Term message, Sort sort) {
  const Sort own = terms.sort(message, model.signature);
  if (pibisim::fits(own, sort)) return true;
  if (own == Sort::Any && terms.kind(message) == TermKind::Hole) {
    doubts.push_back(condition(std::array{message}, std::array{terms.variable(0, sort)}));
  }
  return false;
}

void Messages::doubtNormality(TermSpan roots) {
  if (!rewritesFunctions_) return;
  for (const Term part : subtermsOf(terms, roots)) {
    if (terms.isApply(part) && terms.contains(part, TermKind::Hole))
      apply(terms.symbol(part), terms.arguments(part));
  }
}

}  // namespace pibisim::proof
