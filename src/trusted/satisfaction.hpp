// Whether a state satisfies a formula, by a plain search of its steps that remembers each answer.
#pragma once

#include <set>
#include <unordered_map>

#include "trusted/interpreter.hpp"
#include "trusted/replay.hpp"

namespace pibisim {

struct Truth {
  bool holds = false;
  bool sure = true;  // It stands even if messages with different normal forms can be equal.
};

class Satisfaction {
 public:
  using StateId = Interpreter::StateId;

  // The witness is well formed, and the interpreter's store extends its own.
  Satisfaction(Interpreter& interpreter, const Witness& witness, const Budget& budget);

  Truth check(StateId state, FormulaId id);
  bool holds(StateId state, FormulaId id) { return check(state, id).holds; }
  bool isModal(FormulaId id) const { return modal_[static_cast<std::size_t>(id)]; }
  // Whether silent steps could make the formula true in a state where it is false.
  bool gainsFromSilence(FormulaId id) const { return isModal(id) && witness_[id].kind != FormulaKind::Can; }

  // The facts about recipes that were consulted so far.
  const std::vector<SideCondition>& conditions() const { return conditions_; }

 private:
  using Memo = std::unordered_map<std::uint64_t, Truth>;
  struct Successors {
    std::vector<StateId> states;
    bool exhaustive = true;
  };

  Truth test(StateId state, const Formula& formula);
  Truth all(StateId state, const Formula& formula);
  Truth can(StateId state, FormulaId id);
  Truth eventually(StateId state, FormulaId id);
  template <class Check>
  void orAfterSilence(Truth& truth, StateId state, const Check& check);
  bool settled(Truth truth, bool decisive) const;
  const Successors& silentSuccessors(StateId state);
  void record(SideCondition::Kind kind, const Terms& frame, Term left, Term right, bool holds);

  Interpreter& interpreter_;
  const Witness& witness_;
  const Budget& budget_;
  std::vector<bool> modal_;
  bool insistOnSure_;
  Memo checked_;
  Memo reached_;
  std::unordered_map<StateId, Successors> silent_;
  std::unordered_map<Term, Terms> handles_;
  std::set<Terms> recorded_;
  std::vector<SideCondition> conditions_;
};

}  // namespace pibisim
