// The attacker's strategy as a numbered list of moves. The answers that fall to the same part of the
// formula are taken together, so the list is no longer than the formula, however many answers there are.
#pragma once

#include <optional>

#include "check/check.hpp"
#include "witness/formula_text.hpp"

namespace pibisim {

struct AttackMove {
  enum class Kind : std::uint8_t {
    Step,
    Test,
    Repeat,   // The play goes on as from the earlier move `sameAs`, whose subformula is shared.
    Omitted,  // The list has reached its limit.
  };
  // The answers to a step that the move `next` defeats.
  struct Reply {
    std::vector<std::string> answers;  // The first few that read differently.
    std::size_t others = 0;
    std::size_t next = 0;
  };

  Kind kind = Kind::Step;
  Side side = Side::Left;  // Where the attacker moves, or where the test passes.
  Action action = Action::Silent;
  std::string text{};     // The detailed label, the test, or the name of the shared subformula.
  std::string channel{};  // Recipes, as in the label.
  std::string message{};
  std::string how{};       // What `side` does, or what the test gives there.
  std::string howOther{};  // What the test gives on the other side.
  std::vector<SourceSpan> places{};
  std::vector<Reply> replies{};  // None if the other side cannot do the step.
  std::size_t sameAs = 0;
};

// The play starts at the first move. Each move comes before those that follow from it.
using AttackMoves = std::vector<AttackMove>;

// Of an attack on an equivalence. Nothing if working it out would take too long.
std::optional<AttackMoves> strategyOf(const Model& model, const Result& result, const Naming& naming,
                                      const FormulaText& formula);

}  // namespace pibisim
