// The concrete semantics, observed through formulas, and the checks on a witness's shape.
#include <catch2/catch.hpp>

#include "trusted/satisfaction.hpp"
#include "trusted/shape.hpp"
#include "witness/written_witness.hpp"

using namespace pibisim;
using namespace pibisim::testing;
using Catch::Contains;

namespace {

const std::string prelude = R"(
  free a, b, c, d. free s [private].
  fun h/1. fun p/1 [private]. fun senc/2.
  reduc sdec(senc(x,y),y) -> x.
)";

bool satisfies(const Model& model, const std::string& formula) {
  const Witness witness = witnessOf(model, formula);
  const Budget budget;
  Interpreter interpreter(model, model.semantics, witness.terms, budget);
  const auto start = interpreter.start(model.queries[0].left, {});
  return Satisfaction(interpreter, witness, budget).holds(start, witness.root);
}

Model process(const std::string& body, const std::string& declarations = "") {
  return modelOf(prelude + declarations + " query obs_equiv(" + body + ", 0).");
}

Replay outcome(const std::string& query, const std::string& formula, Side holdsOn = Side::Left) {
  const Model model = modelOf(prelude + " query " + query + ".");
  return replayed(model, witnessOf(model, formula, holdsOn));
}

// Whether two threads can talk silently on `channel`, once the attacker has received `leaked`.
bool staysSecret(const std::string& leaked, const std::string& channel, const std::string& theory = "") {
  const Model model = process("new k; new l; new m; out(c," + leaked + "); (out(" + channel + ",a) | in(" +
                                  channel + ",z); out(d,z))",
                              theory + " set semantics = private.");
  return satisfies(model, "<out(c)> <out(d)> true");
}

}  // namespace

TEST_CASE("prefixes happen in order, and outputs extend the frame") {
  const Model model = process("in(c,x); out(d,h(x)); out(c,b)");
  CHECK(satisfies(model, "<in(c,a)> <out(d)> <out(c)> {x1 = h(a), x2 = b}"));
  CHECK_FALSE(satisfies(model, "<in(c,a)> <out(d)> x1 = h(b)"));
  CHECK_FALSE(satisfies(model, "<in(d,a)> true"));
  CHECK_FALSE(satisfies(model, "<out(d)> true"));
}

TEST_CASE("each run of a restriction, and each fresh name of the attacker's, is different") {
  CHECK_FALSE(satisfies(process("!^2 new n; out(c,n)"), "<out(c)> <out(c)> x1 = x2"));
  CHECK(satisfies(process("new n; !^2 out(c,n)"), "<out(c)> <out(c)> {x1 = x2, not <out(c)> true}"));
  CHECK_FALSE(
      satisfies(process("!^2 in(c,x); new n; out(c,n)"), "<in(c,a)> <out(c)> <in(c,a)> <out(c)> x1 = x2"));
  const Model comparer = process("in(c,x); in(c,y); if x = y then out(c,a)");
  CHECK(satisfies(comparer, "<in(c,#m)> <in(c,#m)> <out(c)> true"));
  CHECK_FALSE(satisfies(comparer, "<in(c,#m)> <in(c,#n)> <out(c)> true"));
}

TEST_CASE("a failing term takes the else branch, blocks an output, and makes a step impossible") {
  CHECK(satisfies(process("if sdec(a,a) = sdec(a,a) then out(c,a) else out(c,b)"), "<out(c)> x1 = b"));
  CHECK_FALSE(satisfies(process("out(c,sdec(a,a)); out(d,a)"), "not {not <out(c)> true, not <out(d)> true}"));
  CHECK_FALSE(satisfies(process("in(c,x); out(c,a)"), "<in(c,sdec(a,a))> true"));
  CHECK_FALSE(satisfies(process("in(sdec(a,a),x)"), "<in(sdec(a,a),a)> true"));
  CHECK_FALSE(satisfies(process("0"), "sdec(a,a) = sdec(a,a)"));
  CHECK(satisfies(process("new k; out(c,senc(a,k)); out(c,k)"),
                  "<out(c)> <out(c)> {succeeds(sdec(x1,x2)), not succeeds(sdec(x1,a))}"));
}

TEST_CASE("a pattern binds and compares, afresh in each copy") {
  const Model model = process("!^2 in(c,x); let (y,(=a,z)) = x in out(c,(z,y)) else out(d,x)");
  CHECK(satisfies(model, "<in(c,(b,(a,d)))> <in(c,(c,(a,a)))> <out(c)> <out(c)> {x1 = (d,b), x2 = (a,c)}"));
  CHECK(satisfies(model, "<in(c,(b,(b,d)))> {<out(d)> true, not <out(c)> true}"));
  CHECK(satisfies(model, "<in(c,(b,a))> <out(d)> true"));
}

TEST_CASE("silent steps come before and after a label") {
  const std::string committed = "<out(c)> not <out(b)> true";
  CHECK(satisfies(process("out(c,a); (out(a,a) + out(b,a))"), committed));
  CHECK_FALSE(satisfies(process("out(c,a); (out(a,a) | out(b,a))"), committed));
  const std::string undecided = "<out(c)> {<out(a)> true, <out(b)> true}";
  CHECK(satisfies(process("out(c,a); (out(a,a) + out(b,a))"), undecided));
  CHECK_FALSE(satisfies(process("(out(c,a); out(a,a)) + (out(c,a); out(b,a))"), undecided));
  CHECK(satisfies(process("out(c,a) + 0"), "{<out(c)> true, <tau> not <out(c)> true, <tau> <out(c)> true}"));
}

TEST_CASE("the semantics says who may talk on a public channel") {
  const std::string body = "out(c,a) | in(c,x); out(d,x)";
  for (const std::string semantics : {"classic", "private", "eavesdrop"}) {
    const Model model = process(body, "set semantics = " + semantics + ".");
    CHECK(satisfies(model, "<out(d)> x1 = a") == (semantics == "classic"));
    CHECK(satisfies(model, "<eavesdrop(c)> <out(d)> {x1 = a, x2 = a}") == (semantics == "eavesdrop"));
    CHECK_FALSE(satisfies(model, "<eavesdrop(d)> true"));
  }
}

TEST_CASE("a channel is public exactly while it is deducible") {
  CHECK(staysSecret("a", "k"));
  CHECK(staysSecret("a", "s"));
  CHECK(staysSecret("k", "p(k)"));
  CHECK(staysSecret("(h(k),senc(k,l))", "k"));
  CHECK_FALSE(staysSecret("k", "h((k,a))"));
  CHECK_FALSE(staysSecret("(senc(k,h(l)),senc(l,m),m)", "k"));
  CHECK_FALSE(staysSecret("a", "s", "reduc leak(h(x)) -> s."));
  CHECK(staysSecret("a", "s", "reduc leak(p(x)) -> s."));
  CHECK(staysSecret("h(k)", "k", "reduc open(h(x)) -> x [private]."));
  CHECK_FALSE(staysSecret("p(k)", "k", "reduc open(h(p(x)),y) -> x."));
  CHECK(satisfies(process("new k; out(c,k); out(k,a)"), "<out(c)> <out(x1)> x2 = a"));
}

TEST_CASE("deducibility modulo algebra is sure, or it is not claimed") {
  const std::string exclusiveOr = R"(fun xor/2. const zero.
    equation xor(x,xor(y,z)) = xor(xor(x,y),z); xor(x,y) = xor(y,x); xor(x,zero) = x; xor(x,x) = zero.)";
  CHECK_FALSE(staysSecret("(xor(k,l),l)", "k", exclusiveOr));
  CHECK(staysSecret("xor(h(k),l)", "k", exclusiveOr));
  CHECK_THROWS_AS(staysSecret("xor(k,l)", "k", exclusiveOr), Undecided);
  const std::string exponents = "fun f/2. fun g/1. equation f(x,g(y)) = f(y,g(x)).";
  CHECK(staysSecret("(g(k),g(l))", "f(k,g(l))", exponents));
  CHECK_FALSE(staysSecret("(g(k),l)", "f(k,g(l))", exponents));
  CHECK_FALSE(staysSecret("(k,g(l))", "f(k,g(l))", exponents));
}

TEST_CASE("a phase drops the threads that do not wait for it") {
  const Model model = process("out(a,a) | (phase 1; out(b,a)) | (phase 2; out(c,a))");
  CHECK_FALSE(satisfies(model, "<out(b)> true"));
  CHECK(satisfies(model, "<phase 1> {not <out(a)> true, <out(b)> <phase 2> <out(c)> true}"));
  CHECK(satisfies(model, "<phase 2> {not <out(b)> true, not <phase 1> true, not <phase 2> true}"));
}

TEST_CASE("a look-up takes any matching row, and its else branch only if there is none") {
  const Model model = loadModelText("model.pv", R"(
    free c: channel. free a, b, none: bitstring. table t(bitstring, bitstring).
    equivalence (insert t(a,a); insert t(a,b); in(c,k:bitstring); get t(=k,v) in out(c,v) else out(c,none)) (0))");
  CHECK(satisfies(model, "<in(c,a)> {<out(c)> x1 = a, <out(c)> x1 = b, not <out(c)> x1 = none}"));
  CHECK(satisfies(model, "<in(c,b)> not <out(c)> not x1 = none"));
}

TEST_CASE("an input takes only messages of its sort") {
  const Model model = modelOf("sort Key. free c : Channel. query obs_equiv(in(c,k:Key), 0).");
  CHECK(satisfies(model, "<in(c,#k:Key)> true"));
  CHECK_FALSE(satisfies(model, "<in(c,#k)> true"));
}

TEST_CASE("copies of a thread do not multiply the states") {
  const auto [body, step] = GENERATE(table<std::string, std::string>({
      {"new k; (out(k,a) | !^30 in(k,x); in(c,y); out(k,h(x)))", "<in(c,a)> "},
      {"new k; (out(k,a) | !^30 new n; in(k,x); out(c,n); out(k,x))", "<out(c)> "},
      {"!^30 new n; out(c,n)", "<out(c)> "},
      {"!^30 new k; new l; (out(c,h(k)) | in(d,x); out(d,senc(l,k)))", "<out(c)> "},
  }));
  INFO(body);
  const Model model = process(body);
  std::string formula;
  for (int i = 0; i < 31; ++i) formula += step;
  const Witness witness = witnessOf(model, formula + "true");
  const Budget budget;
  Interpreter interpreter(model, model.semantics, witness.terms, budget);
  const auto start = interpreter.start(model.queries[0].left, {});
  CHECK_FALSE(Satisfaction(interpreter, witness, budget).holds(start, witness.root));
  CHECK(interpreter.stateCount() <= 61);
}

TEST_CASE("threads that differ in names alone are each tried if the rest of the state tells them apart") {
  const std::string fork =
      "new e; (out(e,k) | out(e,l) | (!^2 in(e,x); out(f,a); out(c,x)) | in(f,y); in(f,z); ";
  const auto check = [&](const std::string& rest, const std::string& formula) {
    return satisfies(process("new k; new l; new f; " + fork + rest + ")"), "<out(a)> {" + formula + "}");
  };
  CHECK(check("out(a,a); out(d,k)", "<out(c)> <out(d)> x2 = x3, <out(c)> <out(d)> not x2 = x3"));
  CHECK(check("out(a,h(k))", "<out(c)> h(x2) = x1, <out(c)> not h(x2) = x1"));
  CHECK(check(
      "out(a,a); (!^2 out(d,k) | out(d,l))",
      "<out(c)> <out(d)> <out(d)> {x2 = x3, x2 = x4}, <out(c)> <out(d)> <out(d)> {not x2 = x3, x3 = x4}"));
  CHECK(satisfies(process("new e; !^2 new k; (out(e,k) | in(e,x); if x = k then out(c,a) else out(c,b))"),
                  "{<out(c)> x1 = a, <out(c)> x1 = b}"));
}

TEST_CASE("a witness separates when it holds on its side alone") {
  const std::string query = "obs_equiv(out(c,a), out(c,b))";
  CHECK(outcome(query, "<out(c)> x1 = a").separates);
  CHECK(outcome(query, "not <out(c)> x1 = a", Side::Right).separates);
  CHECK(outcome(query, "<out(c)> x1 = a", Side::Right).whyNot == "the formula does not hold on the right");
  CHECK(outcome(query, "<out(c)> true").whyNot == "the formula holds on both sides");
}

TEST_CASE("each kind of query admits formulas of its own shape") {
  const std::string sides = "(out(c,a); (out(a,a) + out(b,a)), (out(c,a); out(a,a)) + (out(c,a); out(b,a)))";
  const std::string branching = "<out(c)> {<out(a)> true, <out(b)> true}";
  CHECK(outcome("obs_equiv" + sides, branching).separates);
  CHECK_THAT(outcome("trace_equiv" + sides, branching).whyNot, Contains("not one trace"));
  CHECK_THAT(outcome("trace_equiv(out(c,a) + 0, out(c,a))", "<tau> not <out(c)> true").whyNot,
             Contains("not one trace"));
  CHECK(outcome("trace_equiv(out(c,a); out(c,a), out(c,b); out(c,a))", "<out(c)> {not x1 = b, <out(c)> true}")
            .separates);
  CHECK(outcome("static_equiv({a/y}, {b/y})", "y = a").separates);
  CHECK_THAT(outcome("static_equiv({a/y} | out(c,a), {a/y})", "<out(c)> true").whyNot,
             Contains("not a test"));
  const std::string secret = "deducible(new k; ({senc(s,k)/y} | {k/z}), s)";
  CHECK(outcome(secret, "reveals(sdec(y,z))").separates);
  CHECK_FALSE(outcome(secret, "reveals(z)").separates);
  CHECK_FALSE(outcome(secret, "succeeds(z)").separates);
  CHECK_FALSE(outcome("static_equiv({a/y}, {b/y})", "reveals(y)").separates);
}

TEST_CASE("a recipe uses only what the attacker has") {
  const Model model = modelOf(prelude + "query obs_equiv(out(c,s), out(c,a)).");
  Witness witness = witnessOf(model, "<out(c)> x1 = #n");
  const auto rejection = [&](Term recipe) {
    witness.formulas[0].right = recipe;
    const Replay result = replayed(model, witness);
    CHECK_FALSE(result.separates);
    return result.whyNot;
  };
  const auto secret = std::ranges::find(model.signature.symbols, "s", &SymbolInfo::name);
  const auto symbol = static_cast<Symbol>(secret - model.signature.symbols.begin());
  CHECK_THAT(rejection(witness.terms.apply(symbol)), Contains("private symbol 's'"));
  CHECK_THAT(rejection(witness.terms.name(0)), Contains("restricted name"));
  CHECK_THAT(rejection(witness.terms.variable(0)), Contains("variable"));
  CHECK_THAT(rejection(witness.terms.handle(1)), Contains("before it is received"));
  CHECK_THAT(rejection(Term::None), Contains("missing"));
  CHECK_THAT(replayed(model, witnessOf(model, "<out(x1)> true")).whyNot, Contains("before it is received"));
  witness.formulas[1].parts = {witness.root};
  CHECK_THAT(replayed(model, witness).whyNot, Contains("before one of its parts"));
}

TEST_CASE("an active substitution whose term fails is an error in the model") {
  CHECK_THROWS_AS(outcome("static_equiv({sdec(a,a)/y}, {b/y})", "y = a"), InputError);
}

TEST_CASE("a replay says whether it needs two messages to differ") {
  const auto rests = [](const std::string& sides, const std::string& formula) {
    const Replay result = outcome("obs_equiv(" + sides + ")", formula);
    REQUIRE(result.separates);
    return result.restsOnDisequality;
  };
  CHECK_FALSE(rests("out(c,a), 0", "<out(c)> x1 = a"));
  CHECK_FALSE(
      rests("in(c,x); if x = a then out(c,a), in(c,x); if x = b then in(c,y)", "<in(c,a)> <out(c)> true"));
  CHECK_FALSE(rests("out(c,a); out(c,a), out(c,b)", "<out(c)> <out(c)> x1 = x2"));
  CHECK_FALSE(rests("out(c,a) + 0, out(c,a)", "<tau> not <out(c)> true"));
  CHECK(rests("out(c,a), out(c,b)", "<out(c)> x1 = a"));
  CHECK(rests("out(c,a), out(d,a)", "<out(c)> true"));
  CHECK(rests("out(c,a), if a = b then out(c,a)", "<out(c)> true"));
  CHECK(rests("out(c,a), out(c,sdec(a,a))", "<out(c)> true"));
  CHECK(rests("if a = b then 0 else out(c,a), 0", "<out(c)> true"));
  CHECK(rests("out(c,a), new k; new l; (out(k,a) | in(l,x); out(c,a))", "<out(c)> true"));
}

TEST_CASE("a replay lists each fact that it used, once") {
  const Model model = modelOf(prelude + R"(set semantics = private.
    query obs_equiv(new k; out(c,h(k)); (out(k,a) | in(k,x); out(c,x)), out(c,d); (out(c,b) + out(c,b))).)");
  const Replay result = replayed(model, witnessOf(model, "<out(c)> <out(c)> x2 = a"));
  REQUIRE(result.separates);
  const auto count = [&](SideCondition::Kind kind, bool holds) {
    return std::ranges::count_if(result.conditions, [&](const SideCondition& fact) {
      return fact.kind == kind && fact.holds == holds;
    });
  };
  CHECK(count(SideCondition::Kind::Equal, true) == 1);
  CHECK(count(SideCondition::Kind::Equal, false) == 1);
  CHECK(count(SideCondition::Kind::Deducible, false) == 1);
  CHECK(result.conditions.size() == 3);
}

TEST_CASE("a recipe for a secret is confirmed by an equality") {
  const Replay result = outcome("deducible({senc(s,a)/y}, s)", "reveals(sdec(y,a))");
  REQUIRE(result.conditions.size() == 1);
  const SideCondition& fact = result.conditions[0];
  CHECK(fact.kind == SideCondition::Kind::Equal);
  CHECK(fact.holds);
  REQUIRE(fact.frame.size() == 2);
  CHECK(fact.frame[1] == result.terms.arguments(fact.frame[0])[0]);
  CHECK(result.terms.index(fact.right) == 1);
}
