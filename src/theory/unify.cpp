#include "theory/unify.hpp"

#include <algorithm>

#include "calculus/walk.hpp"

namespace pibisim {

Term RuleUnifier::resolve(Term term) const {
  while (terms_.kind(term) == TermKind::Variable) {
    const Term* value = bindings_.find(term);
    if (value == nullptr) break;
    term = *value;
  }
  return term;
}

bool RuleUnifier::unify(Term left, Term right) {
  left = resolve(left);
  right = resolve(right);
  if (left == right) return true;
  if (terms_.kind(left) == TermKind::Variable && bind(left, right)) return true;
  if (terms_.kind(right) == TermKind::Variable) return bind(right, left);
  if (!terms_.isApply(left) || !terms_.hasHead(right, terms_.symbol(left))) return false;
  if (!terms_.contains(left, TermKind::Variable) && !terms_.contains(right, TermKind::Variable)) {
    return false;
  }
  if (!met_.insert(static_cast<std::uint64_t>(left) << 32U | static_cast<std::uint64_t>(right), true)) {
    return true;
  }
  const TermSpan lefts = terms_.arguments(left);
  const TermSpan rights = terms_.arguments(right);
  for (std::size_t i = 0; i < lefts.size(); ++i) {
    if (!unify(lefts[i], rights[i])) return false;
  }
  return true;
}

bool RuleUnifier::bind(Term variable, Term value) {
  if (!fits(terms_.sort(value, signature_), terms_.sort(variable, signature_))) return false;
  FlatMap<Term, bool> seen;
  return !occurs(variable, value, seen) && bindings_.insert(variable, value);
}

bool RuleUnifier::occurs(Term variable, Term term, FlatMap<Term, bool>& seen) const {
  term = resolve(term);
  if (!terms_.isApply(term)) return term == variable;
  if (!terms_.contains(term, TermKind::Variable) || !seen.insert(term, true)) return false;
  return std::ranges::any_of(terms_.arguments(term),
                             [&](Term argument) { return occurs(variable, argument, seen); });
}

Term RuleUnifier::apply(Term term) const {
  FlatMap<Term, Term> done;
  return apply(term, done);
}

Term RuleUnifier::apply(Term term, FlatMap<Term, Term>& done) const {
  term = resolve(term);
  if (!terms_.isApply(term) || !terms_.contains(term, TermKind::Variable)) return term;
  if (const Term* known = done.find(term)) return *known;
  Terms arguments;
  for (const Term argument : terms_.arguments(term)) arguments.push_back(apply(argument, done));
  const Term result = terms_.apply(terms_.symbol(term), arguments);
  done.insert(term, result);
  return result;
}

Term renameApart(Model& model, Term term, std::uint32_t offset) {
  return replaceLeaves(model.terms, term, TermKind::Variable, [&](Term variable) {
    return model.terms.variable(model.terms.index(variable) + offset,
                                model.terms.sort(variable, model.signature));
  });
}

bool overlap(Model& model, Term left, Term right) {
  const TermStore& terms = model.terms;
  if (terms.isApply(left) && terms.isApply(right) && terms.symbol(left) != terms.symbol(right)) return false;
  return RuleUnifier(model).unify(left, renameApart(model, right, variableBound(terms, left)));
}

}  // namespace pibisim
