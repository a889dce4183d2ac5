// Puts pairs of known truth to the checker. Given a range, both functions serve as Campaign::examine.
#pragma once

#include "planted/planter.hpp"
#include "property/campaign.hpp"

namespace pibisim::planted {

// Asks every method about a planted attack. An `equivalent` or an internal error is a violation.
// Counts "pairs", and "pairs found by every method" or "pairs with an unknown".
property::Findings examineAttack(std::uint64_t seed, const property::Campaign& campaign, const Range& range);

// Enumerates tests on two frames. It is a violation if one separates frames that the checker calls
// equivalent. Counts "frames: VERDICT, a test separates" and "frames: VERDICT, no test separates".
property::Findings examineFrames(std::uint64_t seed, const property::Campaign& campaign, const Range& range);

}  // namespace pibisim::planted
