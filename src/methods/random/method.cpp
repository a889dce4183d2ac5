#include "methods/random/method.hpp"

#include <random>

#include "lts/answers.hpp"
#include "lts/moves.hpp"
#include "lts/trace_attack.hpp"

namespace pibisim {
namespace {

constexpr std::size_t patternsPerMove = 48;

// How a run values a step, out of 1024: by whether the mover's tests pass, and whether it lives on.
constexpr std::uint64_t passes = 1024;
constexpr std::uint64_t survives = 300;
constexpr std::uint64_t dies = 8;

class Run {
 public:
  Run(Unfolder& unfolder, std::uint64_t seed)
      : unfolder_(unfolder), random_(seed), mover_(seed % 2), position_(unfolder.initialPair()) {}

  std::optional<Trace> play() {
    while (std::optional<Option> option = chooseStep()) {
      position_ = std::move(option->next);
      if (option->past) trace_ = std::move(*option->past);
      if (option->label.action != Action::Silent) trace_.push_back(option->label);
      if (position_.states.size() == 1 && !findAnswer()) return trace_;
    }
    return std::nullopt;
  }

 private:
  struct Option {
    std::uint64_t value = 0;
    Position next;  // With the mover's state alone if the likeliest answers fail.
    Label label{};
    std::optional<Trace> past{};  // The trace so far, if the step narrows an earlier input.
  };

  std::optional<Option> chooseStep() {
    if (position_.states.size() != 2) return std::nullopt;
    std::vector<Move> moves = movesOf(unfolder_, position_, Relation::Bisimilarity, false);
    std::erase_if(moves, [&](const Move& move) { return move.mover != mover_; });
    for (std::size_t i = moves.size(); i > 1; --i) std::swap(moves[i - 1], moves[random_() % i]);
    // Most runs take outputs first, which gives the inputs more to use.
    if (eager_)
      std::stable_partition(moves.begin(), moves.end(),
                            [](const Move& move) { return move.label.action == Action::Output; });
    std::stable_partition(moves.begin(), moves.end(),
                          [](const Move& move) { return move.label.action != Action::Phase; });
    const Terms holes = unfolder_.holesOf(position_);
    std::optional<Option> best;
    for (const Move& move : moves) {
      std::optional<Option> option = choosePattern(move, holes);
      if (!option) continue;
      if (option->next.states.size() == 1 || random_() % passes < option->value) return option;
      if (!best || option->value > best->value) best = std::move(option);
    }
    return best;
  }

  std::optional<Option> choosePattern(const Move& move, TermSpan holes) {
    Patterns patterns = unfolder_.patternsOf(position_, holes, move.label.message);
    std::vector<Pattern> open{patterns.first()};
    std::optional<Option> chosen;
    std::uint64_t total = 0;
    for (std::size_t tried = 0; !open.empty() && tried < patternsPerMove; ++tried) {
      std::swap(open[random_() % open.size()], open.back());
      const Pattern pattern = std::move(open.back());
      open.pop_back();
      const std::optional<Position> instance = patterns.instantiate(pattern);
      if (!instance) continue;
      const Label label = patterns.label(pattern, move.label);
      Conditions conditions;
      std::optional<Option> option = take(*instance, move.step.value_or(Step{}), label, conditions);
      if (!option) continue;
      const bool unanswered = option->next.states.size() == 1;
      total += option->value;
      if (unanswered || random_() % total < option->value) {
        option->label = label;
        if (patterns.restricts(pattern)) {
          for (Label& earlier : option->past.emplace(trace_)) earlier = patterns.label(pattern, earlier);
        }
        chosen = std::move(option);
      }
      if (unanswered) break;
      for (const SpecialCase special : unfolder_.casesBeyond(*instance, conditions)) {
        if (std::optional<Pattern> narrower = patterns.specialise(pattern, special))
          open.push_back(std::move(*narrower));
      }
    }
    return chosen;
  }

  std::optional<Option> take(const Position& from, Step step, const Label& label, Conditions& conditions) {
    const State& attacker = from.states[mover_];
    const ThreadRunner::Failures before = unfolder_.transitions.failures();
    const std::optional<State> attacked = unfolder_.take(attacker, step, label, conditions);
    if (!attacked) return std::nullopt;
    const ThreadRunner::Failures after = unfolder_.transitions.failures();
    const std::uint64_t value = after.fatal > before.fatal ? dies
                                : after.all > before.all   ? survives
                                                           : passes;
    Answers answers(unfolder_, attacker, step, *attacked, from.states[1 - mover_], label);
    const State* answer = answers.at(0);
    if (answer == nullptr) return Option{value, {{*attacked}, from.nextHole}};
    unfolder_.transitions.addConditionsOf(*attacked, conditions);
    answers.addConditionsOf(0, conditions);
    return Option{value, pairPosition(*attacked, *answer, from.nextHole)};
  }

  // False if the trace is an attack. Otherwise the run goes on with some answer, or ends if the trace has
  // been narrowed so far that it no longer leads to the mover's state.
  bool findAnswer() {
    const TraceEnd end = follow(unfolder_, unfolder_.initialClosure(), trace_);
    const State attacker = position_.states[0];
    for (const Position& reached : end.classes) {
      if (end.separates || !unfolder_.frames.equivalent(reached.states[0].frame, attacker.frame)) continue;
      std::vector<const State*> answers;
      for (const State& state : reached.states) {
        if (state.side != attacker.side) answers.push_back(&state);
      }
      position_ = pairPosition(attacker, *answers[random_() % answers.size()], position_.nextHole);
    }
    return !end.separates;
  }

  Unfolder& unfolder_;
  std::mt19937_64 random_;
  std::uint32_t mover_;
  bool eager_ = random_() % 4 != 0;
  Position position_;
  Trace trace_;
};

}  // namespace

Finding runAtRandom(Task& task) {
  std::unique_ptr<Unfolder> unfolder = task.makeUnfolder();
  if (std::optional<Finding> found = attackOnFrames(*unfolder)) return std::move(*found);
  for (std::uint64_t seed = task.worker;; seed += task.options.jobs) {
    task.budget.poll(1000);
    if (const std::optional<Trace> trace = Run(*unfolder, seed).play()) {
      task.hasAttack = true;
      FormulaBuilder formulas(*unfolder);
      return attack(formulas.finish(traceFormula(*unfolder, formulas, unfolder->initialClosure(), *trace)),
                    "random runs");
    }
    if (unfolder->isFull(cacheBytes(task.options))) unfolder = task.makeUnfolder();
  }
}

}  // namespace pibisim
