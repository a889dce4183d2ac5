// A quick sufficient test for bisimilarity: pair the threads of the two processes, and show, on an
// over-approximation by Horn clauses, that the pairs always step together.
#pragma once

#include "methods/method.hpp"

namespace pibisim {

// True means that the processes are labelled bisimilar, in all three semantics. False says nothing.
bool proveLockstep(const Model& model, const Query& query, const Budget& budget);

inline Finding proveByLockstep(Task& task) {
  return proveLockstep(task.model, task.program.query(), task.budget) ? proved("lockstep") : Finding{};
}

}  // namespace pibisim
