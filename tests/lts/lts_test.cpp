// Steps, canonical forms and patterns.
#include <catch2/catch.hpp>

#include "unfolded.hpp"

using namespace pibisim;

namespace {

const std::string declarations = "import pairs, xor, block_cipher. free c, d, a, b. fun h/1.\n";

Digest digestOfPair(Unfolded& query, std::size_t side) {
  Position both{{query.start.states[side], query.start.states[side]}};
  both.states[0].side = Side::Left;
  both.states[1].side = Side::Right;
  return query.unfolder.canonicaliser.canonicalise(both).digest;
}

// A position with one hole, and the patterns of its next input.
struct SecondInput : Unfolded {
  SecondInput() : Unfolded(declarations + "let P = in(c,x); in(c,y); out(c,(x,y)). query obs_equiv(P, P).") {}

  Term apply(const std::string& name, std::initializer_list<Term> arguments = {}) {
    const auto& symbols = model.signature.symbols;
    const auto place = std::ranges::find(symbols, name, &SymbolInfo::name) - symbols.begin();
    return unfolder.env.terms.apply(static_cast<Symbol>(place), arguments);
  }
  std::optional<Pattern> bind(const Pattern& pattern, std::vector<Binding> bindings, bool isLoss = false) {
    return patterns.specialise(pattern, makeSpecialCase(unfolder.env, std::move(bindings), firstFreshHole),
                               isLoss);
  }

  const Position position{unfolder.advance(start, unfolder.labelsOf(start).at(0)).states, 1};
  const Terms holes = unfolder.holesOf(position);
  const Term x = holes.at(0);
  const Term y = unfolder.nextInput(position, Sort::Any);
  const Term fresh = unfolder.env.terms.hole(firstFreshHole, 0);
  Patterns patterns = unfolder.patternsOf(position, holes, y);
};

}  // namespace

TEST_CASE("the semantics decides where threads meet") {
  const auto [semantics, silent, visible] = GENERATE(table<std::string, std::size_t, std::size_t>(
      {{"classic", 2, 2}, {"private", 1, 2}, {"eavesdrop", 1, 3}}));
  Unfolded query("set semantics = " + semantics + ". " + declarations +
                 "query obs_equiv(new s; (out(c,a) | in(c,x) | out(s,a) | in(s,y)), 0).");
  CHECK(query.unfolder.transitions.silentSteps(query.start.states[0]).size() == silent);
  CHECK(query.unfolder.transitions.visibleSteps(query.start.states[0]).size() == visible);
}

TEST_CASE("one of several threads moves only if their names are their own") {
  Unfolded query(declarations +
                 "query obs_equiv(!^3 new n; out(c,n), new n; new m; (out(c,n) | out(c,m) | out(d,n))).");
  CHECK(query.unfolder.transitions.visibleSteps(query.start.states[0]).size() == 1);
  CHECK(query.unfolder.transitions.visibleSteps(query.start.states[1]).size() == 3);
}

TEST_CASE("a canonical form forgets the order of threads and the names, and nothing else") {
  const auto [right, same] = GENERATE(table<std::string, bool>({
      {"new l; new k; (out(c,h(k)) | out(c,(k,l)))", true},
      {"new l; new k; (out(c,h(l)) | out(c,(k,l)))", false},
      {"new l; new k; (out(d,h(k)) | out(c,(k,l)))", false},
  }));
  Unfolded query(declarations + "query obs_equiv(new n; new m; (out(c,(n,m)) | out(c,h(n))), " + right +
                 ").");
  CHECK((digestOfPair(query, 0) == digestOfPair(query, 1)) == same);
}

TEST_CASE("code with another channel is other code") {
  const Unfolded query(declarations + "query obs_equiv(out(c,a), out(d,a)).");
  const Query& sides = query.model.queries[0];
  CHECK_FALSE(query.program[sides.left.body].whole == query.program[sides.right.body].whole);
}

TEST_CASE_METHOD(SecondInput, "a pattern restricts an earlier input only if its value does") {
  const Pattern taken = bind(patterns.first(), {{x, apply("fst", {y})}}).value();
  CHECK(patterns.restricts(taken));
  const Pattern rebuilt = bind(taken, {{y, apply("pair", {fresh, apply("a")})}}).value();
  CHECK_FALSE(patterns.restricts(rebuilt));
  CHECK(print(rebuilt.recipes.back()) == "pair(?,a)");
}

TEST_CASE_METHOD(SecondInput, "a sum that a later input absorbs restricts nothing") {
  const Pattern sum = bind(patterns.first(), {{x, apply("xor", {y, apply("a")})}}).value();
  CHECK_FALSE(patterns.restricts(sum));
  CHECK(unfolder.env.rewriter.normalise(sum.recipes.back()) ==
        unfolder.env.rewriter.normalise(apply("xor", {x, apply("a")})));
  CHECK(patterns.restricts(bind(patterns.first(), {{x, apply("xor", {y, apply("h", {y})})}}).value()));
}

TEST_CASE_METHOD(SecondInput, "a loss that comes back to its own pattern is noticed") {
  const bool isLoss = GENERATE(false, true);
  const Pattern enciphered =
      bind(patterns.first(), {{x, apply("benc", {fresh, apply("a")})}}, isLoss).value();
  CHECK_FALSE(patterns.losesTrackOfLoss());
  const Term core = unfolder.env.terms.arguments(enciphered.recipes[0])[0];
  CHECK_FALSE(bind(enciphered, {{core, apply("bdec", {fresh, apply("a")})}}).has_value());
  CHECK(patterns.losesTrackOfLoss() == isLoss);
}
