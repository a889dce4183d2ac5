// Proves that rewriting by a set of oriented equations ends.
#pragma once

#include <span>

#include "theory/rule_shapes.hpp"

namespace pibisim {

// True if one of three criteria shows that the rules terminate, together with the recognised parts of
// model.theory. No left side may interfere with those parts. False means only that no proof was found.
bool terminates(Model& model, std::span<const Rule> rules, StepCounter& counter);

}  // namespace pibisim
