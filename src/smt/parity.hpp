// Knowledge is closed under XOR, said without listing the exponentially many sums.
//
// Sums are vectors over GF(2), with their factors as basis. A vector lies outside the span of the known
// ones exactly when some linear form is 1 on it and 0 on all of them. So each term t gets a predicate,
// the coefficients of its form, with the axioms "t is known or its form is 1 on t" and "the form is 0
// on every known term". Their models are exactly the sets that are closed under XOR.
#pragma once

#include "smt/encoding.hpp"
#include "support/budget.hpp"

namespace pibisim::smt {

// `terms` are normal, and hold the factors of their sums. Those of the frame are known, so need no form.
void assumeXorClosure(Encoding& encoding, const XorOperator& plus, TermSpan terms, TermSpan frame,
                      const Budget& budget);

}  // namespace pibisim::smt
