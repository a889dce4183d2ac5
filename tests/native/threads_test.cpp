// Barriers and the passive attacker, in both relations and all three semantics.
#include <catch2/catch.hpp>

#include "check/check.hpp"
#include "frontend/load.hpp"

namespace pibisim {
namespace {

using Catch::Contains;

Model modelOf(const std::string& declarations, const std::string& sides) {
  return loadModelText("m.apc", "free c, a, b. " + declarations + " query obs_equiv(" + sides + ").");
}

TEST_CASE("a barrier waits for all the threads that can reach it") {
  CheckOptions options;
  options.kind = GENERATE(QueryKind::ObsEquiv, QueryKind::TraceEquiv);
  options.semantics = GENERATE(Semantics::Classic, Semantics::Private, Semantics::Eavesdrop);
  const auto verdict = [&](const std::string& sides) {
    const char* voters =
        "let V(id, v) = out(c, (id, id)); sync 1; out(c, v). let W(id, v) = out(c, (id, id)); out(c, v).";
    return checkQuery(modelOf(voters, sides), 0, options).verdict;
  };
  CHECK(verdict("V(a, a) | V(b, b), V(a, b) | V(b, a)") == Verdict::Equivalent);
  CHECK(verdict("W(a, a) | W(b, b), W(a, b) | W(b, a)") == Verdict::Attack);
  CHECK(verdict("!^2 out(c, a); sync 1; out(c, b), out(c, a); out(c, a); out(c, b); out(c, b)") ==
        Verdict::Equivalent);
  CHECK(verdict("sync 1; out(c, a) | if a = a then sync 1 else sync 1, out(c, a)") == Verdict::Equivalent);
  CHECK(verdict("sync 2; out(c, a) | if a = b then sync 1, 0") == Verdict::Equivalent);
}

TEST_CASE("barriers that cannot work are refused") {
  CHECK_THROWS_WITH(modelOf("", "!sync 1, 0"), Contains("any number of copies"));
  CHECK_THROWS_WITH(modelOf("", "sync 1; sync 1, 0"), Contains("follows this one"));
  CHECK_THROWS_WITH(modelOf("", "sync 1 | phase 1, 0"), Contains("both phases and barriers"));
  CHECK_THROWS_WITH(modelOf("", "sync 0, 0"), Contains("numbered from 1"));
}

TEST_CASE("a passive attacker sends nothing") {
  CheckOptions options;
  options.kind = GENERATE(QueryKind::ObsEquiv, QueryKind::TraceEquiv);
  const auto verdict = [&](const std::string& attacker, const std::string& sides) {
    return checkQuery(modelOf("set attacker = " + attacker + ".", sides), 0, options).verdict;
  };
  CHECK(verdict("active", "in(c, x); out(c, choice[a, b])") == Verdict::Attack);
  CHECK(verdict("passive", "in(c, x); out(c, choice[a, b])") == Verdict::Equivalent);
  CHECK(verdict("passive", "in(c, x); out(c, choice[a, b]) | out(c, a)") == Verdict::Attack);
}

}  // namespace
}  // namespace pibisim
