#include "methods/game/game.hpp"

#include <bit>

#include "methods/game/loss_codec.hpp"

namespace pibisim {
namespace {

class Claim {
 public:
  Claim(PositionTable& table, const Digest& key, bool shared)
      : table_(table), key_(key), held_(shared && table.claim(key)) {}
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;
  ~Claim() {
    if (held_) table_.release(key_);
  }
  bool held() const { return held_; }

 private:
  PositionTable& table_;
  Digest key_;
  bool held_;
};

}  // namespace

Digest Game::keyOf(const CanonicalForm& form, GameRules rules) const {
  return digestOf(std::array<std::uint64_t, 5>{form.digest.low, form.digest.high,
                                               static_cast<std::uint64_t>(rules.relation), rules.horizon,
                                               options_.patternDepth});
}

void Game::tick() {
  if (!heartbeat_ || unfolder_.stepsTaken < nextHeartbeat_) return;
  nextHeartbeat_ = unfolder_.stepsTaken + 1024;
  heartbeat_(*this);
}

bool Game::isSolved(Position position, GameRules rules) {
  return table_.find(keyOf(unfolder_.canonicaliser.canonicalise(position), rules)).has_value();
}

void Game::publish(Position position, GameRules rules) {
  std::optional<SolvedPosition> entry =
      table_.find(keyOf(unfolder_.canonicaliser.canonicalise(position), rules));
  if (!entry) return;
  entry->cost = 64;
  table_.record(std::move(*entry));
}

Outcome Game::solve(Position position, GameRules rules, std::uint32_t limit, bool yieldIfBusy) {
  Environment& env = unfolder_.env;
  if (rules.horizon == 0) return {};
  const CanonicalForm form = unfolder_.canonicaliser.canonicalise(position);
  env.budget.poll(50);
  if (form.sidesAlike) return {};
  const Digest key = keyOf(form, rules);
  if (const std::optional<SolvedPosition> entry = table_.find(key)) {
    Outcome known{.losses = decodeLosses(env, form, entry->losses), .complete = entry->complete};
    known.lost = !known.losses.empty() && isIdentity(env, known.losses[0]);
    if (known.complete || known.losses.size() >= limit) return known;
  }
  const Claim claim(table_, key, options_.shared);
  if (options_.shared && yieldIfBusy && !claim.held()) return {.losses = {}, .busy = true};
  tick();
  ++unfolder_.counts.states;
  env.expect("the states of a position have equivalent frames", [&] {
    return std::ranges::all_of(position.states, [&](const State& state) {
      return unfolder_.frames.equivalent(position.states[0].frame, state.frame);
    });
  });
  const std::uint64_t start = unfolder_.stepsTaken;
  Outcome outcome = play(position, form, rules, limit);
  // A game of few moves proves nothing in any case.
  if (rules.horizon == unbounded && (!env.doubts.gap.empty() || env.doubts.cutShort))
    table_.shareDoubts(options_.patternDepth, env.doubts);
  if (auto words = encodeLosses(env, form, outcome.losses)) {
    env.expect("losses are read as they were written",
               [&] { return decodeLosses(env, form, *words) == outcome.losses; });
    const auto cost = static_cast<std::uint8_t>(std::bit_width(unfolder_.stepsTaken - start));
    table_.record({key, outcome.complete, cost, std::move(*words)});
  }
  return outcome;
}

// Also makes `rules` those of the positions that follow.
std::vector<Move> Game::moves(const Position& position, GameRules& rules) {
  const bool determinate = options_.partialOrder && isDeterminate(unfolder_, position);
  if (determinate) rules.relation = Relation::Traces;
  std::vector<Move> all = movesOf(unfolder_, position, rules.relation, determinate);
  // Which output is forced depends on the order of the threads, and a digest does not. So it costs no move.
  const bool forced = all.size() == 1 && all[0].determinate && all[0].label.action == Action::Output;
  if (rules.horizon != unbounded && !forced) --rules.horizon;
  return all;
}

Outcome Game::play(const Position& position, const CanonicalForm& form, GameRules rules,
                   std::uint32_t limit) {
  std::vector<Move> all = moves(position, rules);
  // Claims reach other processes late, so workers with one order would keep picking the same move.
  if (options_.worker > 0 && !all.empty()) {
    const std::uint64_t first = Digest(form.digest).add(options_.worker).high % all.size();
    std::rotate(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(first), all.end());
  }
  Outcome outcome;
  const OnLoss onLoss = [&](const Patterns& patterns, const Pattern& pattern) {
    outcome.lost = !patterns.restricts(pattern);
    if (outcome.lost) outcome.losses.clear();
    addOnce(outcome.losses, patterns.restriction(pattern));
    outcome.complete = outcome.lost || outcome.losses.size() < limit;
    return outcome.lost || !outcome.complete;
  };
  const Turn turn{position, form.holes, rules, onLoss};
  // Moves into positions that others are working on wait until the end, and then this worker helps.
  std::vector<Move> postponed;
  for (const Move& move : all) {
    const Coverage coverage = cover(turn, move, true);
    if (coverage == Coverage::Stopped) return outcome;
    if (coverage == Coverage::Postponed) postponed.push_back(move);
  }
  for (std::size_t i = 0; i < postponed.size(); ++i) {
    if (cover(turn, postponed[(i + options_.worker) % postponed.size()], false) == Coverage::Stopped) break;
  }
  return outcome;
}

Game::Coverage Game::cover(const Turn& turn, const Move& move, bool yieldIfBusy) {
  struct Work {
    Pattern pattern;
    std::unique_ptr<Trial> trial;
  };
  Environment& env = unfolder_.env;
  Patterns made = unfolder_.patternsOf(turn.position, turn.holes, move.label.message);
  const Solve solveNext = [&](Position next, std::uint32_t limit) {
    return solve(std::move(next), turn.next, limit, yieldIfBusy);
  };
  std::vector<Work> stack;
  stack.push_back({made.first(), nullptr});
  Coverage coverage = Coverage::Done;
  while (!stack.empty()) {
    env.budget.poll(50);
    Work work = std::move(stack.back());
    stack.pop_back();
    Outcome outcome;
    if (!work.trial) {
      tick();
      std::optional<Position> instance = made.instantiate(work.pattern);
      if (!instance) continue;
      unfolder_.counts.patterns += work.pattern.depth > 0 ? 1 : 0;
      const Label label = made.label(work.pattern, move.label);
      work.trial = std::make_unique<Trial>(unfolder_, std::move(*instance), move, label);
      // Inputs that pass the move's tests go first: attacks are likelier there.
      outcome.lost = work.trial->lostAtOnce();
      outcome.complete = false;
      if (!outcome.lost) outcome.cases = work.trial->casesOfTests();
    } else {
      outcome = work.trial->resolve(solveNext);
    }
    if (outcome.lost) {
      if (turn.onLoss(made, work.pattern)) return Coverage::Stopped;
      continue;
    }
    if (outcome.busy) coverage = Coverage::Postponed;
    if (!outcome.complete) stack.push_back({work.pattern, std::move(work.trial)});
    const auto follow = [&](SpecialCase special, bool isLoss) {
      std::optional<Pattern> narrower = made.specialise(work.pattern, special, isLoss);
      if (!narrower || (turn.genericOnly && made.restricts(*narrower))) return;
      if (narrower->depth > options_.patternDepth) {
        env.doubts.cutShort = true;
      } else {
        stack.push_back({std::move(*narrower), nullptr});
      }
    };
    // The losses go last on the stack, so that they are tried first.
    for (const SpecialCase special : outcome.cases) follow(special, false);
    for (const SpecialCase special : outcome.losses) follow(special, true);
  }
  if (made.losesTrackOfLoss()) {
    env.doubts.cutShort = options_.patternDepth != unbounded;
    if (!env.doubts.cutShort)
      env.noteGap("the equations turn a losing input back into the input that it came from");
  }
  return coverage;
}

// The position may have been solved with its threads in another order, so the first moves here need not be
// finished ones. Each gets a little time, and then more.
Game::Attack Game::findAttack(const Position& position, GameRules rules) {
  const Terms holes = unfolder_.holesOf(position);
  std::vector<Move> open = moves(position, rules);
  Attack attack{{}, rules};
  const OnLoss onLoss = [&](const Patterns& patterns, const Pattern& pattern) {
    attack.move.label = patterns.label(pattern, attack.move.label);
    attack.nextHole = pattern.nextHole;
    return true;
  };
  for (std::uint64_t effort = 256; !open.empty(); effort *= 4) {
    std::vector<Move> paused;
    for (const Move& move : open) {
      attack.move = move;
      try {
        const StepLimit limit(unfolder_, effort);
        const Coverage coverage = cover({position, holes, rules, onLoss, true}, move, false);
        if (coverage == Coverage::Stopped) return attack;
      } catch (const OutOfSteps&) {
        if (unfolder_.stepsTaken >= unfolder_.lastStep) throw;
        paused.push_back(move);
      }
    }
    open = std::move(paused);
  }
  throw Undecided("internal error: a lost position has no losing move");
}

}  // namespace pibisim
