// Equations and the rules of destructors. Identifiers that are not declared are variables. Their sorts are
// inferred, and a rule over overloaded symbols stands for each of its well-sorted readings.
#pragma once

#include "frontend/native/globals.hpp"

namespace pibisim::native {

void declareEquation(Context& context, Globals& globals, const RuleExpr& equation);

// The destructor takes its sorts from its rules, with one overload for each signature that they give.
void declareDestructor(Context& context, Globals& globals, const DestructorDeclaration& declaration);

}  // namespace pibisim::native
