// The schedule, on methods that only spend effort, and on models that once starved a method.
#include <catch2/catch.hpp>
#include <latch>

#include "check/method_run.hpp"
#include "check/schedule.hpp"
#include "unfolded.hpp"

using namespace pibisim;

namespace {

bool always(QueryKind, const CheckOptions&) { return true; }

// Counts each millisecond as a state or as a pattern, so that two methods can be told apart.
template <std::uint64_t Counts::*counter>
void spend(Task& task, std::uint64_t milliseconds) {
  for (std::uint64_t i = 0; i < milliseconds; ++i) {
    ++(task.counts.*counter);
    task.budget.poll(effortPerMillisecond);
  }
}

Finding proveLate(Task& task) {
  spend<&Counts::states>(task, 9000);
  return proved("late");
}

Finding neverEnd(Task& task) {
  spend<&Counts::patterns>(task, noStepLimit);
  return {};
}

Finding giveUp(Task& task) {
  task.covered = "nothing was shown";
  return {};
}

struct Fixture : Unfolded {
  Fixture() : Unfolded("query obs_equiv(0, 0).") {}
  Task task() { return {model, program, QueryKind::ObsEquiv, options, solverStats, budget}; }
  Finding run(const std::vector<MethodInfo>& methods) { return runMethods(methods, task(), stats); }

  CheckOptions options;
  SolverStats solverStats;
  Stats stats;
};

CheckOptions searchOnly() {
  CheckOptions options;
  options.assertions = options.confirmAttacks = false;
  options.certify = Certify::Off;
  return options;
}

Result checkText(const std::string& text) {
  return checkQuery(loadModelText("test.apc", text), 0, searchOnly());
}

const std::string encryption = "free c, a, b. fun senc/2. reduc sdec(senc(x,y),y) -> x.\n";

}  // namespace

TEST_CASE_METHOD(Fixture, "a paused method resumes where it was") {
  MethodRun worker(proveLate, task());
  CHECK(worker.run(100 * effortPerMillisecond).status == Finding::Status::Paused);
  CHECK(worker.task().counts.states == 101);
  CHECK(worker.run(10000 * effortPerMillisecond).method == "late");
  CHECK(worker.task().counts.states == 9000);
}

TEST_CASE_METHOD(Fixture, "methods get effort in proportion to their shares") {
  CHECK(run({{"endless", neverEnd, always, 0, 1}, {"late", proveLate, always, 0, 3}}).method == "late");
  CHECK(stats.states == 9000);
  CHECK(static_cast<double>(stats.patterns) == Approx(3000).margin(100));
}

TEST_CASE_METHOD(Fixture, "a share that fades grows with the square root of the effort") {
  run({{"endless", neverEnd, always, 0, 1, 10}, {"late", proveLate, always, 0, 1}});
  CHECK(static_cast<double>(stats.patterns) == Approx(300).margin(20));
}

TEST_CASE_METHOD(Fixture, "a method that only looks for attacks stops with the others") {
  CHECK_THROWS_WITH(
      run({{"endless", neverEnd, always, 5, 1, 0, Workers::One, false}, {"weak", giveUp, always}}),
      "nothing was shown");
}

TEST_CASE_METHOD(Fixture, "with two jobs, two methods run side by side") {
  static std::latch both(2);
  const Method meet = [](Task&) {
    both.arrive_and_wait();
    return proved("met");
  };
  options.jobs = 2;
  CHECK(run({{"one", meet, always}, {"other", meet, always}}).method == "met");
}

TEST_CASE_METHOD(Fixture, "a later rank runs only the methods that ranks share") {
  options.rank = 1;
  CHECK_THROWS_AS(run({{"late", proveLate, always}, {"weak", giveUp, always, 0, 1, 0, Workers::EachRank}}),
                  Undecided);
  CHECK(stats.states == 0);
}

TEST_CASE("a run with one job repeats exactly") {
  const Model model = loadModel("models/privacy/bac_readers.apc");
  const Stats first = checkQuery(model, 1, searchOnly()).stats;
  const Stats second = checkQuery(model, 1, searchOnly()).stats;
  CHECK(first.stageSeconds.contains("scouts"));
  CHECK(first.states == second.states);
  CHECK(first.transitions == second.transitions);
}

TEST_CASE("a state with very many steps does not keep lockstep from its proof") {
  std::string roles = "R";
  for (int i = 1; i < 600; ++i) roles += " | R";
  const Result result = checkText(encryption + R"(let R = new k; (new m; out(c,senc((a,m),k)) |
    in(c,x); let (=a,y) = sdec(x,k) in new n; out(c,senc((y,n,choice[a,b]),k))). query obs_equiv()" +
                                  roles + ").");
  CHECK(result.verdict == Verdict::Equivalent);
}

TEST_CASE("a long chain of keys is broken") {
  std::string chain = "new k; out(c,senc(choice[a,b],k));";
  for (int i = 0; i < 500; ++i) chain += "new l; out(c,senc(k,l)); new k; out(c,senc(l,k));";
  CHECK(checkText(encryption + "query obs_equiv(" + chain + "out(c,k)).").verdict == Verdict::Attack);
}
