// The rules that the attacker applies, and whether the arguments about frames hold for the theory.
#pragma once

#include <string>

#include "calculus/rewriter.hpp"

namespace pibisim::smt {

struct AttackerRules {
  // Those of public symbols. A destructor with ordered rules is left out if the attacker can do its work
  // by other means. What remains is closed under substitution: a recipe that succeeds, or an equality that
  // holds, still does when messages take the place of the attacker's names.
  std::vector<Rule> rules;
  std::string whyNotCovered;  // Empty if the theory is covered.
};

AttackerRules attackerRulesOf(const Rewriter& rewriter);

// False only if no instance of the one pattern is, as written, an instance of the other.
bool mayOverlap(const TermStore& terms, Term one, Term other);

}  // namespace pibisim::smt
