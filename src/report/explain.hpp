// An attack as text for a terminal, in the model's own names. It takes a result that has a witness.
#pragma once

#include <string>

#include "check/check.hpp"

namespace pibisim {

// Indented lines of bounded length, each with its line end. Where spelling the attack out would take
// too long, the text has the formula alone.
std::string explainAttack(const Model& model, const Result& result, bool colour);

}  // namespace pibisim
