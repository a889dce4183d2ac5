// Gives the methods turns until one has a verdict.
//
// The next turn goes to the method that has had the least effort for its share. Effort is counted, not timed,
// so a run with one job repeats exactly. With more jobs, that many turns run side by side.
#pragma once

#include "check/check.hpp"
#include "check/method_table.hpp"

namespace pibisim {

// A proof or an attack. Throws Undecided otherwise. Either way it adds the methods' work to `stats`.
Finding runMethods(std::span<const MethodInfo> methods, const Task& task, Stats& stats);

}  // namespace pibisim
