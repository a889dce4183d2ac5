// Reduces a planted attack that shows a fault to one that a person can read.
#pragma once

#include "planted/attack.hpp"

namespace pibisim::planted {

// Shrinks the processes, the attack and the theory, as long as the attack separates and the pair `fails`.
Planted shrinkAttack(Planted planted, const std::function<bool(const Planted&)>& fails);

}  // namespace pibisim::planted
