// The checker's own semantics against truth from elsewhere, with no verdict of the engine's in its way.
// PIBISIM_SEEDS=FIRST-LAST runs other seeds, and prints what came of them.
#include <catch2/catch.hpp>
#include <iostream>

#include "bench/task.hpp"
#include "certificate/defence.hpp"
#include "certificate/saturated_clauses.hpp"
#include "check/check.hpp"
#include "frontend/load.hpp"
#include "planted/model_text.hpp"
#include "planted/planter.hpp"
#include "property/generator.hpp"
#include "property/trial.hpp"
#include "support/deep_stack.hpp"

using namespace pibisim;
using proof::ProofKind;

namespace {

constexpr std::uint64_t effortForOnePair = 20 * effortPerMillisecond;

using Tally = std::map<std::string, std::uint64_t>;

Tally forEachSeed(std::uint64_t count, const std::function<void(std::uint64_t, Tally&)>& examine) {
  const char* range = std::getenv("PIBISIM_SEEDS");
  const std::string text = range != nullptr ? range : "1-" + std::to_string(count);
  Tally tally;
  runOnDeepStacks(1, [&](std::size_t) {
    for (auto seed = std::stoull(text); seed <= std::stoull(text.substr(text.find('-') + 1)); ++seed)
      examine(seed, tally);
  });
  if (range == nullptr) return tally;
  for (const auto& [event, times] : tally) std::cout << times << '\t' << event << '\n';
  return tally;
}

// "proved", "refuted", or why neither. A lockstep attempt is taken over even if the engine's failed.
std::string tryToProve(const Model& model, QueryKind query, ProofKind kind) {
  const Budget budget;
  const proof::Goal goal{model, model.queries[0], query, model.semantics};
  proof::Allowance allowance(effortForOnePair, budget);
  try {
    if (kind == ProofKind::Lockstep) {
      LockstepChoices choices;
      proveLockstep(model, goal.query, allowance.budget(), &choices);
      proof::saturateUnder(choices, goal, allowance);
    } else if (kind == ProofKind::Frames) {
      SolverStats stats;
      proof::checkProof(goal, {kind}, {}, stats, allowance);
    } else if (!proof::findDefence(goal, kind, allowance)) {
      return "refuted";
    }
    return "proved";
  } catch (const proof::Rejected&) {
    return "refuted";
  } catch (const Undecided& why) {
    return why.what();
  }
}

Result engineResult(const Model& model, QueryKind kind, Certify certify, Reductions reductions = {},
                    std::size_t query = 0) {
  CheckOptions options;
  options.reductions = reductions;
  options.kind = kind;
  options.certify = certify;
  options.confirmAttacks = false;
  options.depth = property::depthFor(model.theory.theoryClass);
  options.limits.seconds = 1;
  return checkQuery(model, query, options);
}

Reductions lazyWith(bool lockstep) {
  Reductions reductions;
  reductions.eagerFirst = false;
  reductions.lockstep = lockstep;
  return reductions;
}

// Visits the queries of the models in these folders that have this verdict in their comments.
void forEachExpected(std::string_view verdict, std::initializer_list<const char*> folders,
                     const std::function<void(const Model&, std::size_t)>& visit) {
  constexpr std::string_view marker = "// expect: ";
  for (const char* folder : folders) {
    for (const std::string& file : bench::benchmarkFiles(folder)) {
      const Model model = loadModel(file);
      std::string_view rest = model.sources[0].text;
      for (std::size_t query = 0; query < model.queries.size(); ++query) {
        CAPTURE(file, query);
        REQUIRE(rest.find(marker) != std::string_view::npos);
        rest.remove_prefix(rest.find(marker) + marker.size());
        if (rest.substr(0, rest.find_first_of(" \n")) == verdict) visit(model, query);
      }
    }
  }
}

Model modelOf(const planted::Planted& pair) {
  return loadModelText(planted::fileName(pair), planted::modelText(pair));
}

}  // namespace

TEST_CASE("no planted attack has a certificate", "[planted]") {
  Tally tally = forEachSeed(250, [](std::uint64_t seed, Tally& counts) {
    const Model model = modelOf(planted::plantAttack(seed));
    CAPTURE(seed, model.sources[0].text);
    for (const auto& [kind, name] :
         {std::pair(ProofKind::Bisimulation, "bisimulation: "), std::pair(ProofKind::Traces, "traces: "),
          std::pair(ProofKind::Lockstep, "lockstep: ")}) {
      const std::string outcome = tryToProve(model, QueryKind::TraceEquiv, kind);
      CAPTURE(name);
      CHECK(outcome != "proved");
      ++counts[name + outcome];
    }
  });
  CHECK(std::min({tally["bisimulation: refuted"], tally["traces: refuted"], tally["lockstep: refuted"]}) >
        100);
}

TEST_CASE("the checker and the engine agree on generated pairs", "[pairs]") {
  Tally tally = forEachSeed(100, [](std::uint64_t seed, Tally& counts) {
    const Model model = property::loadPair(property::generatePair(seed));
    if (model.theory.theoryClass > TheoryClass::FiniteVariant) return;
    if (const std::string outcome = tryToProve(model, QueryKind::ObsEquiv, ProofKind::Lockstep);
        outcome == "proved" || outcome == "refuted") {
      CAPTURE(seed, model.sources[0].text);
      CHECK((outcome == "proved" || !proveLockstep(model, model.queries[0], Budget())));
      ++counts["lockstep: " + outcome];
    }
    for (const QueryKind kind : {QueryKind::ObsEquiv, QueryKind::TraceEquiv}) {
      const Result result = engineResult(model, kind, Certify::WithinBudget);
      CAPTURE(seed, toString(kind), model.sources[0].text, result.reason);
      CHECK_THAT(result.reason, !Catch::Contains("fails its check") && !Catch::Contains("internal"));
      if (result.verdict == Verdict::Equivalent)
        ++counts[result.certified ? "certified" : result.whyNotCertified];
      if (result.verdict != Verdict::Attack) continue;
      ++counts["attacks"];
      CHECK(tryToProve(model, kind,
                       kind == QueryKind::ObsEquiv ? ProofKind::Bisimulation : ProofKind::Traces) !=
            "proved");
      CHECK(tryToProve(model, kind, ProofKind::Lockstep) != "proved");
    }
  });
  CHECK(std::min(tally["certified"], tally["attacks"]) > 20);
}

TEST_CASE("the solver and saturation agree on generated frames", "[frames]") {
  Tally tally = forEachSeed(100, [](std::uint64_t seed, Tally& counts) {
    const Model model = modelOf(planted::drawFrames(seed));
    const Result result = engineResult(model, QueryKind::ObsEquiv, Certify::Off);
    if (result.verdict == Verdict::Unknown) return;
    const std::string outcome = tryToProve(model, QueryKind::StaticEquiv, ProofKind::Frames);
    CAPTURE(seed, model.sources[0].text);
    CHECK(outcome != (result.verdict == Verdict::Attack ? "proved" : "refuted"));
    ++counts[outcome];
  });
  CHECK(std::min(tally["proved"], tally["refuted"]) > 5);
}

// With a fault planted in the engine, this counts the wrong proofs that the checker stops.
TEST_CASE("no method's proof is certified where there is an attack", "[always]") {
  Tally tally = forEachSeed(30, [](std::uint64_t seed, Tally& counts) {
    for (const bool isPlanted : {true, false}) {
      const Model model =
          isPlanted ? modelOf(planted::plantAttack(seed)) : property::loadPair(property::generatePair(seed));
      if (model.theory.theoryClass == TheoryClass::Recursive) continue;
      for (const QueryKind kind : {QueryKind::ObsEquiv, QueryKind::TraceEquiv}) {
        std::set<Verdict> verdicts;
        for (const Reductions& reductions : {Reductions{}, lazyWith(true), lazyWith(false)}) {
          const Result result = engineResult(model, kind, Certify::Always, reductions);
          verdicts.insert(result.verdict);
          if (result.reason.starts_with("a proof was found, but it fails"))
            ++counts["proofs that fail their check"];
          if (isPlanted && result.reason.starts_with("a proof was found, but it is not"))
            ++counts["wrong proofs beyond the checker"];
          ++counts["queries"];
        }
        CAPTURE(seed, toString(kind), model.sources[0].text);
        CHECK_FALSE(
            (verdicts.contains(Verdict::Equivalent) && (isPlanted || verdicts.contains(Verdict::Attack))));
      }
    }
  });
  CHECK(tally["queries"] > 100);
}

TEST_CASE("no method's proof is certified for a model with a known attack", "[always]") {
  std::uint64_t stopped = 0;
  forEachExpected("attack", {"models/semantics", "tests/models/corrected", "tests/models/generated"},
                  [&](const Model& model, std::size_t query) {
                    for (const Reductions& reductions : {Reductions{}, lazyWith(true), lazyWith(false)}) {
                      const Result result =
                          engineResult(model, model.queries[query].kind, Certify::Always, reductions, query);
                      CHECK(result.verdict != Verdict::Equivalent);
                      stopped += result.reason.starts_with("a proof was found") ? 1 : 0;
                    }
                  });
  if (stopped > 0) std::cout << stopped << "\twrong proofs of fixed models stopped\n";
}

TEST_CASE("the proofs of the small models are certified") {
  forEachExpected("equivalent", {"models/semantics", "models/paper"},
                  [](const Model& model, std::size_t query) {
                    if (model.theory.theoryClass > TheoryClass::FiniteVariant) return;
                    CheckOptions options;
                    options.certify = Certify::Always;
                    CHECK(checkQuery(model, query, options).certified);
                  });
}
