// The lazy search of a Decision. No one order of search suits all queries, so several take turns, in rounds
// of doubling length; the position table keeps what each has finished.
#include <bit>
#include <cmath>

#include "check/decision.hpp"

namespace pibisim {
namespace {

constexpr std::uint64_t firstEffort = 4096;
constexpr std::uint64_t firstLockstepRound = 16384;
constexpr std::uint64_t shorteningEffort = 60000;
// Without --memory, the search keeps itself to about this much.
constexpr std::uint64_t defaultMemory = std::uint64_t{1800} << 20U;

// The effort for the searches that can only find attacks. Their share shrinks as the rounds grow.
std::uint64_t sideEffort(std::uint64_t effort) {
  return std::min(effort / 2, static_cast<std::uint64_t>(std::sqrt(static_cast<double>(effort))) * 128);
}

}  // namespace

std::size_t positionTableBytes(const Limits& limits) { return limits.bytes.value_or(defaultMemory) / 5 * 2; }

Workers& Decision::workers() {
  if (workers_) return *workers_;
  if (options_.table == nullptr)
    ownTable_ = std::make_unique<PositionTable>(positionTableBytes(options_.limits));
  const std::size_t cacheBytes = std::min<std::size_t>(options_.limits.bytes.value_or(defaultMemory) / 5,
                                                       (std::size_t{160} << 20U) * options_.jobs);
  WorkerOptions options{unfolding(options_.presolve),
                        options_.reductions.partialOrder,
                        options_.jobs,
                        options_.rank,
                        cacheBytes,
                        {}};
  if (options_.onProgress) {
    options.onProgress = [this](std::uint64_t positions) {
      options_.onProgress({positions, budget_.elapsedSeconds()});
    };
  }
  workers_ = std::make_unique<Workers>(model_, program_, std::move(options),
                                       ownTable_ ? *ownTable_ : *options_.table, budget_);
  return *workers_;
}

std::optional<bool> Decision::play(Rules rules, std::uint64_t effort) {
  const char* stage = rules.horizon != unbounded           ? "short attacks"
                      : rules.relation == Relation::Traces ? "traces"
                                                           : "bisimilarity";
  const StageTimer timer(result_.stats, stage, budget_);
  struct Tally {
    Stats& stats;
    const Workers& workers;
    SearchCounts before = workers.counts();
    ~Tally() {
      stats.states += workers.counts().positions - before.positions;
      stats.transitions += workers.counts().steps - before.steps;
      stats.patterns += workers.counts().patterns - before.patterns;
    }
  } const tally{result_.stats, workers()};
  return workers().attackerWins(rules, effort);
}

bool Decision::runAtRandom(std::uint64_t effort) {
  if (!options_.reductions.scout) return false;
  const StageTimer timer(result_.stats, "scouts", budget_);
  const std::uint64_t before = workers().counts().steps;
  if (std::optional<Witness> witness = workers().runAtRandom(effort))
    attack(std::move(*witness), "random runs");
  result_.stats.transitions += workers().counts().steps - before;
  return settled();
}

bool Decision::traceOfStrategy(std::uint64_t effort) {
  const StageTimer timer(result_.stats, "witness", budget_);
  if (std::optional<Witness> witness = workers().traceWitness(effort))
    attack(std::move(*witness), "lazy refinement, by bisimilarity");
  return settled();
}

// A depth-first attack wanders, so a little more effort goes into a shortest one, from `horizon` moves up.
void Decision::reportShortAttack(Rules found, std::uint32_t horizon, std::uint64_t effort) {
  const std::uint64_t end = workers().counts().steps + effort;
  for (; horizon < found.horizon && workers().counts().steps < end; ++horizon) {
    if (play({found.relation, horizon}, end - workers().counts().steps).value_or(false))
      found.horizon = horizon;
  }
  const StageTimer timer(result_.stats, "witness", budget_);
  attack(workers().witness(found), "lazy refinement");
}

std::optional<Decision::Closing> Decision::searchLazily(std::uint64_t maxSteps, std::uint32_t depth) {
  workers().setPatternDepth(depth);
  const Relation relation = result_.kind == QueryKind::TraceEquiv ? Relation::Traces : Relation::Bisimilarity;
  // Bisimilarity implies trace equivalence, and needs one answer to each move where traces need all.
  Unfolder probe(model_, program_, unfolding(true), budget_);
  bool tryBisimilarity = relation == Relation::Traces && options_.reductions.bisimilarityFirst &&
                         !(options_.reductions.partialOrder && isDeterminate(probe, probe.initialPair()));
  const auto closing = [&](const char* method) {
    closedBy_ = method;
    return Closing{workers().cutShort(), workers().gap()};
  };
  std::uint32_t horizon = 1;
  for (std::uint64_t effort = firstEffort; workers().counts().steps < maxSteps; effort *= 2) {
    if (tryBisimilarity) {
      const std::optional<bool> lost = play({Relation::Bisimilarity}, effort);
      if (lost == false) return closing("lazy refinement, by bisimilarity");
      tryBisimilarity = !lost;
      if (lost && traceOfStrategy(effort + shorteningEffort / 4)) break;
    }
    if (const std::optional<bool> lost = play({relation}, tryBisimilarity ? effort / 4 : effort)) {
      if (*lost) reportShortAttack({relation}, horizon, shorteningEffort);
      return closing("lazy refinement");
    }
    // Depth first may be lost in a large part with no attack, so some effort goes into short ones.
    for (const std::uint64_t end = workers().counts().steps + sideEffort(effort) / 2;
         workers().counts().steps < end;) {
      const std::optional<bool> lost = play({relation, horizon}, end - workers().counts().steps);
      if (!lost) break;
      if (*lost) {
        reportShortAttack({relation, horizon}, horizon, 0);
        return std::nullopt;
      }
      ++horizon;
    }
    if (runAtRandom(sideEffort(effort))) break;
    // The lockstep proof starts from nothing each time, so it gets every other round, with twice the effort.
    const bool lockstepRound = effort >= firstLockstepRound && std::countr_zero(effort) % 2 == 0;
    if (lockstepRound && lockstep(std::min(effort * 4, sideEffort(effort) * 16))) break;
  }
  return std::nullopt;
}

}  // namespace pibisim
