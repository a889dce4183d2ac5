// Makes the certificate of a proof by the graph or the game, by playing the defender on the checker's own
// positions. It takes nothing from the search that gave the verdict, so it serves for a proof from any
// source.
#pragma once

#include "trusted/proof/check_proof.hpp"

namespace pibisim::proof {

// `kind` is Bisimulation or Traces. Nothing if the attacker wins.
std::optional<Certificate> findDefence(const Goal& goal, ProofKind kind, Allowance& allowance);

}  // namespace pibisim::proof
