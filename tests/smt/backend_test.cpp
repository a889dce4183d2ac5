// Solvers in child processes, the ways in which they fail, and dumped queries.
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <thread>

#include "bench/task.hpp"
#include "shell.hpp"
#include "smt/asker.hpp"
#include "smt/backend.hpp"
#include "smt/faulty_solver.hpp"
#include "support/decode.hpp"

using namespace pibisim;
using namespace pibisim::test;
using Catch::Contains;
using Catch::StartsWith;

namespace {

SolverOptions optionsFor(const std::string& spec) {
  SolverOptions options;
  options.spec = spec;
  return options;
}

Answer ask(const SolverOptions& options, Limits limits = {}) {
  return Asker(encryption, options, limits).deducible({"pair(n0,n1)"}, "n0");
}

// Waits until the hanging solver has written the ids of its three processes.
std::vector<pid_t> hangingProcesses(const std::string& file) {
  std::vector<pid_t> ids(3);
  while (!(std::ifstream(file) >> ids[0] >> ids[1] >> ids[2])) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return ids;
}

bool isGone(pid_t process) { return kill(process, 0) != 0; }

// Fifteen pigeons in fourteen holes: resolution has no short refutation.
smt::Script pigeonholes() {
  constexpr int holes = 14;
  const auto sits = [](int pigeon, int hole) { return " p" + std::to_string(pigeon * holes + hole); };
  std::string text;
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    std::string somewhere;
    for (int hole = 0; hole < holes; ++hole) {
      text += "(declare-fun" + sits(pigeon, hole) + " () Bool)\n";
      somewhere += sits(pigeon, hole);
      for (int other = 0; other < pigeon; ++other) {
        text += "(assert (not (and" + sits(pigeon, hole) + sits(other, hole) + ")))\n";
      }
    }
    text += "(assert (or" + somewhere + "))\n";
  }
  return {false, text};
}

}  // namespace

TEST_CASE("a command is split as a shell would, and nothing is expanded") {
  using Words = std::vector<std::string>;
  CHECK(splitCommand("  z3   -in ") == Words{"z3", "-in"});
  CHECK(splitCommand(R"('my solver' a\ b "c \"d\" \e" '')") == Words{"my solver", "a b", R"(c "d" \e)", ""});
  CHECK(splitCommand("z3;ls $HOME *") == Words{"z3;ls", "$HOME", "*"});
  CHECK_THROWS_AS(splitCommand("z3 'open"), InputError);
}

TEST_CASE("a bad spec is refused before any work") {
  for (const char* spec : {"cvc5", "", "smtlib:", "smtlib:no-such-solver -in", "smtlib:tests/smt"}) {
    CHECK_THROWS_AS(probeSolver(optionsFor(spec)), InputError);
  }
  CHECK_THROWS_WITH(ask(optionsFor("smtlib:no-such-solver")), Contains("'no-such-solver' is missing"));
}

TEST_CASE("each solver gives its own version") {
  CHECK_THAT(solverVersion({}), StartsWith("Z3 "));
  CHECK_THAT(solverVersion(optionsFor("smtlib:cvc5")), StartsWith("cvc5 "));
  CHECK(solverVersion(optionsFor(faultySolver("quit"))) == "faulty 1");
}

TEST_CASE("a wrapper's path may hold spaces") {
  const ScratchFolder folder;
  const std::string wrapper = folder.write("my z3", "#!/bin/sh\nexec z3 -in smtlib2_compliant=true\n");
  std::filesystem::permissions(wrapper, std::filesystem::perms::owner_all);
  CHECK(ask(optionsFor("smtlib:" + wrapper)) == Answer::Yes);
}

TEST_CASE("a solver that goes wrong gives a reason and no answer") {
  const auto [fault, reason] = GENERATE(table<std::string, std::string>({
      {"crash", "ended without an answer, with signal 6 (Aborted): out of luck"},
      {"quit", "ended without an answer, with exit status 0"},
      {"unknown", "answered unknown"},
      {"babble", "unexpected reply: sat or ?[31mnot"},
      {"flood", "unexpected reply"},
      {"error", "reported an error: (error \"constant already declared :-)\")"},
  }));
  CHECK_THROWS_WITH(ask(optionsFor(faultySolver(fault))),
                    StartsWith("the solver failed") && Contains(reason));
}

TEST_CASE("a hanging solver is ended with all that it started") {
  const ScratchFolder folder;
  SolverOptions options = optionsFor(faultySolver("hang " + folder / "ids"));
  SECTION("when it has been silent for too long") {
    options.replySeconds = 0.2;
    CHECK_THROWS_WITH(ask(options), Contains("hangs"));
  }
  SECTION("when the budget is spent") {
    std::atomic<bool> interrupt = false;
    const std::jthread user([&] {
      hangingProcesses(folder / "ids");
      interrupt = true;
    });
    CHECK_THROWS_AS(ask(options, {std::nullopt, std::nullopt, &interrupt}), OutOfBudget);
    for (const pid_t process : hangingProcesses(folder / "ids")) CHECK(isGone(process));
  }
  SECTION("when its owner is killed") {
    const pid_t owner = fork();
    if (owner == 0) {
      ChildProcess solver({"tests/smt/faulty-solver", "hang", folder / "ids"});
      solver.send("(check-sat)\n");
      while (solver.exchange(std::chrono::seconds(1))) {
      }
      _exit(0);
    }
    const std::vector<pid_t> processes = hangingProcesses(folder / "ids");
    kill(owner, SIGKILL);
    waitpid(owner, nullptr, 0);
    for (int patience = 6000; patience > 0 && !std::ranges::all_of(processes, isGone); --patience) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    CHECK(std::ranges::all_of(processes, isGone));
  }
}

TEST_CASE("the budget stops a hard query, and the solver goes on to the next") {
  const auto backend = smt::makeBackend(optionsFor(GENERATE("z3", "smtlib:z3 -in")));
  CHECK_THROWS_AS(backend->check(pigeonholes(), Budget({0.2, std::nullopt, nullptr})), OutOfBudget);
  CHECK(backend->check(smt::Script{false, "(assert false)\n"}, Budget()) == smt::Status::Unsat);
  CHECK_THROWS_WITH(backend->check(smt::Script{false, "(assert x)\n"}, Budget()), Contains("error"));
  CHECK(backend->check(smt::Script{false, "(assert true)\n"}, Budget()) == smt::Status::Sat);
}

TEST_CASE("each distinct query is dumped as a file that solvers read") {
  const ScratchFolder folder;
  SolverOptions options;
  options.dumpFolder = folder / "new/folder";
  for (int run = 0; run < 2; ++run) {
    Asker asker("fun and/2. fun not'/1. reduc assert(and(x,y)) -> x.", options);
    CHECK(asker.deducible({"and(n0,n1)"}, "n0") == Answer::Yes);
    CHECK(asker.deducible({"not'(and(n0,n1))"}, "n0") == Answer::No);
  }
  const std::vector<std::string> files = bench::benchmarkFiles(options.dumpFolder);
  REQUIRE(files.size() == 2);
  for (const std::string& file : files) {
    const std::string status(toString(smt::parseFileText(file, readFile(file)).status));
    CHECK(shell(folder, "z3 '" + file + "'").out == status + '\n');
    CHECK(shell(folder, "cvc5 --strict-parsing '" + file + "'").out == status + '\n');
  }
}

TEST_CASE("format 1 of a dump is read, and nothing but a problem is replayed") {
  const std::string sample = readFile("tests/smt/data/dump-format-1.smt2");
  const smt::DumpedQuery query = smt::parseFileText("sample", sample);
  CHECK(smt::toFileText(query) == sample);
  CHECK(smt::makeBackend({})->check(query.script, Budget()) == query.status);
  for (const char* text : {"", "(assert true)\n", "(assert true) (exit)\n(check-sat)\n",
                           "(set-option :regular-output-channel \"x\")\n(check-sat)\n",
                           "(set-info :source |pibisim side condition, dump format 2|)\n(check-sat)\n"}) {
    CHECK_THROWS_AS(smt::parseFileText("bad", text), InputError);
  }
}
