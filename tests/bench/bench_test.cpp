// The comparison's arithmetic, and `pibisim bench` as a user runs it.
#include <catch2/catch.hpp>

#include "bench/comparison.hpp"
#include "bench/page.hpp"
#include "bench/run_log.hpp"
#include "bench/task.hpp"
#include "shell.hpp"
#include "smt/faulty_solver.hpp"
#include "support/decode.hpp"
#include "support/source.hpp"

using namespace pibisim;
using namespace pibisim::bench;
using namespace pibisim::test;
using Catch::Contains;

namespace {

const std::string sample = "tests/bench/data/results-format-1.jsonl";
const std::string model =
    "free c, a. fun senc/2. reduc sdec(senc(x,y),y) -> x.\n"
    "query obs_equiv(new k; out(c,senc(a,k)); out(c,k), new k; new l; out(c,senc(a,k)); out(c,l)).\n";

// A folder with a model, a dumped query and saved results.
struct Bench : ScratchFolder {
  Bench() {
    write("model.apc", model);
    write("query.smt2", readFile("tests/smt/data/dump-format-1.smt2"));
    write("sample", readFile(sample));
  }
  ShellResult operator()(const std::string& arguments) const {
    return shell(*this, "pibisim bench " + arguments);
  }
};

}  // namespace

TEST_CASE("format 1 of the results gives medians, PAR-2 and ratios") {
  const Comparison comparison = compare(readRuns(sample), {});
  REQUIRE(comparison.scores.size() == 3);
  const Score& old = comparison.scores[0];
  CHECK(old.solved == 2);
  CHECK(old.par2 == Approx(4));
  CHECK(old.solverSeconds.median == Approx(7));
  CHECK(old.solverSeconds.least == Approx(6));
  CHECK(old.solverSeconds.most == Approx(8));
  const Score& fresh = comparison.scores[1];
  CHECK(fresh.solved == 1);
  CHECK(fresh.par2 == Approx(11.5));
  CHECK(fresh.ratio.value_or(0) == Approx(2));
  CHECK(comparison.scores[2].baseline == 2);
  CHECK(comparison.disagreements.empty());
}

TEST_CASE("only a slowdown past the threshold, against a like build, fails") {
  const Bench bench;
  CHECK(bench("--results sample --max-slowdown 2.1").status == 0);
  CHECK(bench("--results sample --max-slowdown 1.1 --baseline new").status == 0);
  const ShellResult slow = bench("--results sample --max-slowdown 1.9");
  CHECK(slow.status == 1);
  CHECK_THAT(slow.out, Contains("new takes 2.00 times as long as old"));
  CHECK(bench("--results sample --baseline none").status == 2);
}

TEST_CASE("names stay text in the page and in CSV") {
  const std::vector<Run> runs = readRuns(sample);
  CHECK_THAT(toHtml(compare(runs, {})), !Contains("<web>") && Contains("<polyline") && Contains("diagonal"));
  CHECK_THAT(toCsv(runs), Contains("format,solver,spec,") && Contains(R"(1,"'=<web>,""1""","smtlib:node)"));
}

TEST_CASE("a file that holds no results is refused and left alone") {
  const Bench bench;
  const std::string text = GENERATE("my notes", "{\"format\":2}\n", "{\"format\":1}\n", "[]\n");
  bench.write("results", text);
  const ShellResult refused = bench("query.smt2 --results results");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.errors, Contains("results:1:1"));
  CHECK(bench.read("results") == text);
}

TEST_CASE("a run that was cut short resumes") {
  const Bench bench;
  REQUIRE(bench("query.smt2 --results results --repetitions 2").status == 0);
  const std::string whole = bench.read("results");
  bench.write("results", whole.substr(0, whole.size() - 20));
  REQUIRE(bench("query.smt2 --results results --repetitions 3").status == 0);
  CHECK(readRuns(bench / "results").size() == 3);
  CHECK(bench.read("results").starts_with(whole.substr(0, whole.find('\n'))));
  CHECK(bench("query.smt2 --results results --timeout 5").status == 2);
}

TEST_CASE("saved results are not mixed with those of a changed model or solver") {
  const Bench bench;
  const std::string arguments = "model.apc --results results --repetitions 1 --solver ";
  REQUIRE(bench(arguments + "mine=z3").status == 0);
  CHECK_THAT(bench(arguments + "'mine=smtlib:z3 -in'").errors, Contains("already stands for"));
  bench.write("model.apc", "free b.\n" + model);
  CHECK_THAT(bench(arguments + "mine=z3").errors, Contains("has changed"));
}

TEST_CASE("real solvers agree on a model and on its dumped queries") {
  const Bench bench;
  REQUIRE(shell(bench, "pibisim check model.apc --presolve off --dump-smt dump").status == 1);
  const std::string solvers = "--solver z3 --solver 'smtlib:z3 -in' --solver 'smtlib:cvc5 --incremental'";
  CHECK(bench("model.apc dump --repetitions 1 --results results " + solvers).status == 0);
  const std::vector<Run> runs = readRuns(bench / "results");
  REQUIRE(runs.size() == 3 * (1 + benchmarkFiles(bench / "dump").size()));
  for (const Run& run : runs) {
    CHECK(run.measurement.answer == (run.task == "model.apc:1" ? "attack" : run.expected));
    CHECK(run.measurement.queries > 0);
  }
  CHECK(runs[0].measurement.peakBytes > 0);
  CHECK_THAT(runs.back().solver.version, Contains("cvc5"));
}

TEST_CASE("solvers that lie, crash or hang are reported") {
  const Bench bench;
  const std::string task = GENERATE("model.apc", "query.smt2");
  const auto measure = [&](const std::string& fault, const std::string& more) {
    return bench(task + " --repetitions 1 --solver 'bad=" + faultySolver(fault) + "' " + more);
  };
  const ShellResult lie = measure("lie", "--solver z3");
  CHECK(lie.status == 1);
  CHECK_THAT(lie.out, Contains("Disagreements (1)"));
  const ShellResult crash = measure("crash", "--solver z3");
  CHECK(crash.status == 3);
  CHECK_THAT(crash.out, Contains("out of luck"));
  CHECK_THAT(measure("hang", "--timeout 0.3 --results results").out, Contains("0/1"));
  // A replay first waits for the solver to start, which this one never shows.
  const Outcome expected = task == "model.apc" ? Outcome::Timeout : Outcome::Error;
  CHECK(readRuns(bench / "results").at(0).measurement.outcome == expected);
}

TEST_CASE("the families hold with one session, and the race reads a peer's verdicts") {
  const ScratchFolder folder;
  const std::string scripts = "'" + std::filesystem::absolute("bench").string() + "'/";
  REQUIRE(shell(folder, scripts + "families.py models --sessions 1").status == 0);
  const auto race = [&](const std::string& verdict) {
    folder.write("peer", "#!/bin/sh\necho run >>runs\necho 'Result query 1: The two processes are " +
                             verdict + ". Verification complete.'\n");
    return shell(folder, "chmod +x peer; " + scripts +
                             "race.py models --pibisim pibisim --peer ./peer --peer-runs saved.json");
  };
  const ShellResult agreeing = race("trace equivalent");
  CHECK(agreeing.status == 0);
  CHECK_THAT(agreeing.out, Contains("0 disagreements in the 10 of 10 models"));
  const std::string firstRuns = folder.read("runs");
  CHECK(race("trace equivalent").status == 0);
  CHECK(folder.read("runs") == firstRuns);
  const ShellResult differing = race("not trace equivalent");
  CHECK(differing.status == 1);
  CHECK_THAT(differing.out, Contains("10 disagreements"));
}
