// A quick sufficient test for bisimilarity: pair the threads of the two processes, and show, on an
// over-approximation by Horn clauses, that the pairs always step together.
#pragma once

#include "calculus/model.hpp"
#include "support/budget.hpp"

namespace pibisim {

enum class LockstepOutcome : std::uint8_t {
  Proved,    // The processes are labelled bisimilar, in all three semantics.
  Failed,    // Says nothing about them, and more effort would not help.
  TooCostly  // Says nothing about them.
};

// `effort` bounds the work in a way that repeats from run to run; one unit is about a microsecond.
LockstepOutcome proveLockstep(const Model& model, const Query& query, std::uint64_t effort,
                              const Budget& budget);

}  // namespace pibisim
