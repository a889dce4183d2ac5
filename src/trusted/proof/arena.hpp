// The positions of the game, the attacker's moves, and the special cases that each of them leaves to cover.
//
// A position stands for all recipes in its holes under which its frames are statically equivalent and none
// of its excluded conditions holds. A doubt splits it: each solution is a case of its own, and the position
// goes on with the condition excluded. So the cases always cover the position, and none is dropped unless it
// meets a condition that it excludes.
#pragma once

#include "trusted/proof/steps.hpp"

namespace pibisim::proof {

struct Move {
  std::optional<Label> label{};  // None at the start, before the attacker has moved.
  std::uint32_t mover = 0;       // Against bisimilarity: the state that moves, and its step.
  Offer offer{};
};

// Against bisimilarity, a left and a right state. Against traces, states that have one trace.
struct Position {
  std::vector<State> states;
  std::uint32_t holes = 0;  // One more than the greatest index of a hole.
  Move move{};              // The one that is waiting for a reply, if any.
};

struct Case {
  Position position;
  Refinement refinement;
};
using Cases = std::vector<Case>;

class Arena {
 public:
  Arena(Messages& messages, const Query& query, Semantics semantics, bool traces, Oracle* oracle)
      : steps(messages, query, semantics, oracle),
        messages_(messages),
        terms_(messages.terms),
        traces_(traces) {}

  Position start() { return {{steps.start(Side::Left), steps.start(Side::Right)}}; }

  // Each of these adds to `cases`, and excludes what they cover from `position`.

  // The position with each of the attacker's moves.
  std::vector<Position> moves(Position& position, Cases& cases);
  // Splits the move by a condition on one state.
  void splitEarly(Position& position, std::size_t state, Term condition, Cases& cases);
  // Against bisimilarity: the two states after the move and the answer, which numbers the defender's offers.
  std::vector<State> afterAnswer(Position& position, const Numbers& answer, Cases& cases);
  // Against traces: every state that the label and silent steps lead to.
  std::vector<State> outcomes(Position& position, Cases& cases);

  Steps steps;

 private:
  template <class Work>
  void settle(Position& position, std::size_t state, Cases& cases, const Work& work);
  void split(Position& position, std::size_t state, Term condition, Cases& cases);
  std::optional<Position> refined(Position position, std::size_t state, const Refinement& refinement);
  bool holds(Term condition, const State& state);

  Messages& messages_;
  TermStore& terms_;
  bool traces_;
};

}  // namespace pibisim::proof
