// Reads a recipe that someone typed: public symbols, tuples, the frame's variables, and fresh names of
// the attacker's, written #name or #name:sort.
#pragma once

#include <functional>

#include "frontend/common/scanner.hpp"
#include "trusted/concrete_evaluator.hpp"
#include "witness/naming.hpp"

namespace pibisim {

// Skips blanks and then `token`, or throws InputError.
void expect(Scanner& scanner, std::string_view token);

// The frame's messages choose among overloads. New fresh names are added to `naming`. `variables` gives the
// recipe that a further identifier stands for, or None. Throws InputError.
Term readTypedRecipe(Scanner& scanner, ConcreteEvaluator& evaluator, Naming& naming, const Terms& frame,
                     const std::function<Term(std::string_view)>& variables = {});

}  // namespace pibisim
