#include "methods/game/strategy.hpp"

#include "lts/trace_attack.hpp"

namespace pibisim {
namespace {

constexpr std::uint64_t shorteningEffort = 30000;

class Strategy {
 public:
  Strategy(Unfolder& unfolder, Game& game) : unfolder_(unfolder), game_(game), formulas_(unfolder) {}

  Witness witness(const Position& lost, GameRules rules) {
    const Separation separation = separate(lost, rules);
    // A strategy that was found depth first has needless rounds, but a trace can be shortened.
    if (rules.relation == Relation::Bisimilarity && rules.horizon == unbounded) {
      if (std::optional<Witness> shorter = traceWitness(shorteningEffort)) return std::move(*shorter);
    }
    return formulas_.finish(separation);
  }

  std::optional<Witness> traceWitness(std::uint64_t effort) {
    Trace trace;
    try {
      const StepLimit limit(unfolder_, effort);
      trace = formulas_.spine(separate(unfolder_.initialPair(), {}).formula);
      if (!follow(unfolder_, unfolder_.initialClosure(), trace).separates) return std::nullopt;
    } catch (const OutOfSteps&) {
      return std::nullopt;
    }
    return formulas_.finish(traceFormula(unfolder_, formulas_, unfolder_.initialClosure(), trace));
  }

 private:
  Separation separate(const Position& position, GameRules rules) {
    Digest key = Digest{}.add(position.nextHole).add(rules.horizon);
    for (const State& state : position.states) key.add(identityOf(state));
    if (const auto known = done_.find(key); known != done_.end()) return known->second;
    const Game::Attack attack = game_.findAttack(position, rules);
    return done_[key] = attack.move.step ? beatAnswers(position, attack) : followTrace(position, attack);
  }

  Separation beatAnswers(const Position& position, const Game::Attack& attack) {
    const Label& label = attack.move.label;
    const Step step = attack.move.step.value_or(Step{});
    const State& attacker = position.states[attack.move.mover];
    Conditions unused;
    const std::optional<State> attacked = unfolder_.take(attacker, step, label, unused);
    if (!attacked) throw Undecided("internal error: a losing move is not possible");
    Answers answers(unfolder_, attacker, step, *attacked, position.states[1 - attack.move.mover], label);
    std::vector<FormulaId> conjuncts;
    std::size_t count = 0;
    while (answers.at(count) != nullptr) ++count;
    for (const FrameId frame : answers.refuted()) {
      if (formulas_.survives({{}, frame}, conjuncts))
        conjuncts.push_back(formulas_.test(attacked->frame, frame));
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (!formulas_.survives(*answers.at(i), conjuncts)) continue;
      const Position next = pairPosition(*attacked, *answers.at(i), attack.nextHole);
      conjuncts.push_back(formulas_.on(attacker.side, separate(next, attack.next)));
    }
    return {formulas_.can(label, std::move(conjuncts)), attacker.side};
  }

  Separation followTrace(const Position& start, Game::Attack attack) {
    Trace trace{attack.move.label};
    for (Position position = start;; trace.push_back(attack.move.label)) {
      const std::vector<Position> classes =
          unfolder_.splitIntoClasses(unfolder_.advance(position, trace.back()).states, attack.nextHole);
      if (!std::ranges::all_of(classes, hasBothSides))
        return traceFormula(unfolder_, formulas_, start, trace);
      const auto lost = std::ranges::find_if(
          classes, [&](const Position& next) { return game_.solve(next, attack.next).lost; });
      if (lost == classes.end()) throw Undecided("internal error: a losing trace has no losing class");
      position = *lost;
      unfolder_.canonicaliser.canonicalise(position);
      attack = game_.findAttack(position, attack.next);
    }
  }

  Unfolder& unfolder_;
  Game& game_;
  FormulaBuilder formulas_;
  std::map<Digest, Separation> done_;
};

}  // namespace

Witness winningStrategy(Unfolder& unfolder, Game& game, const Position& lost, GameRules rules) {
  return Strategy(unfolder, game).witness(lost, rules);
}

std::optional<Witness> traceOfStrategy(Unfolder& unfolder, Game& game, std::uint64_t effort) {
  return Strategy(unfolder, game).traceWitness(effort);
}

}  // namespace pibisim
