// Checks one given trace against all the ways in which both sides can follow it.
#pragma once

#include "lts/formulas.hpp"

namespace pibisim {

using Trace = std::vector<Label>;  // Visible labels alone.

// The classes of statically equivalent states that a trace leads to from a position that is closed under
// silent steps. It stops early at a class with one side alone.
struct TraceEnd {
  std::vector<Position> classes;
  std::size_t length = 0;  // Of the part that was followed.
  bool separates = false;
};
TraceEnd follow(Unfolder& unfolder, const Position& start, const Trace& trace);

// For a trace that separates the sides: a formula for it, after leaving out what labels it can do without.
Separation traceFormula(Unfolder& unfolder, FormulaBuilder& formulas, const Position& start, Trace trace);

}  // namespace pibisim
