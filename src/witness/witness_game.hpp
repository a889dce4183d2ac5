// The bisimulation game that a witness wins. The attacker moves on a side where the formula holds, the
// other side answers, and the part of the formula that the answer fails says how to go on.
#pragma once

#include "trusted/satisfaction.hpp"

namespace pibisim {

struct Hop {
  Interpreter::StateId source{};
  Action action = Action::Silent;
  Interpreter::Step step;
};

// Silent steps around at most one that the attacker sees.
struct WeakStep {
  std::vector<Hop> hops;
  Interpreter::StateId target{};
};

class WitnessGame {
 public:
  using StateId = Interpreter::StateId;
  using States = std::vector<StateId>;

  // The formula holds in each of `holding`, which are states of `side`, and in none of `failing`.
  struct Position {
    Side side = Side::Left;
    FormulaId formula{};
    States holding;
    States failing;

    const States& of(Side wanted) const { return wanted == side ? holding : failing; }
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
    auto operator<=>(const Position&) const = default;
  };

  // The witness separates the two sides. Every method throws Undecided once the work passes a limit.
  WitnessGame(const Model& model, const Query& query, Semantics semantics, const Witness& witness);

  // The formula of the opening is a Can or a test.
  Position opening();
  // Splits a position into those whose formula is a Can or a test, the quickest wins first.
  std::vector<Position> cases(Position position);
  // For a Can that holds in `from`: a shortest way to a state where its part holds.
  WeakStep move(StateId from, FormulaId can);
  // For a Can: a shortest way to each state with which one of `from` can answer.
  std::vector<WeakStep> answers(const States& from, FormulaId can) { return search(from, can, false); }

  Interpreter& interpreter() { return interpreter_; }

 private:
  // With `toWin`, it stops at the first state where the part of the Can holds.
  std::vector<WeakStep> search(const States& from, FormulaId can, bool toWin);

  const Query& query_;
  const Witness& witness_;
  Budget budget_;
  Interpreter interpreter_;
  Satisfaction satisfaction_;
  std::vector<std::size_t> rounds_;  // The modal depth of each formula.
};

}  // namespace pibisim
