// The work that the lockstep test takes, in units of effort, and where it gives up.
#include <atomic>
#include <catch2/catch.hpp>
#include <thread>

#include "lockstep/queries.hpp"

namespace pibisim {
namespace {

const char* const encryption = R"(
  free c, a, b. free k [private].
  fun h/1. fun f/2. fun senc/2.
  reduc sdec(senc(x,y),y) -> x.
)";

std::string numbered(const std::string& before, const std::string& after, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text.append(before).append(std::to_string(i)).append(after);
  return text;
}

TEST_CASE("too little effort gives no answer, and the same effort the same answer") {
  const Model model = loadModel("models/privacy/bac_readers_fixed.apc");
  std::uint64_t enough = 1;
  while (enough < ampleEffort && tryLockstep(model, enough) == LockstepOutcome::TooCostly) enough *= 2;
  CHECK(enough > 1);
  CHECK(enough <= 16384);
  CHECK(tryLockstep(model, enough) == LockstepOutcome::Proved);
  CHECK(tryLockstep(model, enough / 2) == LockstepOutcome::TooCostly);
  CHECK(tryLockstep(model, ampleEffort) == LockstepOutcome::Proved);
}

TEST_CASE("an exhausted budget is reported, not taken for an answer") {
  const Model model = loadModel("models/privacy/bac_readers_fixed.apc");
  const std::atomic<bool> interrupt = true;
  const Budget budget({.seconds = {}, .bytes = {}, .interrupt = &interrupt});
  while (!budget.stopped()) std::this_thread::yield();
  CHECK_THROWS_AS(proveLockstep(model, model.queries[0], budget), OutOfBudget);
}

TEST_CASE("copies cost little") {
  const std::string declarations =
      encryption + numbered("free c", ".", 100) +
      "let Role(e,v) = in(e,x); let (=a,y) = sdec(x,k) in 0 else new r; out(e,senc((v,x,r),k)).";
  CHECK(tryLockstep(nativePair(declarations, "!^10000 Role(c,a)", "!^10000 Role(c,b)"), 1000) ==
        LockstepOutcome::Proved);
  CHECK(tryLockstep(nativePair(declarations, numbered("Role(c", ",a) | ", 100) + "0",
                               numbered("Role(c", ",b) | ", 100) + "0"),
                    5000) == LockstepOutcome::Proved);
}

TEST_CASE("shared subterms are not unfolded") {
  for (const std::string doubling : {"f(x,x)", "(x,x)"}) {
    const std::string start = "in(c,x);" + numbered("let x = " + doubling + " in /*", "*/", 60);
    CHECK(tryLockstep(nativePair(encryption, start + "out(c,senc((x,a),k))", start + "out(c,senc((x,b),k))"),
                      20000) == LockstepOutcome::Proved);
    CHECK(tryLockstep(nativePair(encryption, start + "out(c,(x,a))", start + "out(c,(x,b))"), 20000) ==
          LockstepOutcome::Failed);
  }
}

TEST_CASE("the cases of a chain of tests do not multiply") {
  const std::string chain = "in(c,x);" + numbered("let (y", ",x) = x in ", 40);
  CHECK(tryLockstep(nativePair(encryption, chain + "out(c,senc(a,k))", chain + "out(c,senc(b,k))"), 20000) ==
        LockstepOutcome::Proved);
}

TEST_CASE("nor do those of parallel threads") {
  const std::string threads = "in(c,x); (" + numbered("(if x = e", " then out(c,x) else in(c,y)) | ", 40);
  CHECK(tryLockstep(nativePair(encryption + numbered("free e", ".", 40), threads + "out(c,senc(a,k)))",
                               threads + "out(c,senc(b,k)))"),
                    20000) == LockstepOutcome::Proved);
}

TEST_CASE("theories without finite variants are declined at once") {
  for (const std::string theory : {"xor", "commuting_encryption", "lists"}) {
    CAPTURE(theory);
    const Model model = nativePair("import " + theory + ". free c.", "out(c,c)", "out(c,c)");
    CHECK(tryLockstep(model, 0) == LockstepOutcome::Failed);
  }
}

TEST_CASE("deducibility is no question for it") {
  const Model model = loadModelText("secret.apc", "query deducible(new n; {n/x}, n).");
  CHECK(tryLockstep(model) == LockstepOutcome::Failed);
}

}  // namespace
}  // namespace pibisim
