// Looks for attacks by long random runs, which reach the ends of protocols that a systematic search is slow
// to get to. A run moves one side, prefers inputs that pass the tests, and lets the other side give its
// likeliest answer. When there is none, the trace so far is checked against all answers. A scout never
// proves anything, and its runs depend on their seeds alone.
#pragma once

#include "lts/moves.hpp"
#include "lts/trace_attack.hpp"

namespace pibisim {

// A trace that separates the sides of the initial pair, or nothing.
std::optional<Trace> scout(Unfolder& unfolder, std::uint64_t seed);

}  // namespace pibisim
