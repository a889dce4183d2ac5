// Finds the equations that no rewrite system can orient, but that the Rewriter has normal forms for:
// XOR and its homomorphisms, commuting ciphers, and permutations. Only their shape counts.
#pragma once

#include <vector>

#include "theory/rule_shapes.hpp"

namespace pibisim {

// Fills the xors, ciphers and permutations of model.theory, which must be empty. Returns the model's
// equations that do not follow from those, in standard form and each once.
std::vector<Rule> recognise(Model& model, StepCounter& counter);

// Whether a recognised part of the theory rewrites the applications of this symbol.
bool isInterpreted(const Model& model, Symbol symbol);

// A subterm of a rule's left side that the recognised parts could rewrite or need, so that matching it
// against normal forms would miss instances. None if the rule and those parts are independent.
Term findInterference(Model& model, Term left, StepCounter& counter);

}  // namespace pibisim
