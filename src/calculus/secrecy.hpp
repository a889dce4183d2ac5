// Properties that reduce to an equivalence of two variants of one process: strong secrecy, and resistance
// to guessing. Both input languages build their queries here.
#pragma once

#include <span>

#include "calculus/model.hpp"

namespace pibisim {

// The two functions below take a query whose `left`, `leftTitle` and `span` describe a process, and make it
// an ObsEquiv query about that process. Each declares a fresh public channel, of sort `channelSort`. The
// secrets are private free names, and must not occur in a rule or in the process's frame.

// The attacker first sends two values for each secret. The left side runs with the first of each pair in
// place of the secret, and the right side with the second.
Query strongSecrecyQuery(Model& model, Query query, std::span<const Symbol> secrets, Sort channelSort);

// In a phase after all those of the process, the left side reveals the secret and the right a fresh name.
Query guessingQuery(Model& model, Query query, Symbol secret, Sort channelSort);

}  // namespace pibisim
