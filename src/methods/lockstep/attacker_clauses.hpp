// The clauses for what the attacker can do on both sides at once, and for how it can tell them apart.
#pragma once

#include <set>

#include "methods/lockstep/workspace.hpp"

namespace pibisim::lockstep {

// `phases` are those in which a thread acts, 0 among them. The clauses about channels are needed only
// if others speak of Predicate::Message or Predicate::Input.
void addAttackerClauses(Workspace& space, const std::set<std::uint32_t>& phases, bool withChannels,
                        std::vector<Clause>& clauses);

}  // namespace pibisim::lockstep
