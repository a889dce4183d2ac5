// Makes a certificate for a query that was found equivalent, and has it checked. Nothing here is trusted.
#pragma once

#include "trusted/proof/check_proof.hpp"

namespace pibisim::proof {

struct Certification {
  std::optional<Certificate> certificate;  // Only if it has passed the check.
  std::string whyNot{};
  bool refuted = false;  // The proof is wrong, and not just out of the checker's reach.
};

// `effort` is for making a certificate of the likeliest kind; the other kinds get a part of that. Throws
// Undecided if the solver fails.
Certification certify(const Goal& goal, ProofKind likeliest, std::uint64_t effort,
                      const SolverOptions& solver, SolverStats& stats, const Budget& budget);

}  // namespace pibisim::proof
