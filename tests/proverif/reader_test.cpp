// What the reader says of a file: its queries, its notes, its errors and its limits.
#include <catch2/catch.hpp>

#include "frontend/load.hpp"

namespace pibisim {
namespace {

using Catch::Contains;

constexpr const char* prelude =
    "type key. free c: channel. free a, b: bitstring. fun h(bitstring): bitstring.\n";

Model read(const std::string& text, std::uint32_t sessions = 2) {
  return loadModelText("test.pv", prelude + text, {.sessions = sessions});
}

Diagnostic errorOf(const std::string& text) {
  try {
    read(text);
  } catch (const InputError& error) {
    return error.diagnostic();
  }
  return {};
}

std::string remarksOf(const std::string& text) {
  std::string all;
  for (const Diagnostic& remark : read(text).remarks) all += remark.message + "\n";
  return all;
}

std::string repeat(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) result += text;
  return result;
}

bool sameShape(const Model& model, ProcessId left, ProcessId right) {
  if (model[left].kind != model[right].kind || model[left].next.size() != model[right].next.size())
    return false;
  for (std::size_t i = 0; i < model[left].next.size(); ++i) {
    if (!sameShape(model, model[left].next[i], model[right].next[i])) return false;
  }
  return true;
}

TEST_CASE("a query records the bound only if it has a replication") {
  CHECK(read("process !out(c, choice[a, b])", 3).queries.at(0).sessions == 3U);
  CHECK(read("equivalence 0 !0", 3).queries.at(0).sessions == 3U);
  CHECK_FALSE(read("let Unused = !0. process out(c, choice[a, b])").queries.at(0).sessions);
}

TEST_CASE("parentheses after a macro without parameters start the second process") {
  const Model model = read("let P = out(c, a). equivalence P (0 | 0)");
  CHECK(model.queries.at(0).leftTitle == "P");
  CHECK(model[model.queries[0].right.body].kind == ProcessKind::Parallel);
}

TEST_CASE("both sides of a biprocess have one shape") {
  const Model model = read(R"(
    reduc forall x: bitstring; unh(h(x)) = x.
    let P(x: bitstring) = if x <> a then out(c, x) else out(c, a).
    process in(c, y: bitstring); P(choice[unh(y), y]))");
  CHECK(sameShape(model, model.queries.at(0).left.body, model.queries.at(0).right.body));
}

TEST_CASE("what does not bear on equivalence is skipped with a note") {
  const std::string remarks = remarksOf(R"(
    (* a (* nested *) comment *)
    set traceDisplay = long. set maxDepth = -1. set symbOrder = "h > a". set attacker = active.
    param n.
    event e(bitstring).
    query x: bitstring; inj-event(e(x)) ==> event(e(x)) || x = a; attacker(new m) phase 1.
    not attacker(new m). nounif x: bitstring; attacker(h( *x)) / -5. lemma event(e(a)). axiom event(e(a)).
    process ! i <= n new m[]: key; r <-R key; z <- h(a); in(c, x: key) [precise]; out(c, choice[a, z]); yield)");
  for (const char* word :
       {"settings", "'param'", "events", "'query'", "'not'", "'nounif'", "'lemma'", "'axiom'"}) {
    CHECK_THAT(remarks, Contains(word));
  }
  CHECK_THAT(remarksOf("query attacker(a). process 0"), Contains("no equivalence property"));
}

TEST_CASE("other constructs are refused by name") {
  const auto [text, name] = GENERATE(table<std::string, std::string>({
      {"pred p(bitstring). equivalence 0 if p(a) then 0", "the predicate 'p'"},
      {"pred p(key). equivalence 0 let x: key suchthat p(x) in 0", "suchthat"},
      {"set keyCompromise = strict. process 0", "'keyCompromise'"},
      {"set ignoretypes = false. process 0", "'ignoretypes'"},
      {"process in(c, diff[x: key, y: key])", "'diff' as a pattern"},
      {"free s: bitstring [private]. noninterf x: bitstring; s among (h(x)). process 0", "variables"},
      {"fun f(key): key [data]. equation forall x: key; f(f(x)) = x. process 0", "data constructor 'f'"},
      {"free s, t: key [private]. noninterf s among (t), t. process 0", "'among'"},
      {"reduc g(a) = a otherwise g(a) = b otherwise g(b) = a. process 0", "earlier rules hide"},
      {"letfun f(x: key) = a. letfun g(x: key or fail) = f(x). process 0", "'or fail' variable"},
      {"let P(x: key) = 0. let Q(x: key or fail) = P(new n: key; x). process 0", "'or fail' variable"},
  }));
  CHECK_THAT(errorOf(text).message, Contains("unsupported ProVerif construct") && Contains(name));
}

TEST_CASE("mistakes are errors") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"", "found the end of the file"},
      {"process out(c, a) (* open", "unclosed comment"},
      {"process (out(c, a)); 0", "expected the end of the file"},
      {"query attacker(a) process 0", "expected '.'"},
      {"process out(a, a)", "'channel' is expected"},
      {"process if a then 0", "'bool' is expected"},
      {"process if a = c then 0", "type error"},
      {"process out(c, choice[a, c])", "type error"},
      {"process let x: key = a in 0", "type error"},
      {"let P(x: key) = 0. process P(a)", "type error"},
      {"process in(c, x)", "cannot be inferred"},
      {"process let h(x) = a in 0", "not declared [data]"},
      {"process out(c, h(a, b))", "takes 1 argument, not 2"},
      {"process let x = a in 0 else out(c, x)", "undeclared identifier 'x'"},
      {"process in(c, (x: key, =x))", "undeclared identifier 'x'"},
      {"fun f(key): key [injective]. process 0", "'injective' is not allowed"},
      {"set attacker = lazy. process 0", "cannot be 'lazy'"},
      {"equivalence 0 !sync 1", "under a replication"},
      {"equivalence 0 sync 2; sync 1", "barrier 1 follows"},
      {"equivalence 0 (sync 1 [t] | sync 1 [t])", "same tag"},
      {"equivalence 0 (sync 1 | phase 1)", "both phases and barriers"},
      {"process out(c, 1 + a)", "'nat' is expected"},
      {"process in(c, n: nat); out(c, n + n)", "expected a number"},
      {"query secret s [real_or_random]. process 0", "binds no variable"},
      {"table t(bitstring). equivalence 0 get t(x) suchthat let (y: key, =a) = x in true", "row's variables"},
      {"def D(t) { type t. } expand D(u, v). process 0", "takes 1 argument"},
      {"def D(t) { const z: t. } expand D(key). process out(c, z)", "undeclared identifier 'z'"},
      {"def D(t) { type t.", "expected '}'"},
      {"let P = P. process P", "undeclared process 'P'"},
      {"letfun f = f. process 0", "undeclared identifier 'f'"},
      {"const a: key. process 0", "already declared"},
      {"process phase 0; 0", "numbered from 1"},
      {"fun f(key): key [data, private]. process 0", "cannot be private"},
      {"reduc forall x, y: key; g(x) = y. process 0", "variable that its left side lacks"},
      {"reduc g(a) = a; f(a) = a. process 0", "should define 'g'"},
      {"reduc g(a) = a. equation h(g(a)) = a. process 0", "only constructors"},
      {"weaksecret a. process 0", "private free name"},
      {"free s: key [private]. noninterf s. process out(c, choice[a, b])", "together with"},
      {"equivalence 0 out(c, choice[a, b])", "together with"},
  }));
  CHECK_THAT(errorOf(text).message, Contains(message));
}

TEST_CASE("an error has its place and a suggestion") {
  const Diagnostic error = errorOf("free secret: key.\nprocess out(c, secert)");
  CHECK(error.path == "test.pv");
  CHECK(error.span.line == 3);
  CHECK(error.span.column == 16);
  CHECK(error.span.length == 6);
  CHECK_THAT(error.hint, Contains("'secret'"));
}

TEST_CASE("input past a limit is refused") {
  constexpr std::size_t deep = 100000;
  const auto doubling = [](const std::string& first, const std::string& step, const std::string& last) {
    std::string text = first;
    for (int i = 1; i <= 40; ++i) {
      for (const char letter : step) {
        text += letter == '@'   ? std::to_string(i)
                : letter == '#' ? std::to_string(i - 1)
                                : std::string(1, letter);
      }
    }
    return text + last;
  };
  const std::vector<std::string> texts{
      "process out(c, " + repeat("h(", deep) + "a" + repeat(")", deep) + ")",
      "process " + repeat("(", deep) + "0" + repeat(")", deep),
      "process " + repeat("out(c, a); ", deep) + "0",
      "process if " + repeat("true && ", deep) + "true then 0",
      "process in(c, " + repeat("(", deep) + "x: key" + repeat(")", deep) + ")",
      "process out(c, 100000)",
      "def D() { expand D(). } expand D(). process 0",
      "free " + repeat("n", 201) + ": key. process 0",
      "query " + repeat("a ", 2000000) + ". process 0",
      "equivalence 0 " + repeat("!", 40) + "out(c, a)",
      doubling("let P0 = 0.", "let P@ = P# | P#.", "equivalence 0 P40"),
      doubling("letfun f0(x: bitstring) = h(x).", "letfun f@(x: bitstring) = f#(f#(x)).",
               "process out(c, choice[a, f40(a)])"),
      doubling("reduc forall x0: bitstring;", "let x@ = (x#, x#) in ", "g(x40) = x0. process 0"),
  };
  for (const std::string& text : texts) {
    INFO(text.substr(0, 60));
    CHECK_THAT(errorOf(text).message, Contains("limit"));
  }
}

}  // namespace
}  // namespace pibisim
