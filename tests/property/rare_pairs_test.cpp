// Attacks that hinge on a situation that generated pairs seldom reach. They are part of the quick run, so
// that it does not depend on luck to notice a fault there.
#include <catch2/catch.hpp>

#include "check/check.hpp"
#include "frontend/load.hpp"

namespace pibisim::property {
namespace {

Verdict lazyVerdict(const std::string& text) {
  CheckOptions options;
  options.reductions.eagerFirst = false;
  options.reductions.lockstep = false;
  options.reductions.scout = false;
  options.reductions.bisimilarityFirst = false;
  return checkQuery(loadModelText("pair.apc", "free c, a, b. " + text), 0, options).verdict;
}

TEST_CASE("states that differ only in what was known at an input stay apart", "[quick]") {
  const std::string kind = GENERATE("obs_equiv", "trace_equiv");
  const std::string branches = GENERATE("Early(n,m) else Late(n,m)", "Late(n,m) else Early(n,m)");
  const std::string text =
      "let Test(x,n,m) = in(c,y); if x = n then out(c,m).\n"
      "let Early(n,m) = in(c,x); out(c,n); Test(x,n,m).\n"
      "let Late(n,m) = out(c,n); in(c,x); Test(x,n,m).\n"
      "let P(m) = new n; in(c,z); if z = a then " +
      branches +
      ".\n"
      "query " +
      kind + "(P(a), P(b)).";
  INFO(text);
  CHECK(lazyVerdict(text) == Verdict::Attack);
}

TEST_CASE("a test that only the defender's answer runs refines the input", "[quick]") {
  CHECK(lazyVerdict(
            "query obs_equiv(in(c,x); (out(c,b) + 0), in(c,x); ((if x = a then 0 else out(c,b)) + 0)).") ==
        Verdict::Attack);
}

}  // namespace
}  // namespace pibisim::property
