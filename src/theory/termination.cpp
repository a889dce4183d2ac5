// The criteria, each for the whole set:
// - Every right side is a subterm of its left side, or a ground normal form. Then each step lowers the
//   number of positions that hold a reducible term.
// - Every step makes the term smaller.
// - Every rule decreases in a lexicographic path order (Kamin and Levy), for some precedence and some
//   direction of each symbol's arguments. The interpreted symbols are least in the precedence, so that
//   the order is blind to what their equations do.
#include "theory/termination.hpp"

#include <algorithm>
#include <map>

#include "theory/recognise.hpp"
#include "theory/unify.hpp"

namespace pibisim {
namespace {

bool isUninterpreted(const Model& model, Term term) {
  return findHead(model.terms, term, [&](Symbol symbol) { return isInterpreted(model, symbol); }) ==
         Term::None;
}

bool isGroundNormalForm(Model& model, std::span<const Rule> rules, Term term, StepCounter& counter) {
  if (!isGround(model.terms, term) || !isUninterpreted(model, term)) return false;
  for (const Term part : applicationsIn(model.terms, term)) {
    counter.spend(1 + rules.size() / 16);
    for (const Rule& rule : rules) {
      if (overlap(model, part, rule.left)) return false;
    }
  }
  return true;
}

// Adds `weight` for each occurrence of a variable, and under Term::None for each position.
void countPositions(const TermStore& terms, Term term, int weight, std::map<Term, int>& counts,
                    StepCounter& counter) {
  counter.spend();
  counts[Term::None] += weight;
  if (!terms.isApply(term)) counts[term] += weight;
  for (const Term argument : terms.arguments(term)) countPositions(terms, argument, weight, counts, counter);
}

bool shrinks(const TermStore& terms, const Rule& rule, StepCounter& counter) {
  std::map<Term, int> surplus;
  countPositions(terms, rule.left, 1, surplus, counter);
  countPositions(terms, rule.right, -1, surplus, counter);
  return surplus[Term::None] > 0 &&
         std::ranges::all_of(surplus, [](const auto& entry) { return entry.second >= 0; });
}

// A backtracking search for a path order under which every goal holds.
class PathOrderSearch {
 public:
  struct Goal {
    Term greater;
    Term smaller;
  };

  PathOrderSearch(const Model& model, StepCounter& counter)
      : model_(model), terms_(model.terms), counter_(counter) {}

  bool solve(std::vector<Goal> goals) {
    while (!goals.empty()) {
      const auto [s, t] = goals.back();
      goals.pop_back();
      if (++steps_ > maxSteps) return false;
      counter_.spend(terms_.depth(s) + terms_.depth(t) + 1);
      if (isSubterm(terms_, s, t) || !bindsVariables(terms_, s, t)) return false;
      if (isSubterm(terms_, t, s)) continue;
      if (!terms_.isApply(s) || !terms_.isApply(t)) return false;
      return byHeads(s, t, goals) || byArgument(s, t, goals);
    }
    return true;
  }

 private:
  static constexpr std::size_t maxSteps = 4000;  // This bounds the depth of recursion too.
  enum class Direction : std::uint8_t { LeftToRight, RightToLeft };

  bool isLeast(Term term) const {
    return isInterpreted(model_, terms_.symbol(term)) ||
           std::ranges::count(model_.theory.xors, term, &XorOperator::zero) > 0;
  }

  bool precedes(Symbol higher, Symbol lower) const {
    std::vector<Symbol> reached{higher};
    for (std::size_t i = 0; i < reached.size(); ++i) {
      counter_.spend(1 + precedence_.size() / 16);
      for (const auto& [above, below] : precedence_) {
        if (above != reached[i] || std::ranges::count(reached, below) > 0) continue;
        if (below == lower) return true;
        reached.push_back(below);
      }
    }
    return false;
  }

  bool byHeads(Term s, Term t, std::vector<Goal> goals) {
    if (isLeast(s)) return false;
    for (const Term argument : terms_.arguments(t)) goals.push_back({s, argument});
    const Symbol f = terms_.symbol(s);
    const Symbol g = terms_.symbol(t);
    if (f == g) {
      return lexicographically(s, t, Direction::LeftToRight, goals) ||
             lexicographically(s, t, Direction::RightToLeft, goals);
    }
    if (precedes(g, f)) return false;
    precedence_.emplace_back(f, g);
    const bool solved = solve(std::move(goals));
    precedence_.pop_back();
    return solved;
  }

  bool lexicographically(Term s, Term t, Direction direction, std::vector<Goal> goals) {
    const auto [chosen, fresh] = directions_.emplace(terms_.symbol(s), direction);
    if (chosen->second != direction) return false;
    const TermSpan lefts = terms_.arguments(s);
    const TermSpan rights = terms_.arguments(t);
    for (std::size_t i = 0; i < lefts.size(); ++i) {
      const std::size_t at = direction == Direction::LeftToRight ? i : lefts.size() - 1 - i;
      if (lefts[at] == rights[at]) continue;
      goals.push_back({lefts[at], rights[at]});
      break;
    }
    const bool solved = solve(std::move(goals));
    if (fresh) directions_.erase(chosen);
    return solved;
  }

  bool byArgument(Term s, Term t, const std::vector<Goal>& goals) {
    return std::ranges::any_of(terms_.arguments(s), [&](Term argument) {
      std::vector<Goal> extended = goals;
      extended.push_back({argument, t});
      return solve(std::move(extended));
    });
  }

  const Model& model_;
  const TermStore& terms_;
  StepCounter& counter_;
  std::vector<std::pair<Symbol, Symbol>> precedence_;
  std::map<Symbol, Direction> directions_;
  std::size_t steps_ = 0;
};

}  // namespace

bool terminates(Model& model, std::span<const Rule> rules, StepCounter& counter) {
  const TermStore& terms = model.terms;
  counter.spend(rules.size());
  std::vector<Rule> others;  // Those that do not shrink to a subterm.
  std::vector<PathOrderSearch::Goal> goals;
  for (const Rule& rule : rules) {
    if (rule.left != rule.right && isSubterm(terms, rule.right, rule.left)) continue;
    others.push_back(rule);
    goals.push_back({rule.left, rule.right});
  }
  const auto endsAtOnce = [&](const Rule& rule) {
    return isGroundNormalForm(model, rules, rule.right, counter);
  };
  const auto getsSmaller = [&](const Rule& rule) {
    return isUninterpreted(model, rule.right) && shrinks(terms, rule, counter);
  };
  if (std::ranges::all_of(others, endsAtOnce) || std::ranges::all_of(others, getsSmaller)) return true;
  return PathOrderSearch(model, counter).solve(std::move(goals));
}

}  // namespace pibisim
