// Errors, limits and warnings: each with its place and its words.
#include <atomic>
#include <catch2/catch.hpp>
#include <thread>

#include "native/reading.hpp"
#include "support/suggest.hpp"

namespace pibisim::testing {
namespace {

using Catch::Contains;
using Texts = std::vector<std::string>;
using Cases = std::vector<std::pair<std::string, std::string>>;

// Each text is the second line of a model, and its error must start as given.
void checkErrors(const std::string& firstLine, const Cases& cases) {
  for (const auto& [text, start] : cases) {
    INFO(text);
    CHECK_THAT(errorOf(std::string(firstLine).append("\n").append(text)), Catch::StartsWith(start));
  }
}

// P0 is `base`, and each of the next `count` macros is `step` with @ for the one before.
std::string macroChain(const std::string& base, const std::string& step, int count) {
  std::string text = "free c. fun f/1. fun g/1. let P0(x) = " + base + ".\n";
  for (int i = 1; i <= count; ++i) {
    text += "let P" + std::to_string(i) + "(x) = ";
    for (const char letter : step)
      text += letter == '@' ? "P" + std::to_string(i - 1) : std::string(1, letter);
    text += ".\n";
  }
  return text + "query obs_equiv(P" + std::to_string(count) + "(c), 0).";
}

std::string asQuery(const std::string& process) {
  return "free c. fun f/1. query obs_equiv(" + process + ", 0).";
}

Texts deadCode(const std::string& process, const std::string& declarations = "") {
  Texts found = warningsOf("free c, a, b. fun h/1. fun senc/2. reduc sdec(senc(x,y),y) -> x. " +
                           declarations + " query obs_equiv(\n" + process + ", 0).");
  std::erase_if(found, [](const std::string& text) { return text.ends_with("never used"); });
  return found;
}

}  // namespace

TEST_CASE("syntax errors") {
  checkErrors(
      "free c, a.",
      {{"free b\nfun f/1.",
        "2:7: expected '.' at the end of this declaration [it goes on with 'fun' on line 3]"},
       {"let P = out(c,", "2:15: expected a term, found the end of the file"},
       {"let P = out(c a).", "2:15: expected ',', found 'a'"},
       {"fnu f/1.", "2:1: expected a declaration, found 'fnu' [did you mean 'fun'?]"},
       {"free in.", "2:6: expected a name, found the keyword 'in'"},
       {"let P = ouy(c,a); 0.", "2:9: 'ouy' is not a prefix [did you mean 'out'?]"},
       {"let P = if a = a thne 0.", "2:18: expected 'then', found 'thne' [did you mean 'then'?]"},
       {"let P = if a = a then 0 | 0 else 0.",
        "2:29: expected '.', found the keyword 'else' [no test is open"},
       {"let P = 0. let Q = P; 0.", "2:21: nothing can follow the call of 'P'"},
       {"let P = in(c,(x,y)).", "2:14: expected a variable"},
       {"let P = out(c,1).", "2:15: expected a term, found '1' [numbers are not messages"},
       {"let P = !^0 0.", "2:9: a replication needs at least 1 copy"},
       {"let P = 0 :: 0.", "2:11: expected '.', found '::' [there is no sequence"},
       {"query trace_equv(0,0).", "2:7: unknown query 'trace_equv' [did you mean 'trace_equiv'?]"},
       {"set semantics = privat.", "2:17: expected 'classic', 'private' or 'eavesdrop', found 'privat' [did"},
       {"type key.", "2:1: expected a declaration, found 'type' [ProVerif's"},
       {"  (* open", "2:3: unclosed comment [close it with *)]"},
       {"/* open *)", "2:1: unclosed comment [close it with */]"},
       {"(* (* *) *)", "2:10: expected a declaration, found '*)' [no comment is open"},
       {"import \"x.apc.", "2:8: unclosed string"},
       {"(* \u00e9 *) free n\u2019.", "2:15: unexpected typographic quote \u2019 (U+2019)"},
       {"reduc g(x) \u2192 x.", "2:12: unexpected arrow"},
       {"free caf\u00e9.", "2:9: unexpected character '\u00e9' (U+00E9)"},
       {"free \x1b.", "2:6: unexpected control character U+001B"}});
}

TEST_CASE("errors of names") {
  checkErrors("free c, key. fun senc/2. reduc sdec(senc(x,y),y) -> x. let Alice(x) = 0.",
              {{"let P = out(c,sence(c,c)).", "2:15: 'sence' is not declared [did you mean 'senc'?]"},
               {"let P = new nonce; out(c,nocne).", "2:26: 'nocne' is not declared [did you mean 'nonce'?]"},
               {"let P = alice(c).", "2:9: the process 'alice' is not declared [did you mean 'Alice'?]"},
               {"let P = P.", "2:9: the process 'P' is not declared [a process is declared before its use"},
               {"let P = out(c,late). free late.", "2:15: 'late' is not declared"},
               {"let P = out(c,senc(c)).",
                "2:15: 'senc' takes 2 arguments, but is given 1 [it is declared on line 1]"},
               {"let P = Alice.", "2:9: 'Alice' takes 1 argument, but is given 0"},
               {"let P = key.", "2:9: 'key' is a term, and a process is needed here"},
               {"let P = out(c,Alice).", "2:15: 'Alice' is not declared [it is a process"},
               {"let P = new senc; out(c,senc(c,c)).", "2:25: 'senc' is bound to a message here"},
               {"let P = let x = c in 0 else out(c,x).", "2:35: 'x' is not declared"},
               {"let P(x,x) = 0.", "2:9: two parameters are named 'x'"},
               {"fun senc/3.", "2:5: 'senc' is already declared [the first declaration is on line 1]"},
               {"let key = 0.", "2:5: 'key' is already declared"},
               {"reduc g(word) -> wrod.",
                "2:18: 'wrod' is not declared, and is not on the left side of the rule [did"},
               {"reduc g(x) -> x; h(x) -> x.", "2:18: all the rules of one 'reduc' must define 'g'"},
               {"reduc g(x) -> x; g(x,y) -> x.", "2:18: 'g' takes 1 argument in its first rule"},
               {"reduc (x,y) -> x.", "2:7: a rule must start with the destructor"},
               {"equation sdec(x,x) = x.", "2:10: 'sdec' is a destructor"},
               {"equation dec(senc(x,y),y) = x.", "2:10: 'dec' is not declared"}});
}

TEST_CASE("sort errors") {
  checkErrors(
      "sort Key, List. free c : Channel, a, k : Key. free d. fun enc(Data, Key) : Data. const nil : List. "
      "const nil : Key. fun f(Key) : Key. fun f(List) : Key.",
      {{"free b : Kye.", "2:10: the sort 'Kye' is not declared [did you mean 'Key'?]"},
       {"sort Key.", "2:6: the sort 'Key' is already declared"},
       {"fun f(Key) : Key.", "2:5: 'f' is already declared"},
       {"let P = out(d,d).", "2:13: 'd' has sort Data, but Channel is needed"},
       {"let P = out(c,enc(k,k)).",
        "2:19: 'k' has sort Key, but Data is needed [it is an argument of enc(Data, Key)"},
       {"let P = in(c,x); if x = k then 0.", "2:25: this term has sort Key, but Data is needed"},
       {"let P = let (x,y) = k in 0.", "2:21: 'k' has sort Key, but Data is needed [a tuple has sort Data]"},
       {"let P = let x : List = k in 0.", "2:24: 'k' has sort Key, but List is needed"},
       {"let P(x : Key) = 0. let Q = P(d).", "2:31: 'd' has sort Data, but Key is needed"},
       {"let P(x) = out(x,d). query obs_equiv(P(k),0).", "2:16: 'x' has sort Key, but Channel is needed"},
       {"let P = out(c,f(d)).", "2:15: no overload of 'f' takes (Data)"},
       {"query obs_equiv(out(c,nil),0).", "2:23: this term is ambiguous"},
       {"query obs_equiv(out(c,enc(d,f(nil))),0).", "2:29: this term is ambiguous"},
       {"query obs_equiv(out(c,choice[k,d])).", "2:32: this term has sort Data, but Key is needed"},
       {"equation enc(x,x) = x.", "2:16: the variable 'x' has sort Data elsewhere, but Key is needed here"},
       {"equation enc(x,y) = y.",
        "2:21: the variable 'y' has sort Key elsewhere, but Data is needed here [both"},
       {"query static_equiv({k/x},{d/x}).",
        "2:1: the variable 'x' has sort Key in the first process, and Data"},
       {"query obs_equiv(new x : Key; {d/x},0).", "2:31: 'd' has sort Data, but Key is needed"}});
}

TEST_CASE("errors of extended processes and queries") {
  checkErrors(
      "free c, a. free s [private]. fun h/1. reduc g(h(m)) -> m. let F = {a/x}. let Set(v) = {a/v}.",
      {{"query obs_equiv({h(y)/x, h(x)/y}, 0).", "2:26: the substitutions form a cycle"},
       {"query obs_equiv(new y; {h(y)/y}, 0).", "2:25: the substitutions form a cycle: 'y'"},
       {"query obs_equiv(F | {a/x}, F).",
        "2:24: two substitutions define the variable 'x' [the first is on line 1]"},
       {"let P = in(c,y); {y/x}.", "2:19: an active substitution cannot stand under a prefix"},
       {"let P = !^2 new n; F.",
        "2:20: 'F' has an active substitution, which cannot stand under a replication"},
       {"let P = F + 0.", "2:9: 'F' has an active substitution, which cannot stand under a choice"},
       {"let P = {c/a}.", "2:12: 'a' is declared, so it is not a variable"},
       {"query obs_equiv(Set(h(a)), 0).", "2:21: this argument must be a variable"},
       {"query obs_equiv(out(c,x), 0).",
        "2:23: 'x' is not declared, and no substitution of this process defines it"},
       {"query obs_equiv(F, 0).",
        "2:1: the two processes have different domains: only the first one exports 'x'"},
       {"query obs_equiv(F, F | {a/y}).", "2:1: the two processes have different domains: only the second"},
       {"query static_equiv(F, {g(a)/x}).", "2:1: the value of 'x' is not a message"},
       {"query deducible(F | in(c,y); new n; 0, n).",
        "2:40: 'n' is neither declared nor restricted at the top"},
       {"query deducible(new n; F | new n; 0, n).", "2:38: 'n' is ambiguous"},
       {"query obs_equiv(out(c,a)).", "2:1: this query needs two processes, or one that has choice[M,N]"},
       {"query obs_equiv(out(c,choice[a,c]), 0).", "2:23: the query on line 2 cannot use choice[...]"},
       {"query guessing(0, a).", "2:19: 'a' is not a private free name"},
       {"query strong_secrecy(0, s, s).", "2:28: 's' is listed twice"},
       {"query strong_secrecy({s/x}, s).", "2:1: the secret 's' occurs in an active substitution"},
       {"query guessing(0, s). reduc leak(m) -> s.", "2:1: the secret 's' occurs in a rule"}});
}

TEST_CASE("deep nesting is refused, and what is below the limit is read") {
  const auto nest = [](const std::string& open, const std::string& core, std::size_t depth) {
    return repeat(open, depth) + core + repeat(")", depth);
  };
  const auto tooDeep = Contains("deeper than the limit of 10000");
  CHECK_THAT(errorOf(asQuery("out(c," + nest("f(", "c", 100000) + ")")), tooDeep);
  CHECK_THAT(errorOf(asQuery("let " + nest("(x,", "x", 100000) + " = c in 0")), tooDeep);
  CHECK_THAT(errorOf(asQuery(nest("(", "0", 100000))), tooDeep);
  CHECK_THAT(errorOf(asQuery(repeat("out(c,c); ", 100000) + "0")), tooDeep);
  CHECK_THAT(errorOf(asQuery(repeat("0 + ", 100000) + "0")), tooDeep);
  CHECK_THAT(errorOf(macroChain("out(c,x)", "@(" + nest("f(", "x", 1000) + ")", 40)), tooDeep);
  CHECK_THAT(errorOf(macroChain("0", "@(x)", 20000)), tooDeep);
  CHECK(errorOf(asQuery("out(c," + nest("f(", "c", 9000) + ")")) == "accepted");
  CHECK(errorOf(asQuery(repeat("out(c,c); ", 9000) + "0")) == "accepted");
  CHECK(errorOf(asQuery(repeat("out(c,c) | ", 20000) + "0")) == "accepted");
}

TEST_CASE("replications and macros that explode are refused") {
  CHECK_THAT(errorOf(asQuery("!^1000000000 0")), Contains("above the limit of 10000"));
  CHECK_THAT(errorOf(asQuery("!^4294967297 0")), Contains("above the limit of 10000"));
  CHECK_THAT(errorOf(asQuery("!^200 !^200 0")), Contains("nested replications multiply"));
  CHECK_THAT(errorOf(asQuery("!^10000 " + repeat("new n; ", 200) + "0")),
             Contains("limit of 1000000 prefixes"));
  CHECK_THAT(errorOf(macroChain("out(c,x)", "@(x) | @(x)", 40)), Contains("limit of 1000000 prefixes"));
  CHECK_THAT(errorOf(macroChain("out(c,x)", "@(f(x)) | @(g(x))", 40)), Contains("limit of 1000000 prefixes"));
  CHECK_THAT(errorOf(macroChain("out(c,(" + repeat("x,", 999) + "x))", "@(f(x)) | @(g(x))", 15)),
             Contains("limit of 5000000 steps"));
  CHECK_THAT(errorOf(macroChain("new y; {x/y}", "@(x) | @(x)", 17)), Contains("limit of 5000000 steps"));
  CHECK_THROWS_WITH(loadModelText("m.apc", asQuery("!0"), {.sessions = 20000}), Contains("limit of 10000"));
}

TEST_CASE("macros that double a term keep it shared") {
  CHECK(read(macroChain("if f(x) = x then out(x,x)", "@((x,x))", 40)).terms.size() < 100);
}

TEST_CASE("the other limits") {
  std::string wideTuples;
  for (std::size_t arity = 990; arity < 1000; ++arity)
    wideTuples += "out(c,(" + repeat("c,", arity) + "c)); ";
  CHECK_THAT(errorOf(asQuery(wideTuples + "0")), Contains("limit of 5000000 steps"));
  CHECK_THAT(errorOf(std::string((8U << 20U) + 1, ' ')), Contains("larger than the limit of 8 MiB"));
  CHECK_THAT(errorOf(asQuery(repeat("0|", 1000001) + "0")), Contains("limit of 2000000 tokens"));
  CHECK_THAT(errorOf("free " + std::string(201, 'a') + "."), Contains("limit of 200 characters"));
  CHECK_THAT(errorOf("fun f/1001."), Contains("limit of 1000"));
  CHECK_THAT(errorOf(asQuery("out(c,(" + repeat("c,", 1000) + "c))")), Contains("limit of 1000 items"));
  CHECK_THAT(errorOf("sort A. const k : A. const k. reduc g(x) -> (" + repeat("k,", 40) + "x)."),
             Contains("limit of 5000000 steps"));
}

TEST_CASE("reading stops when the budget is spent") {
  const std::atomic<bool> interrupt{true};
  const Budget budget({.seconds = {}, .bytes = {}, .interrupt = &interrupt});
  while (!budget.stopped()) std::this_thread::yield();
  CHECK_THROWS_AS(loadModelText("m.apc", asQuery("0"), {.budget = &budget}), OutOfBudget);
}

TEST_CASE("unused declarations are reported") {
  CHECK(warningsOf(
            "free c, d. fun f/1. reduc g(f(x)) -> x.\nlet P = out(c,c). let Q = 0. query obs_equiv(P,0).") ==
        Texts{"1:9: 'd' is declared but never used", "2:23: 'Q' is declared but never used"});
  CHECK(warningsOf("free c, d.").empty());
  CHECK(warningsOf("free c, d : channel. process out(c, choice[c,c])", "m.pv") ==
        Texts{"1:9: 'd' is declared but never used"});
}

TEST_CASE("tests that never pass are reported") {
  CHECK(deadCode("in(c,x); if h(x) = (x,x) then 0") ==
        Texts{"2:10: this test can never pass ['h(x)' never matches '(x,x)']"});
  CHECK(deadCode("new n; new m; if h(n) = h(m) then 0").size() == 1);
  CHECK(deadCode("let (x,y) = (a,a,a) in 0").size() == 1);
  CHECK(deadCode("let x = sdec(h(a),a) in 0") ==
        Texts{"2:1: this test can never pass [a destructor in it has no rule for its arguments]"});

  CHECK(deadCode("new n; in(c,x); if x = n then if sdec(x,n) = a then 0").empty());
  CHECK(deadCode("P(a) | P(b)", "let P(x) = if x = a then 0.").empty());
  CHECK(deadCode("if f(h(a)) = a then 0", "fun f/1. equation f(h(x)) = x.").empty());
  CHECK(deadCode("if f(a,h(b)) = f(b,h(a)) then 0", "fun f/2. equation f(x,h(y)) = f(y,h(x)).").empty());
}

TEST_CASE("outputs and inputs that never happen are reported") {
  CHECK(deadCode("new d; out(d,a)") ==
        Texts{"2:8: this output can never happen ['d' stays private, and nothing receives on it]"});
  CHECK(deadCode("in(p,x)", "free p [private].") ==
        Texts{"2:1: this input can never happen ['p' stays private, and nothing sends on it]"});
  CHECK(deadCode("out(c,sdec(a,a))").size() == 1);

  CHECK(deadCode("new d; (out(d,a) | in(d,x))").empty());
  CHECK(deadCode("new d; out(c,h(d)); out(d,a)").empty());
  CHECK(deadCode("new d; let e = d in (out(d,a) | in(e,x))").empty());
  CHECK(deadCode("out(p,a)", "const p [private]. reduc leak(x) -> p.").empty());
}

TEST_CASE("doubtful texts are read with a warning") {
  CHECK_THAT(deadCode("in(c,z); let (x,x) = z in 0").at(0), Contains("binds 'x' twice"));
  CHECK_THAT(deadCode("0", "reduc g(a) -> b.").at(0), Contains("'a' is a free name here, not a variable"));
  CHECK_THAT(warningsOf("query static_equiv(0,0).").at(0), Contains("empty frame"));
  CHECK_THAT(warningsOf("set semantics = private. set semantics = classic.").at(0), Contains("replaces"));
  CHECK_THAT(warningsOf("let P(y) = let (x) = y in 0.", "m.dps").at(0), Contains("tuple of one component"));
}

TEST_CASE("a suggestion is close, whatever the order of the candidates") {
  using Names = std::vector<std::string_view>;
  CHECK(didYouMean("hahs", Names{"mac", "hash"}) == "did you mean 'hash'?");
  CHECK(didYouMean("k3", Names{"k2", "k1"}) == didYouMean("k3", Names{"k1", "k2"}));
  CHECK(didYouMean("x", Names{"y", "X"}) == "did you mean 'X'?");
  CHECK(didYouMean("x", Names{"y"}).empty());
  CHECK(didYouMean("sign", Names{"senc"}).empty());
}

}  // namespace pibisim::testing
