#include "trusted/satisfaction.hpp"

#include "calculus/walk.hpp"
#include "trusted/shape.hpp"

namespace pibisim {
namespace {

template <class Compute>
Truth remembered(std::unordered_map<std::uint64_t, Truth>& memo, Interpreter::StateId state, FormulaId id,
                 const Compute& compute) {
  const std::uint64_t key = static_cast<std::uint64_t>(state) << 32U | static_cast<std::uint32_t>(id);
  if (const auto found = memo.find(key); found != memo.end()) return found->second;
  const Truth truth = compute();
  memo.emplace(key, truth);
  return truth;
}

Truth negation(Truth truth) { return {!truth.holds, truth.sure}; }

Truth disjunction(Truth one, Truth other) {
  if (!one.holds && !other.holds) return {false, one.sure && other.sure};
  return {true, (one.holds && one.sure) || (other.holds && other.sure)};
}

// What the truth after a step says of the state before it, if the step itself may be in doubt.
Truth through(bool stepIsSure, Truth after) {
  return {after.holds, after.sure && (stepIsSure || !after.holds)};
}

}  // namespace

Satisfaction::Satisfaction(Interpreter& interpreter, const Witness& witness, const Budget& budget)
    : interpreter_(interpreter),
      witness_(witness),
      budget_(budget),
      modal_(modalFormulas(witness)),
      insistOnSure_(!interpreter.model().theory.whyNotCanonical.empty()) {}

Truth Satisfaction::check(StateId state, FormulaId id) {
  budget_.poll();
  const Formula& formula = witness_[id];
  switch (formula.kind) {
    case FormulaKind::Not:
      return negation(check(state, formula.parts[0]));
    case FormulaKind::And:
      return remembered(checked_, state, id, [&] { return all(state, formula); });
    case FormulaKind::Can:
      return remembered(checked_, state, id, [&] { return can(state, id); });
    default:
      return test(state, formula);
  }
}

// A search stops at its first success, unless that is in doubt and the theory makes doubt matter.
bool Satisfaction::settled(Truth truth, bool decisive) const {
  return truth.holds == decisive && (truth.sure || !insistOnSure_);
}

Truth Satisfaction::test(StateId state, const Formula& formula) {
  const Terms& frame = interpreter_[state].frame;
  const Term value = interpreter_.evaluator().valueOfRecipe(formula.left, frame);
  bool holds = value != Term::None;
  if (formula.kind == FormulaKind::Equal) {
    holds = holds && value == interpreter_.evaluator().valueOfRecipe(formula.right, frame);
    record(SideCondition::Kind::Equal, frame, formula.left, formula.right, holds);
  } else {
    record(SideCondition::Kind::Succeeds, frame, formula.left, Term::None, holds);
  }
  return {holds, holds};
}

Truth Satisfaction::all(StateId state, const Formula& formula) {
  Truth truth{true, true};
  // Tests are cheap, so they go first.
  for (const bool modal : {false, true}) {
    for (const FormulaId part : formula.parts) {
      if (isModal(part) != modal || settled(truth, false)) continue;
      truth = negation(disjunction(negation(truth), negation(check(state, part))));
    }
  }
  return truth;
}

Truth Satisfaction::can(StateId state, FormulaId id) {
  const Formula& formula = witness_[id];
  if (formula.label.action == Action::Silent) return eventually(state, formula.parts[0]);
  if (!interpreter_.mightEver(state, formula.label.action)) return {false, true};
  const Interpreter::State& source = interpreter_[state];
  ConcreteEvaluator& evaluator = interpreter_.evaluator();
  for (const Term recipe : recipesOf(formula)) {
    if (evaluator.terms().arguments(recipe).empty()) continue;
    const bool succeeds = evaluator.valueOfRecipe(recipe, source.frame) != Term::None;
    record(SideCondition::Kind::Succeeds, source.frame, recipe, Term::None, succeeds);
    if (!succeeds) return {false, false};
  }
  const Interpreter::Steps steps = interpreter_.steps(state, formula.label);
  Truth truth{false, steps.exhaustive};
  for (const Interpreter::Step& step : steps.all) {
    if (settled(truth, true)) break;
    truth = disjunction(truth, through(!source.guessed, eventually(step.target, formula.parts[0])));
  }
  orAfterSilence(truth, state, [&](StateId next) { return check(next, id); });
  return truth;
}

// The formula holds after some number of silent steps.
Truth Satisfaction::eventually(StateId state, FormulaId id) {
  if (!gainsFromSilence(id)) return check(state, id);
  return remembered(reached_, state, id, [&] {
    Truth truth = check(state, id);
    orAfterSilence(truth, state, [&](StateId next) { return eventually(next, id); });
    return truth;
  });
}

template <class Check>
void Satisfaction::orAfterSilence(Truth& truth, StateId state, const Check& check) {
  if (settled(truth, true)) return;
  const Successors& successors = silentSuccessors(state);
  truth = disjunction(truth, {false, successors.exhaustive});
  for (const StateId next : successors.states) {
    truth = disjunction(truth, through(!interpreter_[next].guessed, check(next)));
    if (settled(truth, true)) return;
  }
}

const Satisfaction::Successors& Satisfaction::silentSuccessors(StateId state) {
  if (const auto found = silent_.find(state); found != silent_.end()) return found->second;
  const Interpreter::Steps steps = interpreter_.steps(state, Label{});
  Successors successors{{}, steps.exhaustive};
  for (const Interpreter::Step& step : steps.all) successors.states.push_back(step.target);
  return silent_[state] = std::move(successors);
}

// Two frames that agree on the handles of the recipes give the same fact.
void Satisfaction::record(SideCondition::Kind kind, const Terms& frame, Term left, Term right, bool holds) {
  const TermStore& terms = interpreter_.evaluator().terms();
  Terms key{left, right};
  for (const Term recipe : {left, right}) {
    const auto [entry, isNew] = handles_.try_emplace(recipe);
    if (isNew) entry->second = leavesOf(terms, recipe, TermKind::Handle);
    for (const Term handle : entry->second) key.push_back(frame[terms.index(handle)]);
  }
  if (recorded_.insert(std::move(key)).second) conditions_.push_back({kind, frame, left, right, holds});
}

}  // namespace pibisim
