// Whether rules that overlap still give each term one value.
#pragma once

#include "planted/algebra.hpp"

namespace pibisim::planted {

// For the laws from `first` on, which must be terminating rewrite rules over data. If every term that two of
// them rewrite has one value either way, they are confluent (Knuth and Bendix).
bool criticalPairsJoin(const Algebra& algebra, std::size_t first);

}  // namespace pibisim::planted
