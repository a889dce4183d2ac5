// The instances of the theory's equations that innermost evaluation meets.
//
// Each instance is true, so whatever a solver derives from them is true. And they link every
// evaluated term to its normal form by congruence alone, so in a canonical theory two evaluated
// terms that the solver cannot equate are different.
#pragma once

#include <unordered_map>

#include "smt/encoding.hpp"
#include "support/budget.hpp"

namespace pibisim::smt {

class Evaluation {
 public:
  Evaluation(Encoding& encoding, const Budget& budget);

  // As those of Rewriter, but each step is assumed in the encoding.
  Term apply(Symbol symbol, TermSpan values);
  Term instantiate(Term side, TermSpan bindings);

  // The applications of destructors that a rule has given a value.
  const Terms& successes() const { return successes_; }

 private:
  Term reduce(Term redex);
  Term rewrite(const Rule& rule, TermSpan bindings);
  Term add(const XorOperator& plus, Term left, Term right);
  Term merge(const XorOperator& plus, Term left, Term right);
  Term distribute(const XorOperator& plus, Term redex);
  Term addLayer(const CommutingCipher& cipher, Term redex);

  Encoding& encoding_;
  Rewriter& rewriter_;
  TermStore& terms_;
  const Budget& budget_;
  std::unordered_map<Term, Term> values_;
  Terms successes_;
  std::uint32_t nesting_ = 0;
  std::uint32_t steps_ = 0;
};

// cipher's `symbol` applied, as written, to a message and a key.
Term layer(TermStore& terms, const CommutingCipher& cipher, Symbol symbol, Term message, Term key);

// States that the recipes succeed on the frame and have one value. Returns whether evaluation gave each
// of them a value.
bool encodeTest(Encoding& encoding, TermSpan frame, TermSpan recipes, const Budget& budget);

}  // namespace pibisim::smt
