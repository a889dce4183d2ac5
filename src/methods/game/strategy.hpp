// Reads the attacker's strategy off a game that it has won, as a formula.
#pragma once

#include "methods/game/game.hpp"

namespace pibisim {

Witness winningStrategy(Unfolder& unfolder, Game& game, const Position& lost, GameRules rules);

// For an initial pair that is not bisimilar: an attack on trace equivalence, if one trace of the strategy
// is such an attack and about `effort` steps show it.
std::optional<Witness> traceOfStrategy(Unfolder& unfolder, Game& game, std::uint64_t effort);

}  // namespace pibisim
