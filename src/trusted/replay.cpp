#include "trusted/replay.hpp"

#include <algorithm>

#include "calculus/walk.hpp"
#include "trusted/satisfaction.hpp"
#include "trusted/shape.hpp"

namespace pibisim {
namespace {

// With `otherwise`, even a recipe that succeeds may owe its value to a rule that did not match.
bool hasOrderedRules(const Signature& signature) {
  return std::ranges::any_of(signature.symbols, &SymbolInfo::orderedRules);
}

void requireRealNames(const Signature& signature, const Witness& witness) {
  for (const Formula& formula : witness.formulas) {
    for (const Term name : leavesOf(witness.terms, formula.label.message, TermKind::Hole)) {
      const SortInfo& sort = signature[witness.terms.sort(name, signature)];
      if (!sort.hasNames)
        throw Undecided("a possible attack sends a name of type " + sort.name + ", which has none");
    }
  }
}

void replayRecipe(Interpreter& interpreter, const Query& query, Term recipe, Replay& outcome) {
  ConcreteEvaluator& evaluator = interpreter.evaluator();
  Terms frame = interpreter[interpreter.start({query.left.names, query.left.frame}, query.span)].frame;
  const Term secret = evaluator.value(query.secret);
  const Term value = evaluator.valueOfRecipe(recipe, frame);
  outcome.separates = value != Term::None && value == secret;
  if (!outcome.separates) {
    outcome.whyNot = value == Term::None ? "the recipe fails" : "the recipe does not give the secret";
    outcome.restsOnDisequality = true;
    return;
  }
  // As an equality with one more entry of the frame, so that a solver need not find the recipe again.
  const Term entry = evaluator.terms().handle(static_cast<std::uint32_t>(frame.size()));
  frame.push_back(secret);
  outcome.conditions.push_back({SideCondition::Kind::Equal, std::move(frame), recipe, entry, true});
}

void replayFormula(Interpreter& interpreter, const Query& query, const Witness& witness, const Budget& budget,
                   Replay& outcome) {
  Satisfaction satisfaction(interpreter, witness, budget);
  for (const Side side : {witness.holdsOn, opposite(witness.holdsOn)}) {
    const auto start = interpreter.start(side == Side::Left ? query.left : query.right, query.span);
    const Truth truth = satisfaction.check(start, witness.root);
    outcome.restsOnDisequality |= !truth.sure;
    if (truth.holds != (side == witness.holdsOn)) {
      outcome.whyNot = truth.holds          ? "the formula holds on both sides"
                       : side == Side::Left ? "the formula does not hold on the left"
                                            : "the formula does not hold on the right";
      break;
    }
  }
  outcome.separates = outcome.whyNot.empty();
  outcome.conditions = satisfaction.conditions();
  for (const auto& [question, holds] : interpreter.deduction().answers()) {
    outcome.conditions.push_back(
        {SideCondition::Kind::Deducible, question.first, question.second, Term::None, holds});
  }
}

}  // namespace

Replay replay(const Model& model, const Query& query, QueryKind kind, Semantics semantics,
              const Witness& witness, const Budget& budget) {
  Replay outcome;
  const bool asksSecret = kind == QueryKind::Deducible;
  outcome.whyNot = asksSecret == (query.kind == QueryKind::Deducible)
                       ? whyIllFormed(model.signature, witness, kind, query.left.frame.size())
                       : "it answers another kind of query";
  if (!outcome.whyNot.empty()) {
    outcome.terms = witness.terms;
    return outcome;
  }
  Interpreter interpreter(model, semantics, witness.terms, budget);
  if (asksSecret) {
    replayRecipe(interpreter, query, witness[witness.root].left, outcome);
  } else {
    replayFormula(interpreter, query, witness, budget, outcome);
  }
  outcome.restsOnDisequality |= hasOrderedRules(model.signature);
  outcome.terms = std::move(interpreter.evaluator().terms());
  if (outcome.separates) requireRealNames(model.signature, witness);
  for (const Control& control : outcome.separates ? std::span(query.controls) : std::span<const Control>()) {
    Query pair;
    pair.left = control.left;
    pair.right = control.right;
    const Replay again = replay(model, pair, kind, semantics, witness, budget);
    if (!again.separates) throw Undecided(control.doubt);
    outcome.restsOnDisequality |= again.restsOnDisequality;
  }
  return outcome;
}

}  // namespace pibisim
