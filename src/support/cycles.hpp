// Cycles in a directed graph whose vertices are numbered from 0.
#pragma once

#include <span>
#include <utility>
#include <vector>

namespace pibisim {

using Arc = std::pair<std::size_t, std::size_t>;

// Whether one of the first `count` arcs lies on a cycle.
bool anyOnCycle(std::span<const Arc> arcs, std::size_t count);

}  // namespace pibisim
