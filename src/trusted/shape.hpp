// The static checks on a witness: that an attacker could use its recipes, and that a formula of its
// shape refutes the relation in question.
#pragma once

#include <string>

#include "calculus/model.hpp"
#include "trusted/formula.hpp"

namespace pibisim {

// Deeper formulas are refused, which bounds every recursive walk.
constexpr std::size_t maxFormulaDepth = 30000;

constexpr bool extendsFrame(Action action) { return action == Action::Output || action == Action::Eavesdrop; }

// The recipes of this formula itself, without those of its parts.
Terms recipesOf(const Formula& formula);

// The root of a well-formed witness and the formulas under it, each once, in the order of reading.
std::vector<FormulaId> formulasInUse(const Witness& witness);

// For each formula of a well-formed witness, whether a Can occurs in it.
std::vector<bool> modalFormulas(const Witness& witness);

// Empty if the witness is fit to be evaluated on frames that start with `frameSize` entries.
std::string whyIllFormed(const Signature& signature, const Witness& witness, QueryKind kind,
                         std::size_t frameSize);

}  // namespace pibisim
