// Makes the certificate of a lockstep proof. The engine finds how to pair the threads. The clauses are then
// saturated anew in the checker's own terms, with the engine's choice of hypotheses.
#pragma once

#include "methods/lockstep/method.hpp"
#include "trusted/proof/check_proof.hpp"

namespace pibisim::proof {

// Nothing if the lockstep method finds no proof. Throws Rejected if it does, and the checker's clauses say
// no.
std::optional<Certificate> findLockstepCertificate(const Goal& goal, Allowance& allowance);

// The second half alone. Throws Rejected if the clauses derive `bad`.
Certificate saturateUnder(const LockstepChoices& choices, const Goal& goal, Allowance& allowance);

}  // namespace pibisim::proof
