// One worker's means to unfold the symbolic LTS of a query. Every way of searching it starts from here.
#pragma once

#include "lts/canonical.hpp"
#include "lts/pattern.hpp"
#include "lts/transitions.hpp"

namespace pibisim {

// The size of a search.
struct Counts {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  std::uint64_t patterns = 0;
};

struct UnfoldingOptions {
  bool reorder = true;
  bool symmetry = true;
  bool forget = true;
  const SolverOptions* solver = nullptr;  // If set, presolving is off and the solver decides.
  SolverStats* solverStats = nullptr;
  Counts* counts = nullptr;  // If set, the unfolder adds to these.
  bool assertions = false;
};

// The states that one label leads to from a position, closed under silent steps.
struct Successors {
  struct Edge {
    std::uint32_t source = 0;
    std::uint32_t target = 0;
  };
  std::vector<State> states;
  std::vector<Edge> labelled;  // From the position's states to these.
  std::vector<Edge> silent;    // Among these.
  Conditions conditions;
};

// Thrown past a StepLimit.
struct OutOfSteps {};
constexpr std::uint64_t noStepLimit = ~std::uint64_t{0};

class Unfolder {
 public:
  Unfolder(const Model& model, const Program& program, const UnfoldingOptions& options, const Budget& budget);

  Position initialPair();
  Position initialClosure() { return {closeUnderSilentSteps(initialPair().states).states, 0}; }
  void countStep() {
    ++counts.transitions;
    if (++stepsTaken >= lastStep) throw OutOfSteps{};
  }
  // A step of the attacker's, with the label's message if it is an input.
  std::optional<State> take(const State& state, Step step, const Label& label, Conditions& conditions);
  Successors closeUnderSilentSteps(std::vector<State> states);
  Successors advance(const Position& position, const Label& label);
  // The indices of the states, grouped by static equivalence.
  std::vector<std::vector<std::uint32_t>> staticClasses(const std::vector<State>& states);
  std::vector<Position> splitIntoClasses(std::vector<State> states, std::uint32_t nextHole);

  // The distinct visible labels of a position's states. Each input's message is the position's next hole.
  std::vector<Label> labelsOf(const Position& position);
  // The holes that occur in a position.
  Terms holesOf(const Position& position);
  Term nextInput(const Position& position, Sort sort);
  Patterns patternsOf(const Position& position, TermSpan holes, Term message) {
    return {env, frames, skeletons, position, holes, message};
  }

  // The special cases that the conditions call for, less those under which the position itself would have
  // other steps or knowledge: the move that led to the position has dealt with these.
  SpecialCases casesBeyond(const Position& position, const Conditions& conditions);

  // Whether its terms and caches take more than this, so that it is time for a new one.
  bool isFull(std::size_t bytes) const;

  Environment env;
  Frames frames;
  CaseFinder caseFinder;
  Skeletons skeletons;
  Transitions transitions;
  Canonicaliser canonicaliser;
  std::uint64_t stepsTaken = 0;
  std::uint64_t lastStep = noStepLimit;
  Counts& counts;

 private:
  class Collector;
  Counts ownCounts_;
};

// Limits the steps of an unfolder until it goes out of scope.
class StepLimit {
 public:
  StepLimit(Unfolder& unfolder, std::uint64_t steps) : unfolder_(unfolder), outer_(unfolder.lastStep) {
    if (unfolder.stepsTaken < outer_ && steps < outer_ - unfolder.stepsTaken)
      unfolder.lastStep = unfolder.stepsTaken + steps;
  }
  StepLimit(const StepLimit&) = delete;
  StepLimit& operator=(const StepLimit&) = delete;
  ~StepLimit() { unfolder_.lastStep = outer_; }

 private:
  Unfolder& unfolder_;
  std::uint64_t outer_;
};

}  // namespace pibisim
