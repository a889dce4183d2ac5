// Each rule of precedence and failure is pinned by a verdict that the other reading would reverse.
#include "proverif/verdicts.hpp"

namespace pibisim::pv_test {
namespace {

TEST_CASE("prefixes reach past a parallel bar") {
  CHECK(same("in(c, x: bitstring); out(c, a) | out(c, b)", "in(c, x: bitstring); (out(c, a) | out(c, b))"));
  CHECK(differ("in(c, x: bitstring); out(c, a) | out(c, b)", "(in(c, x: bitstring); out(c, a)) | out(c, b)"));
  CHECK(same("if a = b then out(c, a) | out(c, b)", "0"));
  CHECK(same("if a = a then 0 else out(c, a) | out(c, b)", "0"));
  CHECK(same("let x = broken in 0 | out(c, b)", "0"));
  CHECK(same("out(c, a) | out(c, b)", "(out(c, b)) | (out(c, a))"));
}

TEST_CASE("a replication binds tighter than a bar, unless a prefix under it reaches further") {
  const std::string sign = GENERATE("!", "! i <= n ", "foreach i <= n do ");
  CHECK(same(sign + "out(c, a) | out(c, b)", "out(c, a) | out(c, a) | out(c, b)"));
  CHECK(differ(sign + "0 | out(c, b)", "!out(c, b)"));
  CHECK(same(sign + "new n: key; 0 | out(c, b)", "out(c, b) | out(c, b)"));
}

TEST_CASE("an else belongs to the closest test") {
  CHECK(same("if a = b then if a = a then 0 else out(c, a)", "0"));
  CHECK(same("if a = a then let x = broken in 0 else out(c, a)", "out(c, a)"));
  CHECK(same("if a = a then new n: key; if a = b then 0 else out(c, a) else out(c, b)", "out(c, a)"));
  CHECK(gives("if a = a then if a = b then a else b", "b"));
  CHECK(same("if a = a then get t(x) else out(c, a)", "out(c, a)", "table t(key)."));
  CHECK(same("if a = b then let x = a else out(c, a)", "out(c, a)"));
}

TEST_CASE("operators bind in the manual's order") {
  CHECK(takes("a = a || a = b && a = b", "then"));
  CHECK(takes("a = b && a = b || a = a", "then"));
  CHECK(takes("(a = a || a = b) && a = b", "else"));
  CHECK(takes("true = a <> b", "then"));
  CHECK(gives("if a = b then true else false || true", "true"));
  CHECK(gives("if a = a then false else false || true", "false"));
}

TEST_CASE("a failing condition blocks") {
  CHECK(takes("broken = a", "neither"));
  CHECK(takes("a <> broken", "neither"));
  CHECK(takes("not(broken = a)", "neither"));
  CHECK(takes("not(undefined)", "neither"));
  CHECK(takes("undefined", "neither"));
  CHECK(takes("dec(enc(a, k), k) <> b", "then"));
  CHECK(gives("if undefined then a else b", "fail"));
}

TEST_CASE("conjunction and disjunction are lazy") {
  CHECK(takes("a = b && undefined", "else"));
  CHECK(takes("a = a && undefined", "neither"));
  CHECK(takes("a = a || undefined", "then"));
  CHECK(takes("a = b || undefined", "neither"));
  CHECK(takes("undefined || a = a", "neither"));
  CHECK(takes("undefined && a = b", "neither"));
  CHECK(gives("a = b && undefined", "false"));
  CHECK(gives("a = a || undefined", "true"));
  CHECK(gives("a = a && undefined", "fail"));
}

TEST_CASE("a boolean other than true counts as false") {
  const std::string other = "free maybe: bool.";
  CHECK(same("if maybe then out(c, a) else out(c, b)", "out(c, b)", other));
  CHECK(gives("not(maybe)", "true", other));
  CHECK(gives("maybe && true", "false", other));
  CHECK(gives("true && maybe", "maybe", other));
  CHECK(gives("false || maybe", "maybe", other));
}

TEST_CASE("a failing let takes its else branch, and other prefixes block") {
  CHECK(gives("broken", "fail"));
  CHECK(gives("let x = broken in a else b", "b"));
  CHECK(gives("let x = a in broken else b", "fail"));
  CHECK(gives("let (=broken) = a in a else b", "b"));
  CHECK(gives("if a = b then a", "fail"));
  CHECK(gives("if a = a then a else broken", "a"));
  CHECK(same("out(c, broken); out(c, a)", "0"));
  CHECK(same("event e(broken); out(c, a)", "0", "event e(bitstring)."));
  CHECK(same("event e(b); out(c, a)", "out(c, a)", "event e(bitstring)."));
  CHECK(gives("event e(broken); a", "fail", "event e(bitstring)."));
}

TEST_CASE("macro arguments are evaluated once, before the call") {
  CHECK(same("P(broken)", "0", "let P(x: bitstring) = out(c, a)."));
  CHECK(
      same("P(broken)", "out(c, b)", "let P(x: bitstring or fail) = let y = x in out(c, a) else out(c, b)."));
  CHECK(gives("f(broken)", "fail", "letfun f(x: bitstring) = a."));
  const std::string catching = "letfun f(x: bitstring or fail) = let y = x in h(y) else b.";
  CHECK(gives("f(broken)", "b", catching));
  CHECK(gives("f(if a = b then a)", "b", catching));
  CHECK(gives("f(f(if a = a then a))", "h(h(a))", catching));
  const std::string fresh = "letfun fresh = new n: bitstring; n. letfun twice(x: bitstring) = (x, x).";
  CHECK(same("out(c, twice(fresh))", "new n: bitstring; out(c, (n, n))", fresh));
  CHECK(differ("out(c, (fresh, fresh))", "new n: bitstring; out(c, (n, n))", fresh));
}

TEST_CASE("a macro sees the names of its declaration, not those of its call") {
  CHECK(same("new a: bitstring; P", "out(c, a)", "let P = out(c, a)."));
  CHECK(same("let a = b in out(c, a)", "out(c, b)"));
  CHECK(same("let a = broken in 0 else out(c, a)", "out(c, a)"));
}

TEST_CASE("an input happens before its pattern is matched") {
  CHECK(same("in(c, =a); out(c, b)", "in(c, x: bitstring); if x = a then out(c, b)"));
  CHECK(same("in(c, =broken); out(c, b)", "in(c, x: bitstring)"));
  CHECK(same("new e: channel; ((out(e, b); out(c, d)) | in(e, =a))", "out(c, d)"));
  CHECK(gives("let (_, x) = (a, b) in x", "b"));
}

TEST_CASE("a test in a pattern does not see that pattern's variables") {
  CHECK(gives("let x = a in let (x: bitstring, =x) = (b, a) in x", "b"));
  CHECK(gives("let x = a in let (x: bitstring, =x) = (b, b) in x", "fail"));
  CHECK(holds("process new n: bitstring; in(c, (n: bitstring, =n)); out(c, choice[a, b])"));
  CHECK(gives("insert t(b, a); get t(a, =a) in a", "b", "table t(bitstring, bitstring)."));
}

TEST_CASE("a term inserts its rows wherever ProVerif evaluates it") {
  const std::string declarations = R"(
    table t(bitstring).
    letfun add(x: bitstring) = insert t(x); x.
    letfun second(x: bitstring, y: bitstring) = y.)";
  const auto inserts = [&](const std::string& term, bool expected) {
    const std::string look = "get t(=b) in a else d";
    return gives("let x = " + term + " in (" + look + ") else " + look, expected ? "a" : "d", declarations);
  };
  CHECK(inserts("(a = b && add(b) = b)", true));
  CHECK(inserts("(a = a || add(b) = b)", true));
  CHECK(inserts("(undefined && add(b) = b)", true));
  CHECK(inserts("(let (=add(b)) = broken in a)", true));
  CHECK(inserts("(let (=broken, =add(b)) = a in a)", true));
  CHECK(inserts("second(broken, add(b))", false));
  CHECK(inserts("(if a = b then add(b))", false));
  CHECK(gives("a = b && add(broken) = b", "false", declarations));
  CHECK(same("P(broken, add(b)) | get t(x) in out(c, x)", "insert t(b) | get t(x) in out(c, x)",
             declarations + "let P(x, y: bitstring) = 0."));
  CHECK(holds(declarations + "process let y = choice[add(a), add(b)] in get t(=a) in out(c, a)"));
  CHECK(breaks(declarations + "process out(c, choice[add(a), add(b)])"));
}

TEST_CASE("the attacker can take data apart, and cannot apply a private function") {
  const std::string hide = "process new n: bitstring; out(c, f(n, choice[a, b]))";
  CHECK(breaks("fun f(bitstring, bitstring): bitstring [data]. " + hide));
  CHECK(holds("fun f(bitstring, bitstring): bitstring. " + hide));
  CHECK(holds("fun f(bitstring): bitstring [private]. process out(c, f(diff[a, b]))"));
  CHECK(breaks("fun f(bitstring): bitstring. process out(c, f(diff[a, b]))"));
  CHECK(
      holds("reduc forall x: bitstring, y: key; peek(enc(x, y)) = x [private]."
            "process out(c, enc(choice[a, b], k))"));
  CHECK(gives("let f(x, =b) = f(a, b) in x", "a", "fun f(bitstring, bitstring): bitstring [data]."));
}

TEST_CASE("types matter only when they are not ignored") {
  const std::string converter = "fun bits(key): bitstring [typeConverter].";
  const std::string typed = "set ignoreTypes = false.";
  CHECK(gives("let bits(x) = a in a else b", "a", converter));
  CHECK(gives("let bits(x) = a in a else b", "b", typed + converter));
  CHECK(gives("let (x: key, y: key) = (a, b) in a else b", "a"));
  CHECK(gives("let (x: key, y: key) = (a, b) in a else b", "b", typed));
  const std::string names = "equivalence (new n: key; out(c, n)) (new n: bitstring; out(c, n))";
  CHECK(holds(names));
  CHECK(breaks(typed + names));
  CHECK(same("new e: channel; (out(e, a) | in(e, x: key); out(c, b))", "0", typed));
  CHECK(differ("in(c, x: key); out(c, b)", "in(c, x: key)", typed));
}

TEST_CASE("rules joined by otherwise apply in order") {
  const std::string rules = R"(
    fun f(bitstring, bitstring): bool
    reduc forall x: bitstring; f(x, x) = true otherwise forall x, y: bitstring; f(x, y) = false.)";
  CHECK(gives("f(a, a)", "true", rules));
  CHECK(gives("f(a, b)", "false", rules));
  CHECK(gives("f(a, broken)", "fail", rules));
  CHECK(same("in(c, x: bitstring); out(c, f(x, a))", "in(c, x: bitstring); out(c, x = a)", rules));
}

TEST_CASE("rules may accept and return fail") {
  const std::string orElse = R"(
    fun f(bitstring): bitstring reduc forall x: bitstring; f(x) = x otherwise f(fail) = b.)";
  CHECK(gives("f(dec(enc(a, k), k))", "a", orElse));
  CHECK(gives("f(broken)", "b", orElse));
  const std::string lazy = R"(
    fun f(bool, bitstring, bitstring): bitstring
    reduc forall x, y: bitstring or fail; f(true, x, y) = x
    otherwise forall z: bool, x, y: bitstring or fail; f(z, x, y) = y [private].)";
  CHECK(gives("f(true, a, broken)", "a", lazy));
  CHECK(gives("f(true, broken, b)", "fail", lazy));
  CHECK(gives("f(false, broken, b)", "b", lazy));
  CHECK(gives("f(undefined, a, b)", "fail", lazy));
  // The attacker may pass a failure too.
  CHECK(
      breaks("const s: key [private]. fun f(bitstring): key reduc f(fail) = s."
             "process out(c, enc(choice[a, b], s))"));
}

TEST_CASE("rules and equations may use let") {
  CHECK(gives("f((h(a), h(a)))", "a", "reduc forall x: bitstring; let y = h(x) in f((y, y)) = x."));
  CHECK(gives("g(broken)", "b", "reduc forall x: bitstring or fail; let y = x in let z = y in g(z) = b."));
  const std::string inverse = "fun g(bitstring): bitstring. equation forall x: bitstring; g(h(x)) = x.";
  CHECK(gives("g(h(a))", "a", inverse));
  CHECK(gives("let x = g(a) in a else b", "a", inverse));
}

TEST_CASE("tables") {
  const std::string table = "table t(bitstring, bitstring).";
  const auto finds = [&](const std::string& get, const std::string& value) {
    return same("insert t(a, b); insert t(d, h(d)); " + get + " in out(c, y) else out(c, a)",
                "out(c, " + value + ")", table);
  };
  CHECK(finds("get t(=a, y)", "b"));
  CHECK(finds("get t(=b, y)", "a"));
  CHECK(finds("get t(=broken, y)", "a"));
  CHECK(finds("get t(x, y) suchthat y = h(x)", "h(d)"));
  CHECK(finds("get t(x, y) suchthat x <> d && y = b", "b"));
  CHECK(finds("get t(x, y) suchthat x = b || not(y = b)", "h(d)"));
  CHECK(finds("get t(x, y) suchthat not(opens(x, k))", "a"));
  CHECK(finds("get t(x, y) suchthat if x = a then false else true", "h(d)"));
  CHECK(finds("get t(x, y) suchthat x = a || opens(x, k)", "b"));
  CHECK(finds("get t(x, y) suchthat not(x = a && opens(x, k))", "h(d)"));
  CHECK(finds("get t(x, y) suchthat (if x = b then a) = (if y = a then a)", "a"));
  CHECK(finds("get t(x, y) suchthat (let (=d, z: bitstring) = (d, a) in x = z else x = d)", "b"));
  CHECK(finds("get t(x, y) suchthat (let (=b, z: bitstring) = (d, a) in x = z else x = d)", "h(d)"));
  CHECK(differ("insert t(a, a); insert t(b, b); get t(x, y) in out(c, x)", "out(c, a)", table));
  CHECK(same("insert t(a, broken); out(c, a)", "0", table));
  CHECK(gives("insert t(a, b); get t(=a, y) in y", "b", table));
  CHECK(gives("get t(=a, y) in y", "fail", table));
  // Every argument is evaluated, even after one that failed.
  CHECK(gives("let x = ((if a = b then a), (insert t(a, b); a)) in d else get t(=a, y) in y", "b", table));
}

TEST_CASE("phases") {
  CHECK(same("new e: channel; (out(e, a) | phase 1; in(e, x: bitstring); out(c, x))", "phase 1; 0"));
  CHECK(differ("phase 1; out(c, a)", "out(c, a)"));
  CHECK(holds("process (in(c, =k); out(c, choice[a, b])) | phase 1; out(c, k)"));
  CHECK(breaks("process (in(c, =k); out(c, choice[a, b])) | out(c, k)"));
}

TEST_CASE("--sessions bounds each replication") {
  const std::string text = "process new n: key; !new m: key; out(c, choice[n, m])";
  CHECK(verdictOf(text, 0, 1) == Verdict::Equivalent);
  CHECK(verdictOf(text, 0, 2) == Verdict::Attack);
}

TEST_CASE("strong secrecy") {
  const std::string secret = "free s, n: bitstring [private]. noninterf s";
  CHECK(holds(secret + ". process out(c, enc(s, k))"));
  CHECK(breaks(secret + ". process out(c, h(s))"));
  CHECK(breaks(secret + ". process out(c, enc(s, k)); out(c, enc(a, k))"));
  CHECK(holds(secret + " among (n, h(n)). process out(c, s)"));
  CHECK(breaks(secret + " among (n, h(n)). process out(c, (s, n))"));
  CHECK(holds(secret + " among (a, b). process if s = d then out(c, a)"));
  CHECK(breaks(secret + " among (a, b, d). process if s = d then out(c, a)"));
  CHECK(breaks(secret + " among (a, b), n. process if s = n then out(c, a)"));
}

TEST_CASE("secrecy claims respect types") {
  const std::string secret = "set ignoreTypes = false. free s, n: key [private]. ";
  CHECK(holds(secret + "noninterf s. process out(c, enc((s, ()), k))"));
  CHECK(breaks(secret + "noninterf s. process out(c, enc(a, s))"));
  CHECK(breaks(secret + "noninterf s among (n, k). process out(c, (s, n))"));
  CHECK(holds(secret + "weaksecret s. process out(c, enc((s, a), k))"));
  CHECK(breaks(secret + "weaksecret s. process out(c, enc(a, s))"));
}

TEST_CASE("weak secrets, and the order of queries") {
  const std::string text = R"(
    free v, w: bitstring [private].
    weaksecret v. query attacker(v). weaksecret w. noninterf v.
    process out(c, enc(v, k)); out(c, h(w)))";
  CHECK(holds(text, 0));
  CHECK(breaks(text, 1));
  CHECK(holds(text, 2));
  // The guess comes too late to be tried online, but after every phase of the process.
  CHECK(holds("free w: bitstring [private]. weaksecret w. process in(c, =w); out(c, a)"));
  CHECK(breaks("free w: bitstring [private]. weaksecret w. process phase 2; out(c, h(w))"));
}

}  // namespace
}  // namespace pibisim::pv_test
