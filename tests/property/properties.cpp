#include "property/properties.hpp"

#include <fmt/core.h>

#include <array>

#include "lockstep/queries.hpp"
#include "property/congruence.hpp"
#include "property/plain_game.hpp"

namespace pibisim::property {
namespace {

constexpr std::array<QueryKind, 2> relations{QueryKind::ObsEquiv, QueryKind::TraceEquiv};
constexpr std::uint64_t plainEffort = 6000;
constexpr std::uint64_t lockstepEffort = 200000;

// By default a small model is unfolded in full or proved in lockstep, and never meets the lazy search.
CheckOptions lazySearch() {
  CheckOptions options;
  options.reductions.eagerFirst = false;
  options.reductions.lockstep = false;
  return options;
}

CheckOptions withoutReductions() {
  CheckOptions options;
  for (const ReductionInfo& reduction : allReductions) options.reductions.*reduction.flag = false;
  return options;
}

CheckOptions eitherSearch(Random& random) { return random.percent(70) ? lazySearch() : CheckOptions(); }

// Whether other options give the verdict of the defaults.
bool agrees(Trial& trial, QueryKind kind, const CheckOptions& options) {
  const Verdict expected = trial.verdict(kind);
  if (expected == Verdict::Unknown) return false;
  const Verdict actual = trial.ask(kind, options);
  if (actual == Verdict::Unknown) return false;
  if (actual == expected) return true;
  throw Violation(fmt::format("{} gives {}, but {} gives {}", flagsOf(kind, {}), toString(expected),
                              flagsOf(kind, options), toString(actual)));
}

bool agreesOnBoth(Trial& trial, const CheckOptions& options) {
  const bool onBisimilarity = agrees(trial, QueryKind::ObsEquiv, options);
  return agrees(trial, QueryKind::TraceEquiv, options) && onBisimilarity;
}

// Whether a pair that is derived from the trial's has the verdict that it must have.
bool yields(Trial& trial, const Pair& derived, QueryKind kind, Verdict expected, Random& random) {
  if (expected == Verdict::Unknown) return false;
  const CheckOptions options = eitherSearch(random);
  const Verdict actual = trial.askOf(derived, kind, options);
  if (actual == Verdict::Unknown) return false;
  if (actual == expected) return true;
  throw Violation(fmt::format("{} gives {} and not {} on this variant:\n{}", flagsOf(kind, options),
                              toString(actual), toString(expected), modelText(derived, kind)));
}

bool keepsVerdict(Trial& trial, const Pair& derived, Random random) {
  const QueryKind kind = random.pick(relations);
  return yields(trial, derived, kind, trial.verdict(kind), random);
}

bool isReflexive(Trial& trial) {
  Random random = trial.randomFor("reflexivity");
  const Pair& pair = trial.pair();
  // Renamed and rearranged, so that no shortcut for identical sides answers.
  const Proc same = random.percent(20) ? pair.right : restructure(pair.right, *pair.toolkit, random);
  const QueryKind kind = random.pick(relations);
  return yields(trial, renameApart(pair.with(pair.right, same)), kind, Verdict::Equivalent, random);
}

bool survivesSwapping(Trial& trial) {
  return keepsVerdict(trial, trial.pair().with(trial.pair().right, trial.pair().left),
                      trial.randomFor("swap"));
}

bool survivesRenaming(Trial& trial) {
  return keepsVerdict(trial, renameApart(trial.pair()), trial.randomFor("rename"));
}

bool survivesRestructuring(Trial& trial) {
  Random random = trial.randomFor("restructure");
  Pair derived = trial.pair();
  for (Proc* side : {&derived.left, &derived.right}) *side = restructure(*side, *derived.toolkit, random);
  return keepsVerdict(trial, derived, random);
}

bool bisimilarityImpliesTraces(Trial& trial) {
  if (trial.verdict(QueryKind::ObsEquiv) != Verdict::Equivalent) return false;
  CheckOptions options = lazySearch();
  options.reductions.bisimilarityFirst = false;
  const Verdict traces = trial.ask(QueryKind::TraceEquiv, options);
  if (traces != Verdict::Attack) return traces == Verdict::Equivalent;
  throw Violation(fmt::format("the pair is proved bisimilar, but {} gives attack",
                              flagsOf(QueryKind::TraceEquiv, options)));
}

bool survivesContext(Trial& trial) {
  if (trial.verdict(QueryKind::ObsEquiv) != Verdict::Equivalent) return false;
  Random random = trial.randomFor("context");
  const Pair plugged = inContext(trial.pair(), random);
  return yields(trial, plugged, QueryKind::ObsEquiv, Verdict::Equivalent, random);
}

bool lockstepIsSound(Trial& trial) {
  if (tryLockstep(trial.model(), lockstepEffort) != LockstepOutcome::Proved) return false;
  CheckOptions options;
  options.reductions.lockstep = false;
  const Verdict verdict = trial.ask(QueryKind::ObsEquiv, options);
  if (verdict != Verdict::Attack) return verdict == Verdict::Equivalent;
  throw Violation(
      fmt::format("lockstep proves the pair, but {} gives attack", flagsOf(QueryKind::ObsEquiv, options)));
}

bool plainGameAgrees(Trial& trial) {
  const bool bisimilar = trial.verdict(QueryKind::ObsEquiv) == Verdict::Equivalent;
  const QueryKind kind = bisimilar ? QueryKind::ObsEquiv : QueryKind::TraceEquiv;
  if (trial.verdict(kind) != Verdict::Equivalent) return false;
  try {
    if (!PlainGame(trial.model()).findsAttack(kind, plainEffort)) {
      trial.count("plain games on proofs in " + trial.pair().toolkit->name);
      return true;
    }
  } catch (const Undecided&) {
    return false;  // The interpreter could not tell whether a channel is deducible.
  }
  throw Violation(
      fmt::format("{} gives equivalent, but enumerated recipes give an attack", flagsOf(kind, {})));
}

// Changes one option of a search that is drawn at random, and asks one relation.
Property optionProperty(const std::string& name, unsigned cheapShare,
                        const std::function<void(CheckOptions&, Random&)>& change) {
  const auto check = [name, change](Trial& trial) {
    Random random = trial.randomFor(name);
    CheckOptions options = eitherSearch(random);
    change(options, random);
    return agrees(trial, random.pick(relations), options);
  };
  return {name, check, cheapShare};
}

}  // namespace

std::vector<Property> standardProperties() {
  std::vector<Property> properties{
      {"lazy bisimilarity", [](Trial& trial) { return agrees(trial, QueryKind::ObsEquiv, lazySearch()); },
       70},
      {"lazy traces", [](Trial& trial) { return agrees(trial, QueryKind::TraceEquiv, lazySearch()); }, 40},
      {"no reductions", [](Trial& trial) { return agreesOnBoth(trial, withoutReductions()); }, 5},
      {"lockstep proofs", lockstepIsSound, 30},
      {"reflexivity", isReflexive, 5},
      {"swapping", survivesSwapping, 5},
      {"renaming", survivesRenaming, 5},
      {"structural rules", survivesRestructuring, 5},
      {"bisimilarity implies trace equivalence", bisimilarityImpliesTraces, 20},
      {"evaluation contexts", survivesContext, 3},
      {"plain game", plainGameAgrees, 10},
      optionProperty("presolve off", 1, [](CheckOptions& options, Random&) { options.presolve = false; }),
      optionProperty(
          "job counts", 3,
          [](CheckOptions& options, Random& random) { options.jobs = random.percent(70) ? 2 : 3; }),
  };
  for (const ReductionInfo& reduction : allReductions) {
    const auto switchOff = [flag = reduction.flag](CheckOptions& options, Random&) {
      options.reductions.*flag = false;
    };
    properties.push_back(optionProperty(fmt::format("{} off", reduction.name), 3, switchOff));
  }
  return properties;
}

}  // namespace pibisim::property
