// Stepping through a process by commands.
#include "report/simulation.hpp"

#include <catch2/catch.hpp>

#include "frontend/load.hpp"

using namespace pibisim;
using Catch::Contains;
using Catch::StartsWith;

namespace {

struct Session {
  Model model = loadModelText("model.apc", R"(free a, b, c. free s [private].
    fun senc/2. reduc sdec(senc(x,y),y) -> x.
    let P = new k; out(c,(a,senc(s,k))); out(c,k); in(c,z); if z = s then out(c,b).
    let Q = (in(c,x); out(a,x))
          | (in(c,x); (out(b,x) + 0)).
    query obs_equiv(P,Q).)");
  Budget budget;
  Simulation simulation{model, model.queries[0], Semantics::Classic, Side::Left, budget};

  std::string run(const std::string& command) { return simulation.execute({"script", command}); }
  std::string error(const std::string& command) {
    try {
      return "no error, but " + run(command);
    } catch (const InputError& refusal) {
      const Diagnostic& found = refusal.diagnostic();
      return std::to_string(found.span.column) + ": " + found.message + " " + found.hint;
    }
  }
};

}  // namespace

TEST_CASE_METHOD(Session, "steps show their detailed label and the frame") {
  CHECK_THAT(run("out(c)"), StartsWith("1. new x1a. out(c,(a,x1a))") && Contains("x1 = (a,senc(s,k))"));
  CHECK_THAT(run("out(c,x2) // the key"), Contains("x2 = k") && Contains("line 3 waits for a message on c"));
  CHECK(run("test sdec(x1a,ax_2)") == "it gives s\n");
  CHECK(run("test x2 = a") == "false: k is not a\n");
  CHECK_THAT(run("in(c,#guess)"), Contains("a test at line 3 fails") && Contains("threads: none"));
  run("undo");
  CHECK_THAT(run("in(c, sdec(proj_2_2(x1), x2))"),
             StartsWith("3. in(c,sdec(x1a,x2))") && Contains("offers b on c"));
  CHECK(run("trace") == "1. new x1a. out(c,(a,x1a))\n2. new x2. out(c,x2)\n3. in(c,sdec(x1a,x2))\n");
  run("quit");
  CHECK(simulation.finished());
}

TEST_CASE_METHOD(Session, "of several steps with one label, the user picks one") {
  run("right");
  CHECK_THAT(error("in(c,a)"), Contains("several steps") && Contains("@2 line 5 takes it"));
  CHECK_THAT(error("in(c,a) @3"), StartsWith("9: no step has this number"));
  CHECK_THAT(run("in(c,a) @2"), Contains("@2 the choice at line 5 takes branch 2"));
  CHECK_THAT(run("tau @1"), Contains("line 5 offers a on b"));
}

TEST_CASE_METHOD(Session, "a bad command says what is wrong and where, and changes nothing") {
  const std::string before = run("show");
  CHECK_THAT(error("oot(c)"), StartsWith("1: 'oot' is no command"));
  CHECK_THAT(error("out(c"), StartsWith("6: expected ')'"));
  CHECK_THAT(error("out(c) out(c)"), StartsWith("8: expected the end"));
  CHECK_THAT(error("in(c,s)"), StartsWith("6: 's' is private"));
  CHECK_THAT(error("in(c,x1)"), StartsWith("6: 'x1' is neither"));
  CHECK_THAT(error("in(c,senc(a))"), Contains("has arity 2, not 1"));
  CHECK_THAT(error("in(c,(a,a,a))"), Contains("no tuples of 3 parts"));
  CHECK_THAT(error("in(c,#n:Key)"), Contains("no sort 'Key'"));
  CHECK_THAT(error("in(c,sdec(a,a))"), Contains("the recipe for the message fails"));
  CHECK_THAT(error("eavesdrop(c)"), Contains("classic semantics"));
  CHECK_THAT(error("undo"), Contains("no step to take back"));
  CHECK_THAT(error("test " + std::string(20000, '(')), Contains("nested deeper"));
  CHECK_THROWS_AS(run("out(a)"), StepRefused);
  CHECK(run("show") == before);
}
