// Groups sets of terms that are linked, directly or not, by a common member.
#pragma once

#include <vector>

#include "calculus/term.hpp"

namespace pibisim::smt {

// For each set, the index of the first set of its group.
std::vector<std::size_t> componentsOf(const std::vector<Terms>& sets);

}  // namespace pibisim::smt
