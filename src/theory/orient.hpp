// Turns equations into a convergent set of rules, by choosing a direction for each.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "theory/rule_shapes.hpp"

namespace pibisim {

struct Orientation {
  std::vector<Rule> rules;  // Each is an equation, and they terminate.
  std::string flaw;         // Why they may not decide the equations. Empty if they do.
};

// model.theory holds the recognised parts and the destructor rules, with which the result must agree.
Orientation orient(Model& model, std::span<const Rule> equations, StepCounter& counter);

}  // namespace pibisim
