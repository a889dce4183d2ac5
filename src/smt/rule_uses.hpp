// The ways in which the attacker can supply the arguments of a rule.
//
// Each part of the left side is either a term that the attacker may hold without having built it (a
// candidate), or is built by the attacker from its own parts. A variable that no candidate binds is
// the attacker's to choose.
#pragma once

#include <functional>
#include <unordered_map>

#include "calculus/rewriter.hpp"
#include "support/budget.hpp"

namespace pibisim::smt {

using TermsByHead = std::unordered_map<Symbol, Terms>;

// Calls `found` with the bindings (None for the attacker's choices) and with the parts of the left
// side that the attacker must know, until it returns true. Returns false if uses may have been missed:
// the left side looks into terms whose equal forms matching does not cover.
bool forEachUse(Rewriter& rewriter, const Rule& rule, const TermsByHead& candidates, const Budget& budget,
                const std::function<bool(const Terms& bindings, const Terms& supplied)>& found);

// The level of the holes that stand for the attacker's choices. Those of a question have level 0.
constexpr std::uint32_t choiceLevel = 1;

// Binds each of the attacker's choices to a fresh name, of the sort that its place needs.
void bindChoices(Rewriter& rewriter, Term pattern, Terms& bindings, Sort wanted = Sort::Any);

}  // namespace pibisim::smt
