// The check of a lockstep proof: its clauses imply the first clauses of the query and all their own
// resolvents, and no solved one concludes `bad`.
#pragma once

#include <array>

#include "trusted/proof/horn.hpp"

namespace pibisim::proof {

// The symbols of a clause, hashed to bits. Those of a clause that subsumes it are among them.
class SymbolMasks {
 public:
  using Mask = std::array<std::uint64_t, 4>;

  explicit SymbolMasks(const TermStore& terms) : terms_(terms) {}
  Mask of(const Clause& clause);
  static bool within(const Mask& some, const Mask& all) {
    return ((some[0] & ~all[0]) | (some[1] & ~all[1]) | (some[2] & ~all[2]) | (some[3] & ~all[3])) == 0;
  }

 private:
  const TermStore& terms_;
  std::vector<std::uint64_t> masks_;  // By term.
};

void checkLockstep(const Model& model, const Query& query, const Certificate& certificate,
                   Allowance& allowance);

}  // namespace pibisim::proof
