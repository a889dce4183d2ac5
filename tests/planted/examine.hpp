// Puts pairs of known truth to the checker. Both functions serve as Campaign::examine.
#pragma once

#include "property/campaign.hpp"

namespace pibisim::planted {

// Asks every method about a planted attack. An `equivalent` or an internal error is a violation.
// Counts "pairs", and "pairs: found by every method" or "pairs: missed in FAMILY" for an unknown.
property::Findings examineAttack(std::uint64_t seed, const property::Campaign& campaign);

// Enumerates tests on two frames. It is a violation if one separates frames that the checker calls
// equivalent. Counts "frames: VERDICT, a test separates" and "frames: VERDICT, no test separates".
property::Findings examineFrames(std::uint64_t seed, const property::Campaign& campaign);

}  // namespace pibisim::planted
