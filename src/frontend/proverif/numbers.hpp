// Natural numbers, as terms over built-in definitions: `zero`, the data constructor `succ`, and its
// destructor.
//
// Comparisons rest on the private function `at_least`, whose recursive equations make at_least(m,n) equal to
// `true` just when both are numbers and m >= n. See Symbols::atLeast.
#pragma once

#include "frontend/proverif/scope.hpp"

namespace pibisim::proverif {

// These build nodes for terms and patterns, which are then checked like any others.
class Arithmetic {
 public:
  Arithmetic(Context& context, Script& script, Scope& scope)
      : context_(context), script_(script), scope_(scope) {}

  Node* number(const Token& digits);
  Node* plus(Node* term, const Token& digits);
  Node* minus(Node* term, const Token& digits);
  // `sign` is <, <=, >= or >. The result fails unless both sides are numbers.
  Node* compare(Node* left, const Token& sign, Node* right);
  Node* isNumber(Node* term, SourceSpan span);

 private:
  const Numbers& numbers();
  Node* repeat(const Definition& function, Node* term, const Token& digits);

  Context& context_;
  Script& script_;
  Scope& scope_;
};

// Adds the definitions to script.numbers, for the type that is there.
void declareNumbers(Script& script, Scope& scope);

}  // namespace pibisim::proverif
