#include "property/campaign.hpp"

#include <fmt/core.h>

#include <mutex>

#include "property/shrinker.hpp"
#include "report/palette.hpp"
#include "support/deep_stack.hpp"

namespace pibisim::property {
namespace {

bool classify(Trial& trial) {
  const Verdict bisimilarity = trial.verdict(QueryKind::ObsEquiv);
  const Verdict traces =
      bisimilarity == Verdict::Attack ? trial.verdict(QueryKind::TraceEquiv) : bisimilarity;
  trial.count(traces == Verdict::Unknown            ? "pairs: undecided"
              : traces == Verdict::Attack           ? "pairs: trace attack"
              : bisimilarity == Verdict::Equivalent ? "pairs: bisimilar"
                                                    : "pairs: trace equivalent alone");
  return traces != Verdict::Unknown;
}

// The message of the violation, if the property alone fails on this pair.
std::optional<std::string> violationOf(const Property& property, const Pair& pair, std::uint64_t seed,
                                       double seconds) {
  Counts ignored;
  try {
    Trial trial(pair, seed, seconds, ignored);
    property.check(trial);
    return std::nullopt;
  } catch (const Violation& violation) {
    return violation.what();
  }
}

Failure shrunk(Failure failure, const Pair& pair, const Property& property, const Campaign& campaign) {
  failure.model = modelText(shrink(pair, [&](const Pair& candidate) {
    if (campaign.interrupt != nullptr && *campaign.interrupt) return false;
    const std::optional<std::string> message =
        violationOf(property, candidate, failure.seed, campaign.seconds);
    if (message) failure.message = *message;
    return message.has_value();
  }));
  return failure;
}

}  // namespace

Findings examineProperties(std::uint64_t seed, const Campaign& campaign) {
  const Pair pair = generatePair(seed, campaign.generator);
  const Property answered{"a verdict", classify};
  const Property* current = &answered;
  Findings findings{{{"pairs", 1}}, {}, {}};
  try {
    Trial trial(pair, seed, campaign.seconds, findings.counts);
    const bool decided = classify(trial);
    for (const Property& property : campaign.properties) {
      const bool drawn =
          !campaign.cheap || trial.randomFor("share of " + property.name).percent(property.cheapShare);
      current = &property;
      if (decided && drawn && property.check(trial)) trial.count("held: " + property.name);
    }
    if (!trial.unknowns().empty()) {
      findings.unknowns.push_back(
          fmt::format("seed {}, {}: {}", seed, pair.toolkit->name, trial.unknowns().front()));
    }
  } catch (const Violation& violation) {
    findings.failures.push_back(
        shrunk({seed, current->name, violation.what(), {}}, pair, *current, campaign));
  }
  return findings;
}

std::string describe(const Failure& failure) {
  return fmt::format("(* Seed {}, property '{}':\n   {}\n*)\n{}", failure.seed, failure.property,
                     harmlessLines(failure.message, "   "), failure.model);
}

Findings run(const Campaign& campaign) {
  Findings findings;
  std::mutex mutex;
  std::uint64_t started = 0;
  runOnDeepStacks(campaign.jobs, [&](std::size_t) {
    std::unique_lock lock(mutex);
    while (started < campaign.count && findings.failures.size() < campaign.mostFailures &&
           (campaign.interrupt == nullptr || !*campaign.interrupt)) {
      const std::uint64_t seed = campaign.firstSeed + started++;
      if (campaign.onStart) campaign.onStart(seed);
      lock.unlock();
      const Findings more = campaign.examine(seed, campaign);
      lock.lock();
      for (const auto& [event, count] : more.counts) findings.counts[event] += count;
      findings.unknowns.insert(findings.unknowns.end(), more.unknowns.begin(), more.unknowns.end());
      for (const Failure& failure : more.failures) {
        if (campaign.onFailure) campaign.onFailure(failure);
        findings.failures.push_back(failure);
      }
    }
  });
  return findings;
}

}  // namespace pibisim::property
