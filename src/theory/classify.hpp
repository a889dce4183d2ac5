// The classes of theories, and the limits of the procedure within them.
#pragma once

#include <string>
#include <string_view>

#include "calculus/model.hpp"

namespace pibisim {

std::string_view toString(TheoryClass theoryClass);

// The class of a theory whose normal forms are canonical.
TheoryClass classify(const Model& model);

// Why a search that closes is no proof although normal forms are canonical, or "". The overlaps of
// ordered rules are not looked at here.
std::string findObstacleToProof(const Model& model);

// Whether the attacker gets the result of this destructor rule by tests and public functions of its own.
bool attackerCanSimulate(const Model& model, const Rule& rule);

}  // namespace pibisim
