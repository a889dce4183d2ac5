// The check of a bisimulation, or of a partition of each trace's states. Each move of the attacker's, in each
// special case, must have a reply that leads to positions which are proved in their turn.
#pragma once

#include "calculus/model.hpp"
#include "smt/oracle.hpp"
#include "trusted/proof/allowance.hpp"
#include "trusted/proof/certificate.hpp"

namespace pibisim::proof {

using OracleMaker = std::function<std::unique_ptr<Oracle>(Rewriter&)>;

// Throws Rejected if the answer is no, and Undecided if there is none.
void requireEquivalent(Oracle& oracle, TermSpan left, TermSpan right);

void checkGame(const Model& model, const Query& query, Semantics semantics, const Certificate& certificate,
               const OracleMaker& makeOracle, Allowance& allowance);

}  // namespace pibisim::proof
