#include "planted/examine.hpp"

#include <fmt/core.h>

#include "frontend/load.hpp"
#include "planted/enumeration.hpp"
#include "planted/model_text.hpp"
#include "planted/planter.hpp"
#include "planted/shrink_attack.hpp"
#include "theory/classify.hpp"

namespace pibisim::planted {
namespace {

using property::Campaign;
using property::Findings;

constexpr std::size_t enumerationEffort = 1000;
// Of the campaign's time for a query. A planted attack is short, so a long search is rarely worth its time.
constexpr double shareOfTime = 0.02;

struct Method {
  const char* name;
  unsigned share;  // The percentage of pairs that it is asked about.
  QueryKind kind;
  std::vector<bool Reductions::*> off;
  bool presolve = true;
};

// A lazy search that wins is followed by one for short attacks. On a large model it takes turns with those
// and with random runs.
std::vector<Method> methods() {
  using R = Reductions;
  constexpr QueryKind obs = QueryKind::ObsEquiv;
  constexpr QueryKind traces = QueryKind::TraceEquiv;
  return {
      {"lockstep, then lazy bisimilarity", 100, obs, {&R::eagerFirst}},
      {"lazy traces without partial order",
       100,
       traces,
       {&R::eagerFirst, &R::lockstep, &R::bisimilarityFirst, &R::partialOrder}},
      {"full graph", 100, obs, {&R::lockstep}},
      {"lazy bisimilarity without partial order", 40, obs, {&R::eagerFirst, &R::lockstep, &R::partialOrder}},
      {"lazy traces", 20, traces, {&R::eagerFirst, &R::lockstep}},
      {"full graph for traces", 5, traces, {&R::lockstep}},
      {"plain positions", 5, obs, {&R::eagerFirst, &R::lockstep, &R::canonical, &R::symmetry, &R::forget}},
      {"presolve off", 1, obs, {&R::eagerFirst}, false},
  };
}

CheckOptions optionsFor(const Method& method, const Model& model, const Campaign& campaign) {
  CheckOptions options;
  options.kind = method.kind;
  options.certify = Certify::Off;  // It is the search that is under test.
  for (const auto flag : method.off) options.reductions.*flag = false;
  options.presolve = method.presolve;
  options.confirmAttacks = !method.presolve;
  options.limits.seconds = campaign.seconds * shareOfTime;
  options.depth = property::depthFor(model.theory.theoryClass);
  return options;
}

Model load(const Planted& planted) { return loadModelText(fileName(planted), modelText(planted)); }

bool timedOut(const Result& result) { return result.reason.starts_with("timeout"); }

// Under subterm rules that allow a proof, the checker promises a verdict.
bool isWrong(const Result& result, const Model& model) {
  if (result.verdict != Verdict::Unknown) return result.verdict == Verdict::Equivalent;
  const bool decidable = model.theory.theoryClass == TheoryClass::Subterm && model.theory.whyNoProof.empty();
  return result.reason.starts_with("internal") || result.reason.find("contradicts") != std::string::npos ||
         (decidable && !timedOut(result));
}

property::Failure shrunk(std::uint64_t seed, const Planted& planted, const CheckOptions& options,
                         Result result, const Campaign& campaign) {
  const Planted small = shrinkAttack(planted, [&](const Planted& candidate) {
    if (campaign.interrupt != nullptr && *campaign.interrupt) return false;
    try {
      const Model model = load(candidate);
      const Result again = checkQuery(model, 0, options);
      if (!isWrong(again, model) || again.verdict != result.verdict) return false;
      result = again;
      return true;
    } catch (const InputError&) {
      return false;  // Shrinking does not mind sorts.
    }
  });
  const std::string message =
      fmt::format("{} gives {} ({}{}) on {}.\nThe attack: {}.", property::flagsOf(result.kind, options),
                  toString(result.verdict), result.method, result.reason, fileName(small),
                  separates(small) ? toText(small.attack) : "none is known");
  return {seed, planted.ending == "frames" ? "enumerated tests" : "planted attack", message,
          modelText(small)};
}

// A model that is refused is a violation too.
std::optional<Model> loadOrFail(std::uint64_t seed, const Planted& planted, Findings& findings) try {
  return load(planted);
} catch (const InputError& error) {
  findings.failures.push_back({seed, "a model that loads", error.what(), modelText(planted)});
  return std::nullopt;
}

}  // namespace

Findings examineAttack(std::uint64_t seed, const Campaign& campaign, const Range& range) {
  static const std::vector<Method> all = methods();
  const Planted planted = plantAttack(seed, range);
  Findings findings{{{"pairs", 1}, {"pairs that end in " + planted.ending, 1}}, {}, {}};
  const std::optional<Model> model = loadOrFail(seed, planted, findings);
  if (!model) return findings;
  ++findings.counts[fmt::format("pairs in the class {}", toString(model->theory.theoryClass))];
  Random random(seed);
  for (const Method& method : all) {
    if (!random.percent(method.share)) continue;
    const CheckOptions options = optionsFor(method, *model, campaign);
    const Result result = checkQuery(*model, 0, options);
    ++findings.counts["queries"];
    if (isWrong(result, *model)) {
      findings.failures.push_back(shrunk(seed, planted, options, result, campaign));
      return findings;
    }
    if (result.verdict == Verdict::Attack) {
      ++findings.counts["attacks by " + result.method];
      continue;
    }
    ++findings.counts[fmt::format("{} in {}", timedOut(result) ? "timeouts" : "other unknowns",
                                  planted.family->name)];
    findings.unknowns.push_back(
        fmt::format("seed {}, {}, {}: {}", seed, planted.family->name, method.name, result.reason));
    if (timedOut(result)) break;  // The other methods would mostly take as long.
  }
  ++findings.counts[findings.unknowns.empty() ? "pairs found by every method" : "pairs with an unknown"];
  findings.unknowns.resize(std::min<std::size_t>(findings.unknowns.size(), 1));
  return findings;
}

Findings examineFrames(std::uint64_t seed, const Campaign& campaign, const Range& range) {
  Planted planted = drawFrames(seed, range);
  Findings findings{{{"pairs", 1}}, {}, {}};
  const std::optional<Model> model = loadOrFail(seed, planted, findings);
  if (!model) return findings;
  // The solver decides static_equiv, and saturation decides obs_equiv of two frames.
  const Method method = Random(seed).percent(3)
                            ? Method{"static_equiv", 100, QueryKind::StaticEquiv, {}, false}
                            : Method{"saturation", 100, QueryKind::ObsEquiv, {&Reductions::eagerFirst}};
  const CheckOptions options = optionsFor(method, *model, campaign);
  const Result result = checkQuery(*model, 0, options);
  const auto frame = [&](const Proc& side) {
    return frameOf(planted.algebra, side).value_or(Substitution{});
  };
  planted.attack.test =
      findTest(planted.algebra, frame(planted.left), frame(planted.right), enumerationEffort);
  const bool separated = separates(planted);
  ++findings.counts[fmt::format("frames: {}, {} test separates", toString(result.verdict),
                                separated ? "a" : "no")];
  if (isWrong(result, *model) && (separated || result.verdict == Verdict::Unknown)) {
    findings.failures.push_back(shrunk(seed, planted, options, result, campaign));
  } else if (result.verdict == Verdict::Unknown) {
    findings.unknowns.push_back(fmt::format("seed {}, {}: {}", seed, planted.family->name, result.reason));
  }
  return findings;
}

}  // namespace pibisim::planted
