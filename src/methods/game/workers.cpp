#include "methods/game/workers.hpp"

#include "methods/game/strategy.hpp"
#include "methods/random/random_run.hpp"
#include "support/deep_stack.hpp"

namespace pibisim {
namespace {

// Below this many steps, more threads cost more than they gain.
constexpr std::uint64_t minSharedEffort = 20000;

}  // namespace

Workers::Workers(const Model& model, const Program& program, WorkerOptions options, PositionTable& table,
                 const Budget& budget)
    : model_(model),
      program_(program),
      options_(std::move(options)),
      table_(table),
      budget_(budget),
      unfolders_(options_.jobs) {}

void Workers::release() {
  together(counts_.steps, [&](std::size_t worker, bool) { unfolders_[worker].reset(); });
}

void Workers::setPatternDepth(std::uint32_t depth) {
  patternDepth_ = depth;
  cutShort_ = false;
}

Unfolder& Workers::unfolderOf(std::size_t worker) {
  std::unique_ptr<Unfolder>& unfolder = unfolders_[worker];
  if (!unfolder) unfolder = std::make_unique<Unfolder>(model_, program_, options_.unfolding, budget_);
  return *unfolder;
}

Position Workers::start(Unfolder& unfolder, Relation relation) const {
  Position pair = unfolder.initialPair();
  // The game takes the initial frames as equivalent, so a gap in the knowledge of either is a gap of its own.
  for (const State& state : pair.states) unfolder.frames.knowledge(state.frame);
  return relation == Relation::Traces ? unfolder.initialClosure() : pair;
}

bool Workers::isFull(const Unfolder& unfolder) const {
  return unfolder.approximateBytes() > options_.cacheBytes / options_.jobs && unfolder.stepsTaken > 4096;
}

void Workers::together(std::uint64_t effort, const std::function<void(std::size_t, bool)>& job) {
  if (options_.jobs == 1 || effort < minSharedEffort) return job(0, options_.rank.has_value());
  runOnDeepStacks(options_.jobs, [&](std::size_t worker) { job(worker, true); });
}

// Moves a worker's counts and doubts to the team's, and returns its steps since the last time.
std::uint64_t Workers::collect(Unfolder& unfolder, Game& game, std::uint64_t& stepsCollected) {
  const std::uint64_t steps = unfolder.stepsTaken - std::exchange(stepsCollected, unfolder.stepsTaken);
  const std::lock_guard lock(mutex_);
  counts_.steps += steps;
  counts_.positions += std::exchange(game.positions, 0);
  counts_.patterns += std::exchange(game.patterns, 0);
  cutShort_ = cutShort_ || game.cutShort;
  if (gap_.empty()) gap_ = unfolder.env.gap;
  if (options_.onProgress) options_.onProgress(counts_.positions);
  return steps;
}

void Workers::work(std::size_t worker, Round& round, bool shared) {
  while (!round.over) {
    Unfolder& unfolder = unfolderOf(worker);
    Position root;
    const auto number = options_.rank.value_or(0) * options_.jobs + static_cast<std::uint32_t>(worker);
    std::uint64_t stepsCollected = unfolder.stepsTaken;
    bool full = false;
    std::unique_ptr<Game> game;
    const auto heartbeat = [&] {
      if ((round.effort -= static_cast<std::int64_t>(collect(unfolder, *game, stepsCollected))) <= 0)
        round.over = true;
      full = isFull(unfolder);
      if (round.over || full || (options_.rank && game->isSolved(root, round.rules))) throw Paused{};
    };
    game = std::make_unique<Game>(
        unfolder, table_, GameOptions{options_.partialOrder, patternDepth_, shared, number}, heartbeat);
    std::optional<bool> lost;
    try {
      // One position can be too large for the whole round, and then no heartbeat comes.
      const StepLimit limit(unfolder,
                            static_cast<std::uint64_t>(std::max<std::int64_t>(round.effort, 0)) + 1024);
      root = start(unfolder, round.rules.relation);
      lost = game->solve(root, round.rules).lost;
      game->publish(root, round.rules);
    } catch (const Paused&) {
      lost.reset();
    } catch (...) {
      round.over = true;
      collect(unfolder, *game, stepsCollected);
      throw;
    }
    if ((round.effort -= static_cast<std::int64_t>(collect(unfolder, *game, stepsCollected))) <= 0)
      round.over = true;
    if (full) unfolders_[worker].reset();
    if (lost) {
      const std::lock_guard lock(mutex_);
      round.attackerWins = lost;
      round.over = true;
    }
  }
}

std::optional<bool> Workers::attackerWins(Rules rules, std::uint64_t effort) {
  Round round;
  round.rules = rules;
  round.effort = static_cast<std::int64_t>(std::min<std::uint64_t>(effort, std::uint64_t{1} << 62U));
  together(effort, [&](std::size_t worker, bool shared) { work(worker, round, shared); });
  return round.attackerWins;
}

std::optional<Witness> Workers::runAtRandom(std::uint64_t effort) {
  std::optional<Witness> found;
  std::atomic<bool> over = false;
  std::atomic<std::uint64_t> spent = 0;
  together(effort, [&](std::size_t worker, bool) {
    while (!over && spent < effort) {
      if (isFull(unfolderOf(worker))) unfolders_[worker].reset();
      Unfolder& unfolder = unfolderOf(worker);
      const std::uint64_t before = unfolder.stepsTaken;
      std::optional<Trace> trace;
      try {
        const StepLimit limit(unfolder, effort);
        trace = scout(unfolder, nextSeed_++);
      } catch (const Paused&) {
        trace.reset();
      }
      spent += unfolder.stepsTaken - before + 16;
      if (trace && !over.exchange(true)) {
        FormulaBuilder formulas(unfolder);
        found = formulas.finish(traceFormula(unfolder, formulas, unfolder.initialClosure(), *trace));
      }
    }
  });
  counts_.steps += spent;
  return found;
}

std::optional<Witness> Workers::traceWitness(std::uint64_t effort) {
  Unfolder& unfolder = unfolderOf(0);
  std::uint64_t stepsCollected = unfolder.stepsTaken;
  Game game(unfolder, table_, {options_.partialOrder, patternDepth_}, [] {});
  std::optional<Witness> found = traceOfStrategy(unfolder, game, effort);
  collect(unfolder, game, stepsCollected);  // Later rounds may use what this game put in the position table.
  return found;
}

Witness Workers::witness(Rules rules) {
  Unfolder& unfolder = unfolderOf(0);
  Game game(unfolder, table_, {options_.partialOrder, patternDepth_}, [] {});
  return winningStrategy(unfolder, game, start(unfolder, rules.relation), rules);
}

}  // namespace pibisim
