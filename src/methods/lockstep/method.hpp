// A quick sufficient test for bisimilarity: pair the threads of the two processes, and show, on an
// over-approximation by Horn clauses, that the pairs always step together.
#pragma once

#include "methods/method.hpp"
#include "trusted/proof/certificate.hpp"

namespace pibisim {

// The choices of the last attempt. If it succeeded, a certificate can be made from them.
struct LockstepChoices {
  std::map<proof::Numbers, proof::Grouping> groupings;  // By the threads, as in proof::Advice.
  std::set<ProcessId> preciseInputs;
  std::set<Symbol> data;
};

// True means that the processes are labelled bisimilar, in all three semantics. False says nothing.
bool proveLockstep(const Model& model, const Query& query, const Budget& budget,
                   LockstepChoices* choices = nullptr);

inline Finding proveByLockstep(Task& task) {
  return proveLockstep(task.model, task.program.query(), task.budget) ? proved("lockstep") : Finding{};
}

}  // namespace pibisim
