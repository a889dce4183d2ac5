// An attempt translates the query under one plan and saturates the clauses. If it derives `bad`, the
// derivation suggests other plans: to swap threads that it went through, and to be precise about the
// inputs that it used more than once. Every plan is sound, so the first success is a proof.
#include "methods/lockstep/method.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <map>

#include "methods/lockstep/attacker_clauses.hpp"
#include "methods/lockstep/process_clauses.hpp"
#include "methods/lockstep/resolution.hpp"

namespace pibisim {
namespace {

using namespace lockstep;

constexpr std::size_t maxSwaps = 6;
constexpr std::size_t maxAttempts = 24;
// Most queries that fail the first attempt have an attack, so a later one gets little more than it.
constexpr std::uint64_t retryFactor = 20;
constexpr std::uint64_t minRetrySteps = 100 * effortPerMillisecond;

struct Attempt {
  bool proved = false;
  std::vector<Swap> swaps{};
  std::set<InputId> reusedInputs{};
};

// Those of the innermost groups of threads come first.
std::vector<Swap> swapsAlong(const ProcessClauses& translated, const std::vector<std::uint8_t>& uses) {
  std::set<std::pair<std::size_t, std::size_t>, std::greater<>> branches;
  for (std::size_t i = 0; i < translated.routes.size(); ++i) {
    if (uses[i] == 0) continue;
    for (const auto& [pairing, thread] : translated.routes[i].branches) branches.emplace(pairing, thread);
  }
  std::vector<Swap> swaps;
  for (const auto& [number, thread] : branches) {
    const Pairing& pairing = translated.pairings[number];
    for (std::size_t other = 0; other < pairing.partner.size() && swaps.size() < maxSwaps; ++other) {
      const Swap swap{pairing.site, std::min(thread, other), std::max(thread, other)};
      if (other != thread && pairing.original[other] == other &&
          pairing.outline[other] == pairing.outline[thread] && std::ranges::count(swaps, swap) == 0) {
        swaps.push_back(swap);
      }
    }
  }
  return swaps;
}

std::set<InputId> reusedInputs(const ProcessClauses& translated, const std::vector<std::uint8_t>& uses) {
  std::map<InputId, std::size_t> counts;
  std::set<InputId> reused;
  for (std::size_t i = 0; i < translated.routes.size(); ++i) {
    if (uses[i] == 0) continue;
    for (const InputId input : translated.routes[i].inputs) {
      if ((counts[input] += uses[i]) > 1) reused.insert(input);
    }
  }
  return reused;
}

Attempt attempt(const Model& model, const Query& query, const Plan& plan, Effort& effort,
                LockstepChoices* choices) try {
  Workspace space(model, effort);
  ProcessClauses translated = translate(space, query, plan);
  if (plan.pairing.byText && std::ranges::none_of(translated.pairings, &Pairing::textMattered)) return {};
  addAttackerClauses(space, translated.phases, translated.usesChannels, translated.clauses);
  const Saturated saturated = saturate(space, std::move(translated.clauses));
  if (choices != nullptr) *choices = std::move(translated.choices);
  if (saturated.safe) return {.proved = true};
  return {.swaps = swapsAlong(translated, saturated.uses),
          .reusedInputs = reusedInputs(translated, saturated.uses)};
} catch (const BeyondMethod&) {
  return {};
} catch (const OutOfBudget&) {
  throw;
} catch (const Undecided&) {  // A term grew too deep.
  return {};
}

bool inScope(const Model& model, const Query& query) {
  const Theory& theory = model.theory;
  return query.kind != QueryKind::Deducible && theory.theoryClass <= TheoryClass::FiniteVariant &&
         theory.whyNotCanonical.empty() && theory.xors.empty() && theory.ciphers.empty();
}

void addPrecisePlan(Plan plan, const Attempt& failed, std::deque<Plan>& plans) {
  const std::size_t before = plan.precise.size();
  plan.precise.insert(failed.reusedInputs.begin(), failed.reusedInputs.end());
  if (plan.precise.size() > before) plans.push_back(std::move(plan));
}

}  // namespace

bool proveLockstep(const Model& model, const Query& query, const Budget& budget, LockstepChoices* choices) {
  if (!inScope(model, query)) return false;
  Effort firstEffort(std::numeric_limits<std::uint64_t>::max(), budget);
  const Attempt first = attempt(model, query, {}, firstEffort, choices);
  if (first.proved) return true;

  std::deque<Plan> plans{{.pairing = {.byText = true}}};
  for (const Swap& swap : first.swaps) plans.push_back({.pairing = {.swap = swap}});
  addPrecisePlan({}, first, plans);
  const std::uint64_t retrySteps = std::max(minRetrySteps, retryFactor * firstEffort.used());
  for (std::size_t count = 1; count < maxAttempts && !plans.empty(); ++count, plans.pop_front()) {
    Effort retryEffort(retrySteps, budget);
    const Attempt retry = attempt(model, query, plans.front(), retryEffort, choices);
    if (retry.proved) return true;
    addPrecisePlan(plans.front(), retry, plans);
  }
  return false;
}

}  // namespace pibisim
