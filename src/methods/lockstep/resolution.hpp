// Resolution with selection: the conclusion of each solved clause is resolved with the selected
// hypothesis of each other clause, until nothing new comes. Then `bad` follows from the clauses only
// if a solved clause concludes it.
#pragma once

#include "methods/lockstep/workspace.hpp"

namespace pibisim::lockstep {

struct Saturated {
  bool safe = false;  // `bad` is not derivable.
  // Otherwise a derivation ended in `bad`, or grew without an end in sight. This is how often it used
  // each of the given clauses, counted up to 2.
  std::vector<std::uint8_t> uses;
};

// The ordinary clauses must come from the Simplifier, and the axioms of addAttackerClauses be there.
Saturated saturate(Workspace& space, std::vector<Clause> clauses);

}  // namespace pibisim::lockstep
