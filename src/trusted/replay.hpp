// Evaluates a witness on the concrete semantics, with no help from the search or the solver.
#pragma once

#include <string>

#include "calculus/model.hpp"
#include "support/budget.hpp"
#include "trusted/formula.hpp"

namespace pibisim {

// A fact about one concrete frame, in Replay::terms, on which the replay's outcome depends.
struct SideCondition {
  enum class Kind : std::uint8_t { Equal, Succeeds, Deducible };
  Kind kind = Kind::Equal;
  Terms frame;
  Term left = Term::None;  // A recipe; for Deducible, a message.
  Term right = Term::None;
  bool holds = false;
};

struct Replay {
  bool separates = false;
  std::string whyNot;
  // The outcome would be in doubt if messages with different normal forms could be equal.
  bool restsOnDisequality = false;
  TermStore terms;                        // Extends the witness's store.
  std::vector<SideCondition> conditions;  // Without repeats.
};

// Also checks that the witness has the shape that `kind` allows. Throws Undecided, as when the witness
// separates the two sides but not one of the query's controls.
Replay replay(const Model& model, const Query& query, QueryKind kind, Semantics semantics,
              const Witness& witness, const Budget& budget);

}  // namespace pibisim
