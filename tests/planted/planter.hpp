// Generates pairs whose truth is known by construction. A seed decides the pair, on every machine.
#pragma once

#include "planted/attack.hpp"

namespace pibisim::planted {

// A pair that its attack separates. The sides differ in one place, which the attack's run reaches.
Planted plantAttack(std::uint64_t seed);

// Two frames that differ in one name, and may well be statically equivalent. They come with no attack.
Planted drawFrames(std::uint64_t seed);

}  // namespace pibisim::planted
