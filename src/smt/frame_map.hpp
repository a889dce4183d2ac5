// Static equivalence as one question, made from the two frames and the equations alone.
//
// Two frames are equivalent exactly if the map from a recipe's value on the one to its value on the other
// is well defined, in both directions. Each direction is an uninterpreted function. The axioms define it on
// each message by the first way that was found to deduce it, and evaluate what that gives on the other
// frame. The conjecture is that it commutes with every other way.
//
// Call generators the deducible messages that were not built from others. The ways are: to be an entry of
// the frame; to compose a generator; each use of a rule, and of both sides of a permutation at once, with
// generators or the attacker's own work for the parts of its pattern; and each linear dependency of sums.
// An induction on recipes shows that these are enough.
#pragma once

#include "smt/encoding.hpp"
#include "support/budget.hpp"

namespace pibisim::smt {

// `rules` are those of attackerRulesOf, for a theory that it covers. If the conjecture does not follow, the
// frames differ. Returns whether they are equivalent if it does: false if the ways did not come to an end.
bool encodeFrameEquality(Encoding& encoding, std::span<const Rule> rules, TermSpan left, TermSpan right,
                         const Budget& budget);

}  // namespace pibisim::smt
