#include "property/trial.hpp"

#include <fmt/core.h>

#include "frontend/load.hpp"

namespace pibisim::property {
namespace {

constexpr double shareOfOpenEndedSearches = 0.02;

}  // namespace

std::optional<std::uint32_t> depthFor(TheoryClass theoryClass) {
  if (theoryClass == TheoryClass::Subterm) return std::nullopt;
  return theoryClass < TheoryClass::Recursive ? 8 : 2;
}

Trial::Trial(Pair pair, std::uint64_t seed, double seconds, Counts& counts)
    : pair_(std::move(pair)), model_(loadPair(pair_)), seed_(seed), seconds_(seconds), counts_(counts) {}

Random Trial::randomFor(std::string_view purpose) const {
  std::uint64_t state = seed_;
  for (const char letter : purpose) state = Random(state + static_cast<unsigned char>(letter)).next();
  return Random(state);
}

Verdict Trial::verdict(QueryKind kind) {
  if (!verdicts_.contains(kind)) verdicts_.emplace(kind, ask(kind, {}));
  return verdicts_.at(kind);
}

Verdict Trial::ask(QueryKind kind, const CheckOptions& options) { return decide(model_, kind, options); }

Verdict Trial::askOf(const Pair& other, QueryKind kind, const CheckOptions& options) {
  try {
    return decide(loadPair(other), kind, options);
  } catch (const Violation& violation) {
    throw Violation(fmt::format("{}, on this variant:\n{}", violation.what(), modelText(other, kind)));
  }
}

Verdict Trial::decide(const Model& model, QueryKind kind, CheckOptions options) {
  const TheoryClass theoryClass = pair_.toolkit->theoryClass;
  options.kind = kind;
  options.certify = Certify::Off;  // It is the search that is under test.
  const bool openEnded = theoryClass > TheoryClass::FiniteVariant || !options.reductions.lazy;
  options.limits.seconds = openEnded ? seconds_ * shareOfOpenEndedSearches : seconds_;
  options.depth = depthFor(theoryClass);
  const Result result = checkQuery(model, 0, options);
  count("queries");
  if (result.verdict != Verdict::Unknown) {
    count("decided by " + result.method);
    return result.verdict;
  }
  const bool timedOut = result.reason.starts_with("timeout");
  unknowns_.push_back(fmt::format("{} gives unknown: {}", flagsOf(kind, options), result.reason));
  if (result.reason.starts_with("internal") || (!timedOut && theoryClass == TheoryClass::Subterm)) {
    throw Violation(unknowns_.back());
  }
  count(fmt::format("{} in {}", timedOut ? "timeouts" : "other unknowns", pair_.toolkit->name));
  return Verdict::Unknown;
}

Model loadPair(const Pair& pair) {
  try {
    return loadModelText("generated.apc", modelText(pair));
  } catch (const InputError& error) {
    throw Violation(fmt::format("the model is refused: {}", error.what()));
  }
}

std::string flagsOf(QueryKind kind, const CheckOptions& options) {
  std::string off;
  for (const ReductionInfo& reduction : allReductions) {
    if (!(options.reductions.*reduction.flag))
      off.append(off.empty() ? " --off " : ",").append(reduction.name);
  }
  return fmt::format("--as {} --jobs {}{}{}{}", toString(kind), options.jobs, off,
                     options.presolve ? "" : " --presolve off",
                     options.depth ? fmt::format(" --depth {}", *options.depth) : "");
}

}  // namespace pibisim::property
