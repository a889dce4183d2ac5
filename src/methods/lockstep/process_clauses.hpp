// The clauses for the two processes of a query. Their threads are paired, and each pair is run through
// every combination of a left and a right outcome of its tests. The two may take different branches, as
// long as they go on with actions of the same kind; where they do not, a clause concludes `bad`.
#pragma once

#include <set>

#include "methods/lockstep/method.hpp"
#include "methods/lockstep/pairing.hpp"

namespace pibisim::lockstep {

// Symbols are made in an order that depends on the pairing rule alone.
using InputId = Symbol;

struct Plan {
  PairingRule pairing{};
  // The inputs of which the clauses say that each copy receives one message only.
  std::set<InputId> precise{};
};

// The way from the start of the processes to the action that a clause speaks of.
struct Route {
  struct Branch {
    std::size_t pairing = 0;
    std::size_t thread = 0;
  };
  std::vector<InputId> inputs{};
  std::vector<Branch> branches{};
};

struct ProcessClauses {
  std::vector<Clause> clauses;
  std::vector<Route> routes;  // By clause.
  std::vector<Pairing> pairings;
  std::set<std::uint32_t> phases{0};
  bool usesChannels = false;  // Some channel is not plainly public.
  LockstepChoices choices;
};

ProcessClauses translate(Workspace& space, const Query& query, const Plan& plan);

}  // namespace pibisim::lockstep
