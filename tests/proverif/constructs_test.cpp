// Barriers, restrictions, numbers, templates, settings and `query secret`, each pinned by verdicts.
#include "proverif/verdicts.hpp"

namespace pibisim::pv_test {
namespace {

using Catch::Contains;

std::string whyUnknown(const std::string& text) {
  const Result result = checkQuery(loadModelText("test.pv", prelude + text), 0, {});
  return result.verdict == Verdict::Unknown ? result.reason : "it is decided";
}

TEST_CASE("a barrier waits for every tag, and for lower barriers") {
  const auto vote = [](const std::string& barrier) {
    return "let V(id: bitstring, v: bitstring) = out(c, h(id)); " + barrier +
           " out(c, v). process V(a, choice[a, b]) | V(b, choice[b, a])";
  };
  CHECK(holds(vote("sync 1;")));
  CHECK(holds(vote("sync 1 [t];")));
  CHECK(breaks(vote("")));
  CHECK(same("(sync 1; out(c, a)) | out(c, b); sync 1", "out(c, b); out(c, a)"));
  CHECK(same("(sync 2; out(c, a)) | if a = b then sync 1", "0"));
  CHECK(same("(sync 1; out(c, a)) | if a = a then sync 1 else sync 1", "0"));
  CHECK(same("(sync 1; out(c, a)) | if a = a then sync 1 [t] else sync 1 [t]", "out(c, a)"));
  const std::string wait = "let W = sync 1 [t]; out(c, a).";
  CHECK(same("if a = a then W else W", "0", wait));
  CHECK(same("if a = a then W [sync: no tag prefix] else sync 1 [t]", "out(c, a)", wait));
  CHECK(same("if a = a then W [sync: tag prefix p] else sync 1 [p_t]", "out(c, a)", wait));
}

TEST_CASE("the common restrictions stop a thread at the event that would break them") {
  const std::string types = GENERATE("", "set ignoreTypes = false. ");
  const auto under = [&](const std::string& restriction, const std::string& process) {
    return types + "event e(bitstring). event f(bitstring, bitstring). restriction x, y, z: bitstring; " +
           restriction + ". process " + process + "; out(c, choice[a, b])";
  };
  const auto separates = [&](const std::string& restriction, const std::string& allowed,
                             const std::string& stopped) {
    INFO(restriction);
    CHECK(breaks(under(restriction, allowed)));
    CHECK(holds(under(restriction, stopped)));
  };
  separates("event(e(x)) && event(e(y)) ==> x = y", "event e(a); event e(a)", "event e(a); event e(b)");
  separates("event(f(x, y)) && event(f(x, z)) ==> y = z", "event f(a, a); event f(b, b)",
            "event f(a, a); event f(a, b)");
  separates("event(e(x)) && event(f(y, z)) ==> x = z", "event f(b, a); event e(a)",
            "event f(a, b); event e(a)");
  separates("event(e(x)) && event(f(x, y)) ==> false", "event e(a); event f(b, a)",
            "event e(a); event f(a, b)");
  separates("event(f(x, y)) ==> x = y", "in(c, m: bitstring); event f(m, a)",
            "new n: bitstring; in(c, m: bitstring); event f(m, n)");
  separates("event(e((x, y))) && x <> y ==> y = a", "event e((b, b)); event e(d)", "event e((a, b))");
  separates("event(e(a))", "event e(b)", "event e(a)");
  separates("event(e(x)) ==> event(f(x, y)) || x = d", "event f(a, b); event e(a); event e(d)",
            "event f(b, a); event e(a)");
  CHECK(
      holds("restriction x, y: bitstring; event(o(x)) && event(o(y)) ==> x = y. event o(bitstring)."
            "process new n: bitstring; !new m: bitstring; event o(m); out(c, choice[n, m])"));
}

TEST_CASE("an attack that may break a restriction, or rests on one, is not reported") {
  const std::string other =
      "event e(bitstring). restriction x: bitstring; event(e(x)) && attacker(x) ==> false. process ";
  CHECK_THAT(whyUnknown(other + "event e(a); out(c, choice[a, b])"),
             Contains("may break the restriction on line"));
  CHECK(breaks(other + "out(c, choice[a, b]); event e(a)"));
  CHECK(holds(other + "event e(a); out(c, enc(choice[a, b], k))"));
  CHECK_THAT(whyUnknown("restriction attacker(d). process out(c, choice[a, b])"), Contains("may break"));
  const std::string never = "event e(bitstring). restriction event(e(a)). ";
  CHECK_THAT(whyUnknown(never + "process event e(choice[a, b]); out(c, choice[a, b])"),
             Contains("may break"));
  CHECK(holds(never + "process let x = choice[a, b] in event e(x); out(c, a)"));
  CHECK_THAT(whyUnknown(never + "equivalence (event e(a); out(c, a)) (out(c, a))"),
             Contains("stops a thread"));
}

TEST_CASE("natural numbers") {
  CHECK(gives("1 + 2 - 1", "2"));
  CHECK(gives("1 - 2", "fail"));
  CHECK(gives("let n + 2 = 5 in n", "3"));
  CHECK(gives("let 1 + n = 0 in n", "fail"));
  CHECK(gives("let 2 = 2 in a else b", "a"));
  CHECK(takes("2 > 1 && 1 >= 1 && 1 < 2 && 1 <= 1", "then"));
  CHECK(takes("1 > 1 || 0 >= 1 || 1 < 1 || 2 <= 1", "else"));
  CHECK(gives("let n = 3 - 1 in (n > 1, n > 2, is_nat(n))", "(true, false, true)"));
  CHECK(gives("let (n: nat, =a) = (b, a) in is_nat(n + 1)", "false"));
  CHECK(gives("let (n: nat, =a) = (b, a) in n + 1 > 0", "fail"));
  CHECK(breaks("process in(c, n: nat); if n > 2 then out(c, choice[a, b])"));
  CHECK(breaks("process in(c, n: nat); out(c, choice[n + 1, n + 2])"));
  const std::string junk =
      "process in(c, n: nat); let m + 1 = n in 0 else if n <> 0 then out(c, choice[a, b])";
  CHECK(breaks(junk));
  CHECK_FALSE(breaks("set ignoreTypes = false. " + junk));
}

TEST_CASE("each expansion of a def has its own local names") {
  const std::string twice = R"(
    def Box(T, put, take) {
      type unit. fun hide(T): T [private]. reduc forall x: T; take(hide(x)) = x.
      letfun put(x: T) = hide(x).
    }
    def Nested(put, take) { expand Box(bitstring, put, take). }
    expand Box(bitstring, put1, take1). expand Nested(put2, take2). const hide: key.)";
  CHECK(gives("take1(put1(a))", "a", twice));
  CHECK(gives("take2(put1(a))", "fail", twice));
  CHECK(gives("take2(put2(a))", "a", "set ignoreTypes = false." + twice));
  CHECK(gives("f(b)", "(b, a)",
              "def D(f, y) { letfun f(x: bitstring) = (x, y). } const x: key. expand D(f, a)."));
}

TEST_CASE("a passive attacker overhears threads, and sends nothing") {
  const std::string passive = "set attacker = passive. ";
  CHECK(holds(passive + "process in(c, x: bitstring); out(c, choice[a, b])"));
  CHECK(breaks(passive + "process out(c, a) | in(c, x: bitstring); out(c, choice[a, b])"));
  CHECK(breaks(passive + "process out(c, choice[a, b])"));
  CHECK(breaks(passive + "free s: bitstring [private]. noninterf s. process out(c, h(s))"));
}

TEST_CASE("real or random") {
  const std::string query = "query secret s [real_or_random]. ";
  CHECK(holds(query + "process new s: bitstring; out(c, enc(s, k))"));
  CHECK(breaks(query + "process new s: bitstring; out(c, h(s))"));
  CHECK(breaks(query + "process in(c, (s: bitstring, =a))"));
  CHECK(breaks(query + "let P(s: bitstring) = 0. process new n: bitstring; !P(n)"));
  const std::string derived = " [real_or_random]. process new n: bitstring; let s = h(n) in 0";
  CHECK(holds("query secret s" + derived));
  CHECK(breaks("query secret s public_vars n" + derived));
  const std::string stopped = "process new s: bitstring; event e; out(c, s)";
  CHECK(holds(query + "event e. restriction event(e) for { secret s [real_or_random] }. " + stopped));
  CHECK_THAT(whyUnknown(query + "event e. restriction event(e). " + stopped), Contains("may break"));
}

TEST_CASE("rare forms of the grammar") {
  CHECK(gives("let true = (a = b) in true", "false"));
  CHECK(same("00 | R [x > f, y < g] { out(c, a) }; event e(a)[]; out(c, b)", "out(c, a); out(c, b)",
             "event e(bitstring)."));
  CHECK(gives("g(h(a))", "a", "reduc forall x: bitstring; y <- h(x); (g(y) = x). equation a <> b."));
  CHECK(holds("let Unused = out(c, choice[a, b]). process out(c, a)"));
  const std::string secret = "free s: bitstring [private]. noninterf ";
  CHECK(holds(secret + "s among (a, b), s. process if s = d then out(c, a)"));
  CHECK(breaks(secret + "x: key; s. process if s = d then out(c, a)"));
  CHECK(breaks(R"(
    type u [size = big, tags = {x, y}]. fun f(u): u [projection, uniform]. set color = false.
    pred p(bitstring, any_type) [block]. pred q. clauses forall x: bitstring; q -> p(x, x); q. elimtrue q.
    proba r(time^2 * length). letproba s(x: time) = 0.5 * #n + optim-if is-cst(x) then 1 else |u|^-1.
    proof { crypto "a \" b"; set x = y; insert 3 "new k: key" }
    implementation type u = 128 [pred = "p"]; fun f = "f"; const a = "a".
    let Unused = let x, y: bitstring suchthat p(x, y) in in(c, diff[z: key, _: key]); if q then 0.
    process out(c, choice[a, b]))"));
}

TEST_CASE("a parameter of a 'def' does not rename a barrier's tag") {
  CHECK(breaks(R"(def D(R, t) { let R = sync 1 [t]; out(c, choice[a, b]). } expand D(P, t1). expand D(Q, t2).
    process in(c, x: bitstring); if x = a then P [sync: no tag prefix] else Q [sync: no tag prefix])"));
}

TEST_CASE("a choice that is never called does not hide a secret's query") {
  CHECK(
      breaks("query secret s [real_or_random]. let Unused = out(c, choice[a, b]). process new s: bitstring; "
             "out(c, s)"));
}

TEST_CASE("no attack sends a name in place of a typed number") {
  CHECK_THAT(
      whyUnknown(
          R"(set ignoreTypes = false. fun wrap(nat): bitstring. reduc forall n: nat; unwrap(wrap(n)) = n.
    process in(c, m: bitstring); if is_nat(unwrap(m)) then 0 else out(c, choice[a, b]))"),
      Contains("a name of type nat"));
}

TEST_CASE("what ProVerif refuses and could be misread is refused") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"query secret s public_vars a [real_or_random]. process new s: bitstring; 0",
       "binds no variable or name 'a'"},
      {"fun count(bitstring): nat. process out(c, choice[a, b])", "cannot have the type 'nat'"},
      {"event e. table r(bitstring). process get r(y) suchthat (event e; true) in out(c, choice[a, b])",
       "'event'"},
  }));
  CHECK_THROWS_WITH(loadModelText("test.pv", prelude + text), Contains(message));
}

TEST_CASE("noninterf warns that it leaves out values with private functions") {
  const Model model = loadModelText("test.pv", R"(free c: channel. free s: bitstring [private].
    fun hidden(bitstring): bitstring [private]. noninterf s. process if s = hidden(s) then out(c, s))");
  CHECK(std::ranges::any_of(model.remarks, [](const Diagnostic& remark) {
    return remark.hint.find("'hidden'") != std::string::npos;
  }));
}

}  // namespace
}  // namespace pibisim::pv_test
