// The quick run of planted attacks and enumerated tests, and tests of the tools that give their truth.
#include <catch2/catch.hpp>

#include "planted/examine.hpp"
#include "planted/model_text.hpp"
#include "planted/planter.hpp"
#include "planted/play.hpp"
#include "planted/shrink_attack.hpp"
#include "property/clean_run.hpp"

namespace pibisim::planted {
namespace {

using property::Campaign;
using property::Counts;
using property::output;
using property::parseExpr;

TEST_CASE("no method proves a pair with a planted attack, and nearly all are found", "[quick]") {
  Campaign campaign;
  campaign.examine = [](std::uint64_t seed, const Campaign& self) { return examineAttack(seed, self, {}); };
  campaign.count = 5000;
  Counts counts = countsOfCleanRun(campaign);
  CHECK(counts["pairs found by every method"] >= campaign.count * 93 / 100);
  CHECK(counts["timeouts in subterm"] <= campaign.count / 100);
  for (const char* method : {"partition refinement", "full unfolding", "lazy refinement"}) {
    CAPTURE(method);
    CHECK(counts[std::string("attacks by ") + method] >= campaign.count / 50);
  }
  for (const char* theory : {"subterm", "finite-variant", "xor", "recursive", "unoriented"}) {
    CAPTURE(theory);
    CHECK(counts[std::string("pairs in the class ") + theory] >= campaign.count / 200);
  }
}

TEST_CASE("statically equivalent frames pass the same enumerated tests", "[quick]") {
  Campaign campaign;
  campaign.examine = [](std::uint64_t seed, const Campaign& self) { return examineFrames(seed, self, {}); };
  campaign.count = 1000;
  Counts counts = countsOfCleanRun(campaign);
  CHECK(counts["frames: equivalent, no test separates"] >= campaign.count / 5);
  CHECK(counts["frames: attack, a test separates"] >= campaign.count / 3);
  CHECK(counts["frames: attack, no test separates"] <= counts["frames: attack, a test separates"] / 10);
}

// So two terms with different values are different messages.
TEST_CASE("the evaluator's values satisfy every equation of a generated theory") {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    Random random(seed);
    Planted planted;
    planted.algebra = drawTheory(random.pickWeighted(families()), Syntax::Native, random);
    const Algebra& algebra = planted.algebra;
    Play play(planted, 0, random);
    for (const Law& law : algebra.laws) {
      for (int i = 0; i < 10; ++i) {
        Substitution bound;
        const Expr instance = fillShape(law.left, bound, [&](const std::string& variable) {
          return play.drawValue(isKey({variable}), 2);
        });
        const std::optional<Expr> value = algebra.evaluate(instance);
        if (!value || value != algebra.evaluate(law.right, bound))
          FAIL(toText(instance) << " in\n" << modelText(planted));
      }
    }
    SUCCEED();
  }
}

TEST_CASE("an attack separates only if the other side has no way to follow it") {
  Random random(1);
  Planted planted;
  planted.algebra = drawTheory(families().front(), Syntax::Native, random);
  const auto sends = [](const char* message) {
    return property::restrict("n1", output({"c"}, parseExpr(message)));
  };
  const auto separated = [&](const Proc& left, const Proc& right, const char* recipe) {
    planted.left = left;
    planted.right = right;
    planted.attack = {{{Step::Kind::Receive, {"c"}, {"w"}}}, {{"w"}, parseExpr(recipe)}};
    return separates(planted);
  };
  CHECK(separated(sends("h(a,b)"), sends("h(a,n1)"), "h(a,b)"));
  CHECK(separated({}, sends("a"), "b"));
  CHECK(!separated(sends("h(a,s)"), sends("h(b,s)"), "h(a,s)"));
  CHECK(!separated(sends("n1"), sends("h(n1,a)"), "n1"));
  CHECK(
      !separated(property::choice(sends("a"), sends("b")), property::parallel(sends("b"), sends("a")), "a"));

  const Proc relayed =
      property::parallel(output({"c1"}, {"a"}), {Proc::Kind::In, {{"c1"}, {"x"}}, {sends("x")}});
  CHECK(separated(relayed, {}, "a"));
  CHECK(!separated(relayed, sends("a"), "a"));
  planted.semantics = Semantics::Private;
  CHECK(!separated(relayed, {}, "a"));
}

TEST_CASE("planted pairs use the whole language") {
  std::string all;
  unsigned overloaded = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Planted planted = plantAttack(seed);
    all += modelText(planted);
    overloaded += planted.algebra.overloads.empty() ? 0 : 1;
  }
  CHECK(overloaded >= 50);
  for (const char* construct :
       {" then 0 else ", " + ", "!^2", "phase 1", "(=", "/w1", "in(clink(", "out(ch(", "sort Key", "type key",
        "insert t", "get t", "otherwise", "= private", "= eavesdrop"}) {
    CAPTURE(construct);
    CHECK(all.find(construct) != std::string::npos);
  }
}

TEST_CASE("a shrunk pair still has its attack") {
  const Planted planted = plantAttack(1);
  const Planted small = shrinkAttack(planted, [](const Planted&) { return true; });
  CHECK(separates(small));
  CHECK(modelText(small).size() < modelText(planted).size() / 2);
}

}  // namespace
}  // namespace pibisim::planted
