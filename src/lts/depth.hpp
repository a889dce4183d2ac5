// How far patterns are narrowed, and what a search that finds no attack has shown.
//
// The depth of a pattern is the number of special cases that made it, within one move. With subterm rules it
// is finite. Beyond them it may grow for ever, so it is bounded, and a search that meets the bound is no
// proof.
#pragma once

#include "knowledge/environment.hpp"

namespace pibisim {

constexpr std::uint32_t unbounded = 0xffffffffU;

// Most searches with finite variants close, and few with recursive equations do.
inline std::uint32_t firstDepth(const Theory& theory) {
  if (theory.theoryClass == TheoryClass::Subterm) return unbounded;
  return theory.theoryClass < TheoryClass::Recursive ? 6 : 2;
}

inline std::uint32_t nextDepth(const Theory& theory, std::uint32_t depth) {
  return theory.theoryClass < TheoryClass::Recursive ? depth * 2 : depth + 1;
}

// Why finding no attack is no proof; empty if it is one.
inline std::string whyNoProof(const Theory& theory, const Doubts& doubts) {
  if (!theory.whyNoProof.empty()) return theory.whyNoProof;
  if (doubts.gap.empty() && doubts.cutShort)
    return "the equations let the attacker's inputs be refined without end";
  return doubts.gap;
}

}  // namespace pibisim
