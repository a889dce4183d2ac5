// Deducibility as ground axioms on the predicate `known`.
//
// Call candidates the subterms of the frame and of the results of rules. Whatever is deducible is
// built, by public symbols and XOR, from deducible candidates. That holds of the frame, and a rule
// preserves it: its arguments are so built, hence the use is one of forEachUse, with the attacker's
// choices replaced by fresh names. If the result does not depend on those choices it is a candidate. If
// it does, it is a public context over the choices and some fixed parts, and the use adds nothing
// provided that the parts are deducible anyway. For a subterm rule they are; for another rule that is
// a proviso which the solver has to prove.
#pragma once

#include <optional>

#include "smt/encoding.hpp"
#include "support/budget.hpp"

namespace pibisim::smt {

// Whether the instances are enough: whether the message is not deducible if they do not say that it is.
struct Locality {
  bool holds = false;
  std::optional<Expr> proviso;  // If set, only when this follows from the axioms too.
};

// States that the message is deducible from the frame.
Locality encodeDeduction(Encoding& encoding, TermSpan frame, Term message, const Budget& budget);

}  // namespace pibisim::smt
