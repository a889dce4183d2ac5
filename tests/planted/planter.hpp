// Generates pairs whose truth is known by construction. A seed decides the pair.
#pragma once

#include "planted/attack.hpp"

namespace pibisim::planted {

struct Range {
  unsigned steps = 6;              // Roughly the most in a run.
  const Family* family = nullptr;  // By default any.
};

// A pair that its attack separates. The sides differ in one place, which the attack's run reaches.
Planted plantAttack(std::uint64_t seed, const Range& range = {});

// Two frames that differ in one part, and may well be statically equivalent. They come with no attack.
Planted drawFrames(std::uint64_t seed, const Range& range = {});

}  // namespace pibisim::planted
