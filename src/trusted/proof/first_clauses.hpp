// The clauses of a query, made from the model alone. They derive every fact of every run in which paired
// threads step together, and `bad` wherever such a run could part.
#pragma once

#include "trusted/proof/horn.hpp"

namespace pibisim::proof {

// Every answer is sound.
struct Advice {
  // `threads` has, for each left and then each right thread, twice its node, plus one if the operands of
  // its action are evaluated; and a 0 between the sides.
  std::function<std::optional<Grouping>(std::uint32_t site, const Numbers& threads)> groupingAt;
  std::function<bool(std::uint32_t site, ProcessId input)> isPrecise;
};

struct FirstClauses {
  std::vector<Clause>
      axioms;  // With their selection. Simplification relies on them, so they stay as they are.
  std::vector<Clause> ordinary;  // Simplified.
  std::set<std::uint32_t> phases;
};

FirstClauses firstClauses(Horn& horn, const Query& query, const Advice& advice);

// Site 0 is that of the attacker's names.
void addAttackerClauses(Horn& horn, FirstClauses& clauses);

}  // namespace pibisim::proof
