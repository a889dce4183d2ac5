#include "methods/lockstep/unification.hpp"

#include <utility>

namespace pibisim::lockstep {
namespace {

bool sameRoot(const TermStore& terms, Term application, Term other) {
  return terms.hasHead(other, terms.symbol(application)) &&
         terms.arguments(application).size() == terms.arguments(other).size();
}

}  // namespace

void Bindings::bind(Term term, Term value) {
  const auto at = static_cast<std::size_t>(term);
  if (at >= values_.size()) values_.resize(2 * at + 1, Term::None);
  values_[at] = value;
  trail_.push_back(term);
  ++version_;
}

void Bindings::undo(std::size_t size) {
  for (; trail_.size() > size; trail_.pop_back()) {
    values_[static_cast<std::size_t>(trail_.back())] = Term::None;
    ++version_;
  }
}

Term Unifier::resolve(Term term) const {
  while (valueOf(term) != Term::None) term = valueOf(term);
  return term;
}

bool Unifier::unify(Term first, Term second) {
  effort_.spend();
  first = resolve(first);
  second = resolve(second);
  if (first == second) return true;
  const auto readiness = [&](Term term) {
    return std::pair(terms_.isApply(term) ? 0 : terms_.kind(term) == TermKind::Variable ? 1 : 2, term);
  };
  if (readiness(first) < readiness(second)) std::swap(first, second);
  if (terms_.isApply(first)) {
    if (!sameRoot(terms_, first, second)) return false;
    if (isGround(terms_, first) && isGround(terms_, second)) return false;
    const TermSpan arguments = terms_.arguments(first);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!unify(arguments[i], terms_.arguments(second)[i])) return false;
    }
  } else {
    searcher_.restart();
    if (occurs(first, second)) return false;
  }
  bind(first, second);
  return true;
}

bool Unifier::occurs(Term leaf, Term term) {
  return searcher_.anyLeaf(term, [&](Term other) {
    return other == leaf || (valueOf(other) != Term::None && occurs(leaf, valueOf(other)));
  });
}

Term Unifier::apply(Term term) {
  if (std::exchange(appliedVersion_, version()) != version()) applier_.restart();
  return substitute(term);
}

Fact Unifier::apply(Fact fact) {
  fact.left = apply(fact.left);
  fact.right = apply(fact.right);
  return fact;
}

Term Unifier::substitute(Term term) {
  return applier_.replace(
      term, [&](Term leaf) { return valueOf(leaf) == Term::None ? leaf : substitute(valueOf(leaf)); });
}

bool Matcher::match(Term pattern, Term target) {
  effort_.spend();
  if (isGround(terms_, pattern)) return pattern == target;
  if (valueOf(pattern) != Term::None) return valueOf(pattern) == target;
  if (terms_.isApply(pattern)) {
    if (!sameRoot(terms_, pattern, target)) return false;
    const TermSpan arguments = terms_.arguments(pattern);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!match(arguments[i], terms_.arguments(target)[i])) return false;
    }
  }
  bind(pattern, target);
  return true;
}

}  // namespace pibisim::lockstep
