// Checks that a certificate proves a query. docs/certificates.md has the argument.
#pragma once

#include "calculus/model.hpp"
#include "smt/oracle.hpp"
#include "trusted/proof/allowance.hpp"
#include "trusted/proof/certificate.hpp"

namespace pibisim::proof {

struct Goal {
  const Model& model;
  const Query& query;
  QueryKind kind;
  Semantics semantics;
};

// Returns only if it does. Throws Rejected if it does not, and Undecided if the checker cannot tell.
void checkProof(const Goal& goal, const Certificate& certificate, const SolverOptions& solver,
                SolverStats& stats, Allowance& allowance);

bool sidesHaveOneText(const Goal& goal, Allowance& allowance);

}  // namespace pibisim::proof
