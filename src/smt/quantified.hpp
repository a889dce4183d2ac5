// The theory and the attacker's rules as quantified axioms, for questions that no set of ground
// instances is known to settle. They are true but may be incomplete, so only `unsat` means anything.
#pragma once

#include "smt/encoding.hpp"

namespace pibisim::smt {

// The equations between functions. `messages` are the normal terms of the question.
void assumeEquations(Encoding& encoding, TermSpan messages);

// Composition by public functions, and the rules of public destructors.
void assumeAttackerRules(Encoding& encoding);

}  // namespace pibisim::smt
