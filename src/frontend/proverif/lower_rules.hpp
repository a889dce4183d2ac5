// The model's rewrite rules and equations, made from a script's.
//
// ProVerif's destructors may accept and return `fail` (Section 4.2.1 of its manual), and ours are strict.
// So a destructor becomes one strict variant for each set of its arguments that may have failed, over the
// remaining arguments. The attacker gets every variant of a public destructor, as it may supply `fail` too.
#pragma once

#include <map>

#include "frontend/proverif/symbols.hpp"

namespace pibisim::proverif {

struct Variant {
  Symbol symbol{};
  // A rule that gives `fail` hides a later rule. Such a variant never fails: it takes one more argument,
  // and returns that in place of a failure.
  bool takesDefault = false;
};

struct Destructor {
  std::vector<std::size_t> catching;  // The places of the arguments that some rule lets fail.
  // Bit i of the index says that argument catching[i] failed. Empty where the result is always a failure.
  std::vector<std::optional<Variant>> variants;
};

using Destructors = std::map<const Definition*, Destructor>;

Destructors declareRules(Context& context, const Script& script, Symbols& symbols);

}  // namespace pibisim::proverif
