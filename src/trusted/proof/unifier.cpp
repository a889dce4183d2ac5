#include "trusted/proof/unifier.hpp"

#include <algorithm>
#include <tuple>

namespace pibisim::proof {
namespace {

constexpr std::uint32_t firstInvented = 1U << 31U;

}  // namespace

Unifier::Trial::~Trial() {
  for (Terms& trail = unifier_.trail_; trail.size() > start_; trail.pop_back()) {
    unifier_.slots_[slot(trail.back())].value = Term::None;
    ++unifier_.version_;
  }
}

Terms Unifier::Trial::unknownsBound(TermKind kind) const {
  Terms bound;
  for (const Term term : TermSpan(unifier_.trail_).subspan(start_)) {
    if (term != Term::None && unifier_.terms_.kind(term) == kind) bound.push_back(term);
  }
  return bound;
}

Unifier::Slot& Unifier::at(Term term) {
  if (slot(term) >= slots_.size()) slots_.resize(terms_.size() + terms_.size() / 2);
  return slots_[slot(term)];
}

void Unifier::bind(Term term, Term value) {
  at(term).value = value;
  trail_.push_back(term);
  ++version_;
}

Term Unifier::resolve(Term term) const {
  while (valueOf(term) != Term::None) term = valueOf(term);
  return term;
}

Term Unifier::apply(Term term) {
  if (!hasUnknown(terms_, term)) return term;
  if (!terms_.isApply(term)) return valueOf(term) == Term::None ? term : apply(valueOf(term));
  if (at(term).appliedAt == version_) return at(term).applied;
  allowance_.spend();
  const Term result = mapArguments(terms_, term, [&](Term part) { return apply(part); });
  at(term).appliedAt = version_;
  return at(term).applied = result;
}

bool Unifier::sameRoot(Term one, Term other) const {
  return terms_.isApply(one) && terms_.hasHead(other, terms_.symbol(one)) &&
         terms_.arguments(one).size() == terms_.arguments(other).size();
}

bool Unifier::occurs(Term unknown, Term term) {
  if (term == unknown) return true;
  if (!hasUnknown(terms_, term) || std::exchange(at(term).searchedAt, searches_) == searches_) return false;
  if (!terms_.isApply(term)) return valueOf(term) != Term::None && occurs(unknown, valueOf(term));
  return std::ranges::any_of(terms_.arguments(term), [&](Term part) { return occurs(unknown, part); });
}

bool Unifier::unify(Term first, Term second) {
  allowance_.spend();
  first = resolve(first);
  second = resolve(second);
  if (first == second) return true;
  const auto readiness = [&](Term term) {
    if (!isUnknown(term)) return std::tuple(false, false, false, 0U);
    return std::tuple(true, terms_.sort(term, signature_) == Sort::Any, terms_.kind(term) == TermKind::Hole,
                      terms_.index(term));
  };
  if (readiness(first) < readiness(second)) std::swap(first, second);
  if (isUnknown(first)) {
    const Sort sort = terms_.sort(first, signature_);
    ++searches_;
    if ((sort != Sort::Any && terms_.sort(second, signature_) != sort) || occurs(first, second)) return false;
  } else if (!sameRoot(first, second) || (!hasUnknown(terms_, first) && !hasUnknown(terms_, second)) ||
             !std::ranges::equal(terms_.arguments(first), terms_.arguments(second),
                                 [&](Term x, Term y) { return unify(x, y); })) {
    return false;
  }
  bind(first, second);
  return true;
}

bool Unifier::match(Term pattern, Term term) {
  allowance_.spend();
  if (!hasUnknown(terms_, pattern)) return pattern == term;
  if (valueOf(pattern) != Term::None) return valueOf(pattern) == term;
  if (terms_.isApply(pattern) &&
      !(sameRoot(pattern, term) && std::ranges::equal(terms_.arguments(pattern), terms_.arguments(term),
                                                      [&](Term x, Term y) { return match(x, y); }))) {
    return false;
  }
  bind(pattern, term);
  return true;
}

std::optional<Rule> Unifier::freshPermutation(Symbol symbol, TermKind kind) {
  const auto rule =
      std::ranges::find(permutations_, symbol, [&](const Rule& one) { return terms_.symbol(one.left); });
  if (rule == permutations_.end()) return std::nullopt;
  // Each new unknown takes up a place on the trail, and is numbered by it.
  const auto invent = [&](Term leaf) {
    bind(Term::None, Term::None);
    const std::uint32_t index = firstInvented + static_cast<std::uint32_t>(trail_.size());
    const Sort sort = terms_.sort(leaf, signature_);
    return kind == TermKind::Hole ? terms_.hole(index, 0, sort) : terms_.variable(index, sort);
  };
  FlatMap<Term, Term> done;
  const Term left = replaceUnknowns(terms_, rule->left, done, invent);
  return Rule{left, replaceUnknowns(terms_, rule->right, done, invent), {}};
}

bool Unifier::anyUnifier(Term first, Term second, TermKind invented, const Found& found) {
  if (!permutations_.empty()) return solve({{first, second}}, invented, found);
  const Trial trial(*this);
  return unify(first, second) && found();
}

// A permutation is its own inverse, so it applies at most once at each place.
bool Unifier::solve(Goals goals, TermKind invented, const Found& found) {
  const Allowance::Level level(allowance_);
  const Trial trial(*this);
  const auto withArguments = [&](Goals all, Term one, Term other) {
    for (std::size_t i = terms_.arguments(one).size(); i-- > 0;) {
      all.emplace_back(terms_.arguments(one)[i], terms_.arguments(other)[i]);
    }
    return all;
  };
  while (!goals.empty()) {
    allowance_.spend();
    const Term first = resolve(goals.back().first);
    const Term second = resolve(goals.back().second);
    goals.pop_back();
    if (first == second) continue;
    if (!sameRoot(first, second)) {
      if (!unify(first, second)) return false;
      continue;
    }
    {
      const Trial permuted(*this);
      const std::optional<Rule> forms = freshPermutation(terms_.symbol(first), invented);
      if (forms && unify(forms->left, first) &&
          solve(withArguments(goals, forms->right, second), invented, found)) {
        return true;
      }
    }
    goals = withArguments(std::move(goals), first, second);
  }
  return found();
}

}  // namespace pibisim::proof
