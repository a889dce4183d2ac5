// The evidence for an attack: a modal formula that one process satisfies and the other does not.
#pragma once

#include <vector>

#include "calculus/label.hpp"

namespace pibisim {

enum class FormulaId : std::uint32_t {};

enum class FormulaKind : std::uint8_t {
  Equal,     // The recipes `left` and `right` both succeed on the frame, with equal values.
  Succeeds,  // The recipe `left` succeeds on the frame.
  Reveals,   // The recipe `left` gives the secret of a deducibility query. Only as a whole formula.
  Not,       // Of parts[0].
  And,       // Of all parts; true if there are none.
  Can,       // Weakly: silent steps, `label`, silent steps, and then parts[0] holds. With a silent
             // label: any number of silent steps, none included.
};

struct Formula {
  FormulaKind kind = FormulaKind::And;
  Label label{};
  Term left = Term::None;
  Term right = Term::None;
  std::vector<FormulaId> parts{};
};

enum class Side : std::uint8_t { Left, Right };
constexpr Side opposite(Side side) { return side == Side::Left ? Side::Right : Side::Left; }

// Subformulas are shared, and each comes before those that use it. Recipes use public symbols, handles
// and holes; holes with different indices are different fresh names. Against trace equivalence the
// formula is a chain of Can over a conjunction of tests and negated tests.
struct Witness {
  TermStore terms;  // Extends the model's store.
  std::vector<Formula> formulas;
  FormulaId root{};
  Side holdsOn = Side::Left;

  const Formula& operator[](FormulaId id) const { return formulas[static_cast<std::uint32_t>(id)]; }
  FormulaId add(Formula formula) {
    formulas.push_back(std::move(formula));
    return static_cast<FormulaId>(formulas.size() - 1);
  }
};

}  // namespace pibisim
