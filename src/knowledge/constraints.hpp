// Solves equations and deducibility goals for the recipes of holes.
//
// Holes and variables are the unknowns. When unification gives a hole a value, that value becomes a goal at
// the hole's level. A goal is met by composition, by a fact of that prefix of the frame, or by a hole of no
// higher level. The solutions cover every instance that leaves the knowledge of those prefixes as it is,
// and in which no term is rewritten; the CaseFinder finds the other instances first.
#pragma once

#include "knowledge/frames.hpp"
#include "knowledge/special_case.hpp"

namespace pibisim {

// A gap in the search.
constexpr const char* nestedSums =
    "an input may affect a sum of one XOR operator that is a factor of another's";

class ConstraintSolver {
 public:
  ConstraintSolver(Environment& environment, Frames& frames) : env_(environment), frames_(frames) {}

  // These add the solutions to `found`, except for the one that changes nothing.
  void unify(FrameId frame, TermSpan lefts, TermSpan rights, SpecialCases& found);
  void deduce(FrameId frame, TermSpan messages, SpecialCases& found);

  // A cheap necessary condition for unifiability.
  bool mayUnify(Term left, Term right, std::uint32_t depth = 4) const;

 private:
  struct Equation {
    Term left = Term::None;
    Term right = Term::None;
  };
  struct Goal {
    std::uint32_t level = 0;
    Term message = Term::None;
    Term slot = Term::None;  // The hole, or a placeholder, that takes the recipe.
  };
  struct Problem {
    std::vector<Equation> equations;
    std::vector<Goal> goals;
    std::vector<Equation> values;   // Unknown and value; values may hold unknowns that were bound later.
    std::vector<Equation> recipes;  // Slot and recipe, likewise.
    std::vector<Equation> deep;     // Deep equations that were decomposed already.
    std::uint32_t fresh = 0;
    std::uint32_t branches = 0;
  };
  // A sum goal part of the way through its factors.
  struct SumGoal {
    Goal goal;
    Terms open;
    KnownSum taken;  // Factors of known sums that must be in their span, and the recipe of the rest.
  };

  // A step returns false when it has failed, or has handed the problem on to its branches.
  void solve(Problem problem);
  bool solveEquation(Problem& problem, Equation equation);
  bool solveApplications(Problem& problem, Term left, Term right);
  bool solveGoal(Problem& problem, Goal goal);
  void composeGoal(Problem problem, Goal goal, Term form);
  void useSchema(Problem problem, Goal goal, Fact schema);
  bool bind(Problem& problem, Term unknown, Term value);
  bool bindsFirst(Term first, Term second) const;
  void emit(const Problem& problem);

  // In constraints_xor.cpp.
  bool solveSumEquation(Problem& problem, const XorOperator& plus, Term left, Term right);
  Term collapsingFactor(TermSpan factors);
  bool untangle(Problem& problem, Term unknown, Term value);
  bool solveSumGoal(Problem& problem, const XorOperator& plus, Goal goal);
  void solveFactors(Problem problem, SumGoal sum);
  Term freeFactor(TermSpan factors, std::uint32_t minLevel, Term except = Term::None);

  bool isUnknown(Term term) const;
  bool hasUnknown(Term term) const;
  bool occurs(Term unknown, Term term) const;
  bool withinLevel(Term recipe, std::uint32_t level) const;
  Term follow(const Problem& problem, Term term) const;
  Term resolve(const Problem& problem, Term term);
  Term freshHole(Problem& problem, std::uint32_t level, Sort sort);
  Term freshSlot(Problem& problem);
  const Knowledge& knowledgeAt(std::uint32_t level) {
    return frames_.knowledge(frames_.prefix(frame_, level));
  }

  Environment& env_;
  Frames& frames_;
  FrameId frame_ = FrameId::Empty;
  SpecialCases* found_ = nullptr;
};

}  // namespace pibisim
