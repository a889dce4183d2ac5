// The steps of the ConstraintSolver for sums (after Liu and Lynch's unification for XOR with free symbols).
//
// An unknown that is a factor and occurs in no other factor absorbs the rest of the sum, which is a most
// general solution. Without one, the largest factor under any solution is not part of an unknown's value,
// so it must cancel another factor. That argument fails if an unknown also occurs in a sum inside another
// factor, or if a factor is a sum of another operator that may collapse. The solver notes those as gaps.
#include "calculus/walk.hpp"
#include "knowledge/constraints.hpp"

namespace pibisim {

// The best unknown among the factors that occurs in no other, leaving out holes below `minLevel`.
Term ConstraintSolver::freeFactor(TermSpan factors, std::uint32_t minLevel, Term except) {
  const TermStore& terms = env_.terms;
  Term best = Term::None;
  bool entangled = false;
  for (const Term factor : factors) {
    if (!isUnknown(factor) || factor == except ||
        (terms.kind(factor) == TermKind::Hole && terms.level(factor) < minLevel))
      continue;
    if (std::ranges::none_of(factors, [&](Term other) { return other != factor && occurs(factor, other); })) {
      if (best == Term::None || bindsFirst(factor, best)) best = factor;
      continue;
    }
    entangled = entangled || minLevel > 0 || std::ranges::any_of(subtermsOf(terms, factors), [&](Term part) {
                  return env_.rewriter.sumOf(part) != nullptr && occurs(factor, part);
                });
  }
  if (best == Term::None && entangled)
    env_.noteGap("an input occurs both as a factor of a sum and inside another factor");
  return best;
}

// A factor that is a sum of another operator and has an unknown, or None.
Term ConstraintSolver::collapsingFactor(TermSpan factors) {
  for (const Term factor : factors) {
    if (env_.rewriter.sumOf(factor) == nullptr || !hasUnknown(factor)) continue;
    env_.noteGap(nestedSums);
    return factor;
  }
  return Term::None;
}

bool ConstraintSolver::solveSumEquation(Problem& problem, const XorOperator& plus, Term left, Term right) {
  const XorOperator* other = env_.rewriter.sumOf(right);
  if (other != nullptr && other != &plus) env_.noteGap("an equation mixes two XOR operators");
  const Term sum = env_.rewriter.apply(plus.plus, {left, right});
  if (sum == Term::None) {
    // Ill-sorted, unless one side is an unknown of no particular sort.
    return isUnknown(left) ? bind(problem, left, right) : isUnknown(right) && bind(problem, right, left);
  }
  Terms factors = env_.rewriter.factors(plus, sum);
  if (const Term unknown = freeFactor(factors, 0); unknown != Term::None) {
    std::erase(factors, unknown);
    return bind(problem, unknown, env_.rewriter.sum(plus, std::move(factors)));
  }
  if (const Term inner = collapsingFactor(factors); inner != Term::None) {
    // The guess is that one unknown makes the inner sum equal to the other factors.
    const XorOperator& innerPlus = *env_.rewriter.sumOf(inner);
    const Term others = env_.rewriter.apply(plus.plus, {sum, inner});
    const Term unknown = freeFactor(env_.rewriter.factors(innerPlus, inner), 0);
    const Term rest = env_.rewriter.apply(innerPlus.plus, {inner, unknown});
    const Term value = env_.rewriter.apply(innerPlus.plus, {rest, others});
    if (Problem guess = problem; bind(guess, unknown, value)) solve(std::move(guess));
  }
  // With no unknown among the factors every factor must cancel, so it is enough to pair the first.
  const bool anyUnknown = std::ranges::any_of(factors, [&](Term factor) { return isUnknown(factor); });
  for (std::size_t i = 0; i < (anyUnknown ? factors.size() : 1); ++i) {
    for (std::size_t j = i + 1; j < factors.size(); ++j) {
      if (isUnknown(factors[i]) || isUnknown(factors[j]) || !mayUnify(factors[i], factors[j])) continue;
      Terms rest = factors;
      std::erase_if(rest, [&](Term factor) { return factor == factors[i] || factor == factors[j]; });
      Problem branch = problem;
      branch.equations.push_back({env_.rewriter.sum(plus, std::move(rest)), plus.zero});
      branch.equations.push_back({factors[i], factors[j]});
      solve(std::move(branch));
    }
  }
  return false;
}

// An unknown can equal a term that contains it only if it cancels in a sum there. Another unknown of that sum
// can make it anything, so the sum becomes a new unknown, and the equation is tried again.
bool ConstraintSolver::untangle(Problem& problem, Term unknown, Term value) {
  if (env_.model.theory.xors.empty()) return false;
  const Terms parts = subtermsOf(env_.terms, {&value, 1});
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    const XorOperator* plus = env_.rewriter.sumOf(*part);
    if (plus == nullptr || !occurs(unknown, *part)) continue;
    Terms factors = env_.rewriter.factors(*plus, *part);
    const Term other = freeFactor(factors, 0, unknown);
    if (other == Term::None) break;
    const Term whole =
        env_.terms.variable(env_.terms.index(freshSlot(problem)), env_.terms.sort(*part, env_.signature));
    std::ranges::replace(factors, other, whole);
    problem.equations.push_back({unknown, value});
    if (bind(problem, other, env_.rewriter.sum(*plus, std::move(factors)))) solve(std::move(problem));
    return false;
  }
  freeFactor(std::array{unknown, value}, 0);  // Notes a gap if there is such a sum.
  return false;
}

bool ConstraintSolver::solveSumGoal(Problem& problem, const XorOperator& plus, Goal goal) {
  Terms factors = env_.rewriter.factors(plus, goal.message);
  // An unknown that is chosen later than the goal can make the sum anything that the attacker has by then.
  if (const Term unknown = freeFactor(factors, goal.level + 1); unknown != Term::None) {
    const Term hole = freshHole(problem, goal.level, env_.terms.sort(goal.message, env_.signature));
    std::ranges::replace(factors, unknown, hole);
    problem.recipes.push_back({goal.slot, hole});
    return bind(problem, unknown, env_.rewriter.sum(plus, std::move(factors)));
  }
  collapsingFactor(factors);
  solveFactors(std::move(problem), {goal, std::move(factors), {&plus, {}, Term::None}});
  return false;
}

// Each factor is deducible by itself, equals a factor of a known sum, or cancels another factor.
void ConstraintSolver::solveFactors(Problem problem, SumGoal sum) {
  env_.budget.poll();
  const XorOperator* plus = sum.taken.plus;
  const Knowledge& knowledge = knowledgeAt(sum.goal.level);
  if (sum.open.empty()) {
    Deducer(env_, knowledge).reduce(sum.taken);
    if (!sum.taken.factors.empty()) return;
    problem.recipes.push_back(
        {sum.goal.slot, sum.taken.recipe == Term::None ? plus->zero : sum.taken.recipe});
    return solve(std::move(problem));
  }
  const Term factor = sum.open.back();
  sum.open.pop_back();
  const auto equate = [&](Term other, SumGoal rest) {
    Problem branch = problem;
    branch.equations.push_back({factor, other});
    solveFactors(std::move(branch), std::move(rest));
  };
  const Term recipe = Deducer(env_, knowledge).recipe(factor);
  if (!isUnknown(factor) && (recipe == Term::None || !withinLevel(recipe, sum.goal.level))) {
    Terms known;
    for (const KnownSum& row : knowledge.sums) {
      if (row.plus == plus) known.insert(known.end(), row.factors.begin(), row.factors.end());
    }
    std::ranges::sort(known);
    known.erase(std::unique(known.begin(), known.end()), known.end());
    for (const Term other : known) {
      if (!mayUnify(factor, other)) continue;
      SumGoal rest = sum;
      Terms& taken = rest.taken.factors;
      if (std::erase(taken, other) == 0) taken.insert(std::ranges::upper_bound(taken, other), other);
      equate(other, std::move(rest));
    }
    for (const Term other : sum.open) {
      if (isUnknown(other) || !mayUnify(factor, other)) continue;
      SumGoal rest = sum;
      std::erase(rest.open, other);
      equate(other, std::move(rest));
    }
  }
  const Term slot = freshSlot(problem);
  problem.goals.push_back({sum.goal.level, factor, slot});
  addSum(env_.terms, sum.taken, {plus, {}, slot});
  solveFactors(std::move(problem), std::move(sum));
}

}  // namespace pibisim
