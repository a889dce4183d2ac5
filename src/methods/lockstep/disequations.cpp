#include "methods/lockstep/disequations.hpp"

#include <algorithm>

namespace pibisim::lockstep {
namespace {

// The holes of a disequation are at level 0.
constexpr std::uint32_t inventedLevel = 1;

void addArguments(const TermStore& terms, Term first, Term second,
                  std::vector<std::pair<Term, Term>>& goals) {
  for (std::size_t i = terms.arguments(first).size(); i-- > 0;) {
    goals.emplace_back(terms.arguments(first)[i], terms.arguments(second)[i]);
  }
}

}  // namespace

bool DisequationSolver::normalise(std::vector<Disequation>& disequations) {
  std::vector<Disequation> normal;
  const Bindings::Trial trial(space_.unifier);
  const Found exclude = [&] {
    Terms variables = variablesBoundIn(trial);
    if (variables.empty()) return true;
    const Disequation solved = excluding(std::move(variables));
    if (std::ranges::find(normal, solved) == normal.end()) normal.push_back(solved);
    return false;
  };
  for (const Disequation& disequation : disequations) {
    invented_ = 0;
    if (anyUnifier(disequation, TermKind::Hole, exclude)) return false;
  }
  disequations = std::move(normal);
  return true;
}

bool DisequationSolver::implies(const std::vector<Disequation>& known, Disequation wanted) {
  invented_ = 0;
  const auto witness = [&](Term leaf) {
    return space_.terms.kind(leaf) == TermKind::Hole ? invent(TermKind::Variable) : leaf;
  };
  walker_.restart();
  wanted = {walker_.replace(wanted.left, witness), walker_.replace(wanted.right, witness)};
  return !anyUnifier(wanted, TermKind::Variable, [&] {
    return std::ranges::none_of(known, [&](const Disequation& other) { return neverHolds(other); });
  });
}

bool DisequationSolver::neverHolds(Disequation disequation) {
  const Bindings::Trial trial(space_.unifier);
  return anyUnifier(disequation, TermKind::Hole, [&] { return variablesBoundIn(trial).empty(); });
}

Terms DisequationSolver::variablesBoundIn(const Bindings::Trial& trial) const {
  Terms variables;
  for (const Term term : trial.bound()) {
    if (space_.terms.kind(term) == TermKind::Variable) variables.push_back(term);
  }
  return variables;
}

// That the variables do not all have the values which the unifier gives them.
Disequation DisequationSolver::excluding(Terms variables) {
  space_.effort.spend(12);
  std::ranges::sort(variables);
  const Term left = space_.vocabulary.list(variables);
  std::uint32_t holes = 0;
  walker_.restart();
  return {left, walker_.replace(space_.unifier.apply(left), [&](Term leaf) {
            return space_.terms.kind(leaf) == TermKind::Hole ? space_.terms.hole(holes++, 0) : leaf;
          })};
}

Term DisequationSolver::invent(TermKind kind) {
  return kind == TermKind::Hole ? space_.terms.hole(invented_++, inventedLevel)
                                : space_.variable(Bank::Witness, invented_++);
}

bool DisequationSolver::anyUnifier(Disequation disequation, TermKind invented, const Found& found) {
  if (space_.vocabulary.hasPermutations()) {
    return solve({{disequation.left, disequation.right}}, invented, found);
  }
  const Bindings::Trial trial(space_.unifier);
  return space_.unifier.unify(disequation.left, disequation.right) && found();
}

bool DisequationSolver::solve(Goals goals, TermKind invented, const Found& found) {
  const Effort::Level level(space_.effort);
  const Bindings::Trial trial(space_.unifier);
  const TermStore& terms = space_.terms;
  while (!goals.empty()) {
    space_.effort.spend(2);
    const Term first = space_.unifier.resolve(goals.back().first);
    const Term second = space_.unifier.resolve(goals.back().second);
    goals.pop_back();
    if (first == second) continue;
    if (!terms.isApply(first) || !terms.isApply(second)) {
      if (!space_.unifier.unify(first, second)) return false;
      continue;
    }
    if (!terms.hasHead(second, terms.symbol(first))) return false;
    if (terms.arguments(first).size() != terms.arguments(second).size()) return false;
    if (space_.vocabulary.permutationOf(terms.symbol(first)) != nullptr &&
        solvePermuted(goals, first, second, invented, found)) {
      return true;
    }
    addArguments(terms, first, second, goals);
  }
  return found();
}

// The unifiers that use the permutation at the root. It is its own inverse, so once is enough.
bool DisequationSolver::solvePermuted(Goals goals, Term first, Term second, TermKind invented,
                                      const Found& found) {
  space_.effort.spend(10 + goals.size());
  const Rule& rule = *space_.vocabulary.permutationOf(space_.terms.symbol(first));
  const auto renew = [&](Term) { return invent(invented); };
  walker_.restart();
  const Term from = walker_.replace(rule.left, renew);
  const Term to = walker_.replace(rule.right, renew);
  for (const auto& [term, side] : {std::pair(first, from), std::pair(second, to)}) {
    // Permutations keep the shape of a term, so a clash here is final, and ends the recursion.
    for (std::size_t i = 0; i < space_.terms.arguments(term).size(); ++i) {
      const Term part = space_.unifier.resolve(space_.terms.arguments(term)[i]);
      const Term wanted = space_.terms.arguments(side)[i];
      if (space_.terms.isApply(part) && space_.terms.isApply(wanted) &&
          space_.terms.symbol(part) != space_.terms.symbol(wanted)) {
        return false;
      }
    }
    addArguments(space_.terms, side, term, goals);
  }
  return solve(std::move(goals), invented, found);
}

}  // namespace pibisim::lockstep
