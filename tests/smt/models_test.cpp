// Whole models with presolving off, so that the solver decides every side condition.
#include <catch2/catch.hpp>

#include "bench/task.hpp"
#include "check/check.hpp"
#include "frontend/load.hpp"
#include "smt/faulty_solver.hpp"

using namespace pibisim;

namespace {

void checkFolder(const std::string& folder, const std::string& spec) {
  const std::string marker = "// expect: ";
  CheckOptions options;
  options.presolve = false;
  options.solver.spec = spec;
  options.solver.replySeconds = 600;
  std::uint64_t solverQueries = 0;
  for (const std::string& file : bench::benchmarkFiles(folder)) {
    const Model model = loadModel(file);
    const std::string& text = model.sources[0].text;
    std::size_t place = 0;
    for (std::size_t query = 0; query < model.queries.size(); ++query) {
      const Result result = checkQuery(model, query, options);
      CAPTURE(spec, file, query, result.reason);
      place = text.find(marker, place);
      REQUIRE(place != std::string::npos);
      place += marker.size();
      const std::string expected = text.substr(place, text.find_first_of(" \n", place) - place);
      if (expected == "any") {
        CHECK_FALSE(result.reason.starts_with("the solver"));
      } else {
        CHECK(toString(result.verdict) == expected);
      }
      solverQueries += result.stats.solverQueries;
    }
  }
  CHECK(solverQueries > 0);
}

}  // namespace

TEST_CASE("every solver gives the expected verdicts on the semantics") {
  checkFolder("models/semantics", GENERATE("z3", "smtlib:z3 -in", "smtlib:cvc5 --incremental"));
}

TEST_CASE("the solver suite has the expected verdicts") { checkFolder("bench/solvers", "z3"); }

TEST_CASE("an attack that a faulty solver does not confirm is no verdict") {
  const Model model = loadModelText(
      "hash.apc",
      "free c. fun h/1. query obs_equiv(new n; out(c,n); out(c,h(n)), new n; out(c,n); out(c,c)).");
  CheckOptions options;
  options.presolve = GENERATE(true, false);
  options.solver.spec = test::faultySolver(GENERATE("lie", "crash", "unknown", "error"));
  const Result result = checkQuery(model, 0, options);
  CHECK(result.verdict == Verdict::Unknown);
  CHECK_THAT(result.reason, Catch::StartsWith("the solver"));
}
