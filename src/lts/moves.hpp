// The attacker's moves from a position.
#pragma once

#include "lts/unfolder.hpp"

namespace pibisim {

enum class Relation : std::uint8_t { Bisimilarity, Traces };

// Against bisimilarity the attacker moves one state by one step. Against traces it picks a label alone.
struct Move {
  Label label;
  std::optional<Step> step;
  std::uint32_t mover = 0;  // The state that takes `step`.
  bool determinate = false;
};

// Whether the position is one left and one right state, both action-determinate. Each trace then leads to
// one state of each, so that bisimilarity and trace equivalence coincide.
bool isDeterminate(Unfolder& unfolder, const Position& position);

// If `determinate` and both states offer the same labels, actions on different channels commute and
// disable nothing (Baelde, Delaune and Hirschi, CONCUR 2015). An attack can then be reordered to start
// with any output that is on offer, which only gives later inputs more to use, so one output is enough.
std::vector<Move> movesOf(Unfolder& unfolder, const Position& position, Relation relation, bool determinate);

// Whether a determinate input ended its thread on both sides, or left it one last output that tells the
// attacker nothing. What remains is a part of the position before it, with the same knowledge, so that any
// attack on it is a shorter attack on that position.
bool isDeadEnd(Unfolder& unfolder, const Move& move, const Position& before, const Position& after);

}  // namespace pibisim
