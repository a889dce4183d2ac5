// What well-formed models mean.
#include <algorithm>
#include <catch2/catch.hpp>

#include "calculus/print.hpp"
#include "calculus/secrecy.hpp"
#include "native/reading.hpp"

namespace pibisim::testing {
namespace {

using Texts = std::vector<std::string>;

const char* const prelude = "free c, a, b. fun h/1. fun f/2. ";

std::string process(const std::string& text, const std::string& macros = "",
                    const std::string& path = "m.apc") {
  const Model model = read(prelude + macros + " query trace_equiv(" + text + ", 0).", path);
  return show(model, model.queries[0], model.queries[0].left);
}

std::string query(const std::string& text) { return showQuery(read(prelude + text)); }

const SymbolInfo& symbol(const Model& model, const std::string& name) {
  const auto found = std::ranges::find(model.signature.symbols, name, &SymbolInfo::name);
  REQUIRE(found != model.signature.symbols.end());
  return *found;
}

std::string sortOf(const Model& model, Term term) {
  return model.signature[model.terms.sort(term, model.signature)].name;
}

}  // namespace

TEST_CASE("prefixes bind tighter than | and +, which associate to the left") {
  CHECK(process("out(c,a); out(c,b) | out(c,c)") == "(out(c,a); out(c,b) | out(c,c))");
  CHECK(process("!^2 new n; out(c,n) | out(c,a)") == "(!^2 new n; out(c,n) | out(c,a))");
  CHECK(process("if a = b then 0 else out(c,a) | out(c,b)") == "((let b=a ? 0 : out(c,a)) | out(c,b))");
  CHECK(process("out(c,a) + out(c,b) | out(c,c)") == "((out(c,a) + out(c,b)) | out(c,c))");
  CHECK(process("out(c,a) | out(c,b) + out(c,c)") == "((out(c,a) | out(c,b)) + out(c,c))");
  CHECK(process("out(c,a) + out(c,b) + out(c,c)") == "((out(c,a) + out(c,b)) + out(c,c))");
}

TEST_CASE("an else belongs to the nearest test") {
  CHECK(process("if a = a then new n; if a = b then 0 else out(c,a)") ==
        "(let a=a ? new n; (let b=a ? 0 : out(c,a)) : 0)");
  CHECK(process("if a = a then (if a = b then 0) else out(c,a)") ==
        "(let a=a ? (let b=a ? 0 : 0) : out(c,a))");
}

TEST_CASE("parentheses group, and constants may take an empty list") {
  CHECK(process("out((c),((k(),k)))", "fun k/0.") == "out(c,(k,k))");
  CHECK(process("P() | P", "let P() = out(c,a).") == "(out(c,a) | out(c,a))");
  CHECK(process("let (x) = a in 0") == "(let x=a ? 0 : 0)");
  CHECK(process("let (x) = a in 0", "", "m.dps") == "(let (x)=a ? 0 : 0)");
}

TEST_CASE("binders shadow, in the first branch alone, and not in their own pattern") {
  const Model model = read("free c. query obs_equiv(in(c,x); let (x,=x) = x in out(c,x) else out(c,x), 0).");
  const Process& input = model[model.queries[0].left.body];
  const Process& let = model[input.next[0]];
  const Term outer = input.binds[0];
  const Term inner = let.binds.at(0);
  CHECK(outer != inner);
  CHECK(let.value == outer);
  CHECK(model.terms.arguments(let.pattern)[1] == outer);
  CHECK(model[let.next[0]].value == inner);
  CHECK(model[let.next[1]].value == outer);
}

TEST_CASE("macro arguments are substituted without capture") {
  CHECK(process("P(g(a))", "reduc g(h(x)) -> x. let P(y) = out(c,b); out(c,y).") == "out(c,b); out(c,g(a))");
  const Model model = read("free c, a. let P(y) = new n; out(y,a). query obs_equiv(new n; new a; P(n), 0).");
  const Process& outer = model[model.queries[0].left.body];
  const Process& output = model[model[model[outer.next[0]].next[0]].next[0]];
  CHECK(output.channel == outer.binds[0]);
  CHECK(model.terms.isApply(output.value));
}

TEST_CASE("calls with equal arguments share their expansion") {
  const Model model = read("free c, d. let P(x) = in(x,y). query obs_equiv(P(c) | P(c) | P(d), 0).");
  const std::vector<ProcessId>& parts = model[model.queries[0].left.body].next;
  CHECK(parts[0] == parts[1]);
  CHECK(parts[0] != parts[2]);
}

TEST_CASE("the words that DeepSec does not reserve are still names") {
  const Model model = read(
      "free import, sort, equation, set. const choice, forall. fun diff/2. reduc g(x) -> choice [private]. "
      "reduc deducible(forall) -> forall. let phase(guessing) = out(import,diff(guessing,choice)). "
      "query trace_equiv(phase(sort), new phase; out(equation,(set,phase))).");
  CHECK(showQuery(model) == "out(import,diff(sort,choice)) ~ new phase; out(equation,(set,phase))");
  CHECK_FALSE(symbol(model, "g").isPublic);
}

TEST_CASE("declarations give symbols and rules") {
  const Model model = read(
      "free a, b [private]. const k. fun f/2 [private]. /* c */ (* c (* c *) // c\n"
      "reduc g(f(x,k)) -> x; g((y,z,y)) = z. fun p/2. fun q/1. equation q(p(x',y)) = x'.");
  CHECK_FALSE(symbol(model, "a").isPublic);
  CHECK(symbol(model, "b").kind == SymbolKind::FreeName);
  CHECK(symbol(model, "k").kind == SymbolKind::Function);
  CHECK_FALSE(symbol(model, "f").isPublic);
  CHECK(symbol(model, "g").kind == SymbolKind::Destructor);
  CHECK(symbol(model, "").arity == 3);
  CHECK(std::ranges::count(model.signature.symbols, SymbolKind::Tuple, &SymbolInfo::kind) == 1);
  CHECK_FALSE(model.signature.sorted());
  CHECK(showRules(model, model.destructorRules) == Texts{"g(f(x0,k)) = x0", "g((x0,x1,x0)) = x1"});
  CHECK(showRules(model, model.equations) == Texts{"q(p(x0,x1)) = x0"});
  CHECK(model.equations[0].span.line == 2);
}

TEST_CASE("forall makes a variable of a declared name") {
  const Model model = read("const k. fun p/1. fun q/1. equation forall k; q(p(k)) = k.");
  CHECK(showRules(model, model.equations) == Texts{"q(p(x0)) = x0"});
}

TEST_CASE("the file's name gives the default semantics") {
  CHECK(read("free c.", "m.apc").semantics == Semantics::Classic);
  CHECK(read("free c.", "-").semantics == Semantics::Classic);
  CHECK(read("free c.", "m.dps").semantics == Semantics::Private);
  CHECK(read("free c.", "M.DPS").semantics == Semantics::Private);
  CHECK(read("set semantics = eavesdrop.", "m.dps").semantics == Semantics::Eavesdrop);
  CHECK(read("free c : channel. process out(c, choice[c,c])", "m.pv").queries.size() == 1);
}

TEST_CASE("a bare replication bounds just the queries that use it") {
  const Model model = loadModelText(
      "m.apc",
      "free c. let P = !out(c,c). query obs_equiv(0,P). query session_incl(!^2 0,0). query trace_equiv(P,0).",
      {.sessions = 5});
  CHECK(showQuery(model) == "0 ~ !^5 out(c,c)");
  CHECK(model.queries[0].sessions == 5U);
  CHECK_FALSE(model.queries[1].sessions);
  CHECK(model.queries[1].kind == QueryKind::SessionIncl);
  CHECK(model.queries[2].sessions == 5U);
}

TEST_CASE("titles and spans are those of the text") {
  const Model model = read("free c.\nlet P(x) =\n  out(c,x); 0.\nquery obs_equiv(P(c) (* one *)\n | 0,  0).");
  const Query& first = model.queries[0];
  CHECK(first.leftTitle == "P(c) | 0");
  CHECK(first.rightTitle == "0");
  const SourceSpan span = model[model[first.left.body].next[0]].span;
  CHECK(std::vector{span.line, span.column, span.length} == std::vector{3U, 3U, 8U});
}

TEST_CASE("two sides of one process are titled by what differs") {
  const Model model = read(
      "free c, d. free s [private]. let P = out(c,choice[c,d]). query obs_equiv(P). "
      "query strong_secrecy(out(c,s); out(c,s); out(c,s), s).");
  CHECK(model.queries[0].leftTitle == "P (left)");
  CHECK(model.queries[0].rightTitle == "P (right)");
  CHECK(model.queries[1].leftTitle == "the process with the first s");
  CHECK(model.queries[1].rightTitle == "the process with the second s");
}

TEST_CASE("active substitutions are applied to each other and to the body") {
  CHECK(query("query obs_equiv(out(c,y) | {h(x)/y} | new k; {k/x}, {a/x, b/y}).") ==
        "new k; {y=h(k)} {x=k} out(c,h(k)) ~ {y=b} {x=a} 0");
  CHECK(query("query obs_equiv(new x; ({h(a)/x} | out(c,x)), 0).") == "out(c,h(a)) ~ 0");
  CHECK(query("query static_equiv(new k; new x; {h(k)/x, f(x,x)/y}, {a/y}).") ==
        "new k; {y=f(h(k),h(k))} 0 ~ {y=a} 0");
}

TEST_CASE("variables of substitutions pass through macros") {
  const std::string macros = "let F = new k; {h(k)/x}. let P = out(c,x). let Set(v,m) = {m/v}. ";
  CHECK(query(macros + "query obs_equiv(F | P, Set(x,a) | P).") ==
        "new k; {x=h(k)} out(c,h(k)) ~ {x=a} out(c,a)");
  CHECK(query(macros + "query obs_equiv(new x; (F | P), 0).") == "new k; out(c,h(k)) ~ 0");
  const Model model =
      read(prelude + macros + "let G(v) = new k; {k/v}. query static_equiv({a/x,a/y}, G(x) | G(y)).");
  CHECK(model.queries[0].right.names.size() == 2);
  CHECK(model.queries[0].right.frame == model.queries[0].right.names);
}

TEST_CASE("a secret may mention what is restricted or exported at the top") {
  const Model model = read(std::string(prelude) +
                           "let A = new k; (new a; {f(a,k)/x} | new s; 0). query deducible(A, (a,x,s,b)).");
  const Query& first = model.queries[0];
  CHECK(first.kind == QueryKind::Deducible);
  const TermSpan parts = model.terms.arguments(first.secret);
  CHECK(parts[0] == first.left.names.at(1));
  CHECK(parts[1] == first.left.frame.at(0));
  CHECK(parts[2] == first.left.names.at(2));
  CHECK(printTerm(model.signature, model.terms, parts[3]) == "b");
}

TEST_CASE("a biprocess is projected on both sides") {
  CHECK(query("let P(x) = out(c,f(x,diff[a,h(choice[c,b])])). query obs_equiv(P(choice[a,b]) | P(c)).") ==
        "(out(c,f(a,a)) | out(c,f(c,a))) ~ (out(c,f(b,h(b))) | out(c,f(c,h(b))))");
  CHECK(query("query static_equiv({choice[a,b]/x}).") == "{x=a} 0 ~ {x=b} 0");
}

TEST_CASE("strong secrecy lets the attacker pick two values of each secret") {
  const std::string inputs = "in(secrets',s_1); in(secrets',s_2); in(secrets',t_1); in(secrets',t_2); ";
  CHECK(query("free s, t [private]. const secrets. query strong_secrecy(out(c,f(s,t)), s, t).") ==
        inputs + "out(c,f(s_1,t_1)) ~ " + inputs + "out(c,f(s_2,t_2))");
}

TEST_CASE("guessing reveals the secret or a fresh name after the last phase") {
  CHECK(query("free w [private]. query guessing(phase 3; out(c,h(w)), w).") ==
        "(phase 3; out(c,h(w)) | phase 4; out(guess,w)) ~ (phase 3; out(c,h(w)) | phase 4; new w'; "
        "out(guess,w'))");
}

TEST_CASE("in a sorted model, what has no annotation is Data") {
  const Model model = read(
      "sort Key. free c : Channel, a. free k, l : Key [private]. fun h/1. fun g(Key). "
      "query obs_equiv(new n; in(c,x); in(c,y : Key); let z = k in let (u, v : Key) = (n,k) in 0, 0).");
  CHECK(model.signature[symbol(model, "a").resultSort].name == "Data");
  CHECK(model.signature[symbol(model, "k").resultSort].name == "Key");
  CHECK(model.signature[symbol(model, "h").argumentSorts.at(0)].name == "Data");
  CHECK(model.signature[symbol(model, "g").resultSort].name == "Data");
  CHECK(model.signature[symbol(model, "").resultSort].name == "Data");
  Texts sorts;
  for (ProcessId id = model.queries[0].left.body; id != ProcessId::Nil; id = model[id].next[0]) {
    for (const Term variable : model[id].binds) sorts.push_back(sortOf(model, variable));
  }
  CHECK(sorts == Texts{"Data", "Data", "Key", "Key", "Data", "Key"});
}

TEST_CASE("overloads are resolved by their arguments and by their place") {
  const Model model = read(
      "sort A, B. free c : Channel, a : A, b : B. const nil : A. const nil : B. fun f(A) : A. fun f(B) : B. "
      "fun g(B) : Data. let P(x) = out(c,f(x)). "
      "query obs_equiv(P(a) | P(b) | out(c,g(f(nil))) | if nil = a then 0, 0).");
  const std::vector<ProcessId>& parts = model[model.queries[0].left.body].next;
  CHECK(sortOf(model, model[parts[0]].value) == "A");
  CHECK(sortOf(model, model[parts[1]].value) == "B");
  CHECK(sortOf(model, model.terms.arguments(model[parts[2]].value)[0]) == "B");
  CHECK(sortOf(model, model[parts[3]].value) == "A");
}

TEST_CASE("a rule stands for each of its well-sorted readings") {
  const std::string symbols =
      "sort A, B. fun enc(A, Data) : A. fun enc(B, Data) : B. fun dec(A, Data) : A. fun dec(B, Data) : B. ";
  const auto equations = [&](const std::string& text) {
    const Model model = read(symbols + text);
    return showRules(model, model.equations);
  };
  const std::string overA = "dec(enc(x0:A,x1:Data),x1:Data) = x0:A";
  const std::string overB = "dec(enc(x0:B,x1:Data),x1:Data) = x0:B";
  CHECK(equations("equation dec(enc(x,y),y) = x.") == Texts{overA, overB});
  CHECK(equations("equation forall x : B; dec(enc(x,y),y) = x.") == Texts{overB});
  CHECK(equations("equation forall x : A; x = dec(enc(x,y),y).") ==
        Texts{"x0:A = dec(enc(x0:A,x1:Data),x1:Data)"});

  const Model model = read(symbols + "reduc open(y,enc(x,y)) -> x. reduc first((x,y)) -> x.");
  CHECK(std::ranges::count(model.signature.symbols, "open", &SymbolInfo::name) == 2);
  CHECK(showRules(model, model.destructorRules) == Texts{"open(x0:Data,enc(x1:A,x0:Data)) = x1:A",
                                                         "open(x0:Data,enc(x1:B,x0:Data)) = x1:B",
                                                         "first((x0:Data,x1:Data)) = x0:Data"});
}

TEST_CASE("a variable of a substitution takes the sort of its term") {
  const Model model = read(
      "sort Key. fun g(Key) : Data. let A = new k : Key; new x; {k/x, g(x)/y, x/z}. query "
      "static_equiv(A,A).");
  CHECK(sortOf(model, model.queries[0].left.frame.at(1)) == "Key");
}

}  // namespace pibisim::testing
