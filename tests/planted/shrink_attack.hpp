// Reduces a planted attack that shows a fault to one that a person can read.
#pragma once

#include "planted/attack.hpp"

namespace pibisim::planted {

// Shrinks the processes, the attack and the theory, as long as the pair `fails`. An attack that separates the
// pair goes on doing so.
Planted shrinkAttack(Planted planted, const std::function<bool(const Planted&)>& fails);

}  // namespace pibisim::planted
