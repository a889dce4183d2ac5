// What the analysis recognises, what it refuses, and what it leaves without a guarantee.
#include <algorithm>
#include <catch2/catch.hpp>

#include "theory/analyse.hpp"
#include "theory/classify.hpp"
#include "theory/summary.hpp"
#include "theory/theories.hpp"
#include "theory/unify.hpp"

using namespace pibisim;
using Catch::Contains;

namespace {

std::string classOf(const std::string& text) {
  return std::string(toString(theoryOf(text).theory.theoryClass));
}
std::string whyNoProof(const std::string& text) { return theoryOf(text).theory.whyNoProof; }
std::string summary(const std::string& text) { return summariseTheory(theoryOf(text)); }

std::string whyNotCanonical(const std::string& text) {
  const Theory theory = theoryOf(text).theory;
  if (!theory.whyNotCanonical.empty()) {
    CHECK(theory.theoryClass == TheoryClass::Unoriented);
    CHECK(theory.whyNoProof == theory.whyNotCanonical);
  }
  return theory.whyNotCanonical;
}

std::string equations(const std::vector<std::string>& bodies) {
  std::string text;
  for (const std::string& body : bodies) text.append("equation ").append(body).append(".\n");
  return text;
}

}  // namespace

TEST_CASE("each theory of the library is in its class") {
  const auto [name, expected, proves] = GENERATE(table<std::string, std::string, bool>({
      {"pairs", "subterm", true},
      {"hashes", "subterm", true},
      {"key_pairs", "subterm", true},
      {"symmetric_encryption", "subterm", true},
      {"block_cipher", "subterm", true},
      {"asymmetric_encryption", "subterm", true},
      {"probabilistic_encryption", "subterm", true},
      {"signatures", "subterm", true},
      {"macs", "subterm", true},
      {"blind_signatures", "finite-variant", true},
      {"diffie_hellman", "finite-variant", true},
      {"xor", "xor", true},
      {"lists", "recursive", true},
      {"iterated_hash", "recursive", true},
      {"robust_hash", "recursive", true},
      {"crc", "recursive", false},
      {"commuting_encryption", "recursive", false},
  }));
  INFO(name);
  CHECK(classOf("import " + name + ".") == expected);
  CHECK(whyNoProof("import " + name + ".").empty() == proves);
}

TEST_CASE("XOR is recognised under other names, in any order and orientation") {
  std::vector<std::string> laws{"p = add(e,p)", "add(p,add(q,r)) = add(add(p,q),r)", "add(q,p) = add(p,q)",
                                "e = add(q,q)"};
  std::ranges::sort(laws);
  do {
    const Theory theory = theoryOf("const e. fun add/2.\n" + equations(laws)).theory;
    REQUIRE(theory.theoryClass == TheoryClass::Xor);
    CHECK(theory.xors.size() == 1);
    CHECK(theory.rules.empty());
    CHECK(theory.permutations.empty());
  } while (std::ranges::next_permutation(laws).found);
}

TEST_CASE("other presentations of XOR, and consequences of it") {
  const std::string start = "const e. fun p/2. equation p(x,y) = p(y,x).\n";
  CHECK(classOf(start + equations({"p(x,p(y,z)) = p(y,p(x,z))", "p(x,e) = x", "p(x,x) = e"})) == "xor");
  CHECK(classOf(start + equations({"p(x,p(y,z)) = p(p(x,y),z)", "p(x,e) = x", "p(x,p(x,y)) = y"})) == "xor");
  CHECK(classOf("import xor." + equations({"xor(x,xor(x,y)) = y", "xor(zero,x) = x"})) == "xor");
  const std::string second = start + equations({"p(x,p(y,z)) = p(p(x,y),z)", "p(x,e) = x", "p(x,x) = e"});
  CHECK(theoryOf("import xor." + second).theory.xors.size() == 2);
}

TEST_CASE("a part of the laws of XOR is not XOR") {
  const std::vector<std::string> laws{"p(p(x,y),z) = p(x,p(y,z))", "p(x,y) = p(y,x)", "p(x,e) = x",
                                      "p(x,x) = e"};
  for (std::size_t i = 0; i < laws.size(); ++i) {
    std::vector<std::string> fewer = laws;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    CHECK(theoryOf("const e. fun p/2." + equations(fewer)).theory.xors.empty());
  }
  const std::string twoConstants = equations({laws[0], laws[1], laws[2], "p(x,x) = a"});
  CHECK(classOf("const e. fun p/2." + twoConstants) == "unoriented");
}

TEST_CASE("a pattern that XOR could rewrite leaves no guarantee") {
  CHECK_THAT(whyNotCanonical("import xor. reduc left(xor(x,a)) -> x."), Contains("xor(x,a)"));
  CHECK_THAT(whyNotCanonical("import xor. fun f/1. equation f(xor(x,a)) = x."), Contains("f(xor(x,a)) = x"));
  CHECK_THAT(whyNotCanonical("import crc. reduc undo(crc(x)) -> x."), Contains("crc(x)"));
  CHECK(classOf("import xor. equation zero = a.") == "xor");
  CHECK(classOf("import xor. reduc is_zero(zero) -> a.") == "xor");
  CHECK(classOf("import xor. fun f/1. equation xor(x,a) = f(x).") == "xor");
}

TEST_CASE("commuting ciphers") {
  const std::string symbols = "fun e/2. fun d/2.\n";
  const auto ciphers = [&](const std::vector<std::string>& laws) {
    return theoryOf(symbols + equations(laws)).theory.ciphers;
  };
  CHECK(ciphers({"e(y,d(z,x)) = d(z,e(y,x))", "x = d(y,e(y,x))"}).at(0).keyArgument == 0);
  CHECK(ciphers({"d(e(x,y),y) = x", "e(d(x,y),y) = x", "e(e(x,y),z) = e(e(x,z),y)"}).at(0).keyArgument == 1);
  CHECK(classOf("import commuting_encryption. equation cenc(cdec(x,y),y) = x.") == "recursive");
  // Here decryption need not be a bijection, so the normal forms of a commuting cipher would be wrong.
  CHECK(classOf(symbols + equations({"d(e(x,y),y) = x", "e(e(x,y),z) = e(e(x,z),y)"})) == "unoriented");
}

TEST_CASE("permutations") {
  const std::string power = "const g. fun exp/2. equation exp(exp(g,x),y) = exp(exp(g,y),x).\n";
  CHECK(theoryOf(power).theory.permutations.size() == 1);
  CHECK(classOf("fun f/2. equation f(x,y) = f(y,x). equation f(u,v) = f(v,u).") == "finite-variant");
  CHECK(classOf(power + "fun enc/2. reduc dec(enc(x,exp(g,y)),y) -> x.") == "finite-variant");

  CHECK(classOf("fun exp/2. equation exp(exp(z,x),y) = exp(exp(z,y),x).") == "unoriented");
  CHECK(classOf("fun f/3. equation f(x,y,z) = f(y,z,x).") == "unoriented");
  CHECK(classOf("fun f/3. equation f(x,y,z) = f(y,x,z). equation f(x,y,z) = f(x,z,y).") == "unoriented");
  CHECK(classOf("fun f/3. equation f(x,x,y) = f(y,y,x).") == "unoriented");
  CHECK(classOf(power + "equation exp(x,a) = x.") == "unoriented");
  CHECK(classOf(power + "reduc log(exp(x,y)) -> y.") == "unoriented");
  CHECK(classOf("import diffie_hellman. fun f/1. equation dh_share(f(x)) = x.") == "unoriented");
}

TEST_CASE("equations are oriented whichever way works") {
  CHECK_THAT(summary("fun e/2. fun d/2. equation x = d(e(x,y),y)."), Contains("d(e(x,y),y) -> x"));
  CHECK_THAT(summary("fun f/2. fun m/2. equation f(x,f(x,y)) = m(x,y)."), Contains("m(x,y) -> f(x,f(x,y))"));
  CHECK_THAT(summary("const nil. fun cons/2. fun app/2. fun hd/1.\n" +
                     equations({"cons(x,nil) = app(nil,x)", "cons(x,app(y,z)) = app(cons(x,y),z)",
                                "x = hd(cons(x,y))"})),
             Contains("app(cons(x,y),z) -> cons(x,app(y,z))") && Contains("Class: recursive"));
  CHECK(theoryOf("fun f/1." + equations({"f(x) = f(x)", "f(f(x)) = x", "y = f(f(y))"})).theory.rules.size() ==
        1);
  CHECK_THAT(summary("fun f/1. fun p/1 [private]. equation f(x) = p(x)."), Contains("p(x) -> f(x)"));
  CHECK(classOf("fun f/2. equation f(f(x,y),z) = f(x,f(y,z)).") == "recursive");
}

TEST_CASE("equations without a convergent orientation are reported, not refused") {
  CHECK_THAT(whyNotCanonical("fun f/1. fun g/1. equation f(x) = g(y)."), Contains("f(x) = g(y) could not"));
  CHECK_THAT(whyNotCanonical("fun f/2. equation f(a,x) = x. equation f(x,b) = x."),
             Contains("f(a,b) has two normal forms, b and a"));
  CHECK_THAT(whyNotCanonical("import block_cipher. reduc key(benc(x,y)) -> y."),
             Contains("pattern of a destructor"));
  CHECK_THAT(whyNotCanonical("equation (x,y) = (y,x)."), Contains("(x,y) = (y,x)"));
}

TEST_CASE("rules that would loop together are not both kept") {
  const Model model = theoryOf("fun f/1. fun g/1. equation f(x) = g(x). equation g(f(x)) = f(f(f(x))).");
  const auto loops = [&](const Rule& rule) {
    return model.terms.depth(rule.right) > model.terms.depth(rule.left);
  };
  CHECK(std::ranges::none_of(model.theory.rules, loops));
}

TEST_CASE("an analysis that passes its limit keeps the destructors, and promises nothing") {
  std::string text = "reduc d(x) -> x.";
  for (int i = 0; i < 3000; ++i) {
    const std::string f = "f" + std::to_string(i);
    text.append("fun ")
        .append(f)
        .append("/2. equation ")
        .append(f)
        .append("(x,y) = ")
        .append(f)
        .append("(y,x).");
  }
  const Theory theory = theoryOf(text).theory;
  CHECK_THAT(theory.whyNotCanonical, Contains("limit"));
  CHECK_THAT(theory.whyNoProof, Contains("limit"));
  CHECK(theory.rules.size() == 1);
}

TEST_CASE("a destructor is a function") {
  CHECK_THROWS_WITH(theoryOf("fun f/2. reduc d(f(x,a)) -> x; d(f(b,y)) -> y."),
                    Contains("d(f(b,a)) has two normal forms, b and a"));
  CHECK(classOf("fun f/2. reduc d(f(x,a)) -> x; d(f(a,y)) -> y.") == "subterm");
  CHECK(classOf("import pairs. reduc d(x,a) -> fst(pair(x,x)); d(x,y) -> x.") == "finite-variant");
  CHECK(classOf("fun f/1. fun g/1. reduc d(f(x)) -> g(x).") == "finite-variant");
}

TEST_CASE("ill-formed rules are refused, whichever reader let them through") {
  Model model = theoryOf("reduc d(x) -> x. reduc e(x) -> x.");
  const Term x = model.terms.variable(0);
  const Term d = model.theory.rules.at(0).left;
  Rule& rule = model.destructorRules.back();
  SECTION("an unbound variable") {
    rule.right = model.terms.variable(1);
    CHECK_THROWS_WITH(analyseTheory(model), Contains("a variable that its left side lacks"));
  }
  SECTION("a destructor in a pattern") {
    rule.left = model.terms.apply(model.terms.symbol(rule.left), {d});
    CHECK_THROWS_WITH(analyseTheory(model), Contains("applies the destructor d"));
  }
  SECTION("a destructor in an equation") {
    model.equations.push_back({d, x, rule.span});
    CHECK_THROWS_WITH(analyseTheory(model), Contains("applies the destructor d"));
  }
  SECTION("but a destructor on a right side only costs the proof") {
    rule = {model.terms.apply(model.terms.symbol(rule.left), {x}), d, rule.span};
    analyseTheory(model);
    CHECK_THAT(model.theory.whyNoProof, Contains("the destructor d on its right side"));
  }
}

TEST_CASE("ordered rules may overlap, at the price of a proof if the attacker gains by them") {
  const auto ordered = [](const std::string& rules, const std::string& options) {
    return loadModelText("theory.pv",
                         "const a: bitstring. const b: bitstring. fun f(bitstring): bitstring.\n"
                         "fun d(bitstring, bitstring): bitstring reduc forall x: bitstring; " +
                             rules + " otherwise forall x: bitstring, y: bitstring; d(x,y) = b" + options +
                             ".\nequivalence 0 0")
        .theory;
  };
  CHECK(ordered("d(x,x) = a", "").whyNoProof.empty());
  CHECK(ordered("d(f(x),x) = a", " [private]").whyNoProof.empty());
  CHECK_THAT(ordered("d(f(x),x) = a", "").whyNoProof, Contains("ordered"));
  CHECK(ordered("d(f(x),x) = a", "").whyNotCanonical.empty());
}

TEST_CASE("private symbols in recognised laws leave no proof") {
  const std::string laws =
      equations({"p(p(x,y),z) = p(x,p(y,z))", "p(x,y) = p(y,x)", "p(x,e) = x", "p(x,x) = e"});
  CHECK_THAT(whyNoProof("const e. fun p/2 [private]." + laws), Contains("p is private"));
  CHECK_THAT(whyNoProof("const e [private]. fun p/2." + laws), Contains("unit of p"));
  CHECK_THAT(whyNoProof("fun f/2. fun g/1 [private]. equation f(x,g(y)) = f(y,g(x))."), Contains("symbol g"));
}

TEST_CASE("sorts decide what a law means") {
  const std::string laws =
      equations({"p(p(x,y),z) = p(x,p(y,z))", "p(x,y) = p(y,x)", "p(x,e) = x", "p(x,x) = e"});
  CHECK(classOf("sort B. const e : B. fun p(B,B) : B." + laws) == "xor");
  CHECK(classOf("sort B. import xor.") == "xor");
  CHECK_THAT(summary("sort B. fun f(B) : B. equation f(f(x)) = x."), Contains("f(f(x)) -> x  for x : B"));
  CHECK(loadModel("models/paper/s6_3_indifferentiability.apc").theory.whyNoProof.empty());
}

TEST_CASE("the summary names the class, the parts and the guarantee") {
  CHECK_THAT(summary("import crc. import diffie_hellman. import macs. reduc first((x,y)) -> x."),
             Contains("Class: recursive") && Contains("XOR: xor, with the unit zero") &&
                 Contains("homomorphism: crc") && Contains("dh_key(x,dh_share(y)) = dh_key(y,dh_share(x))") &&
                 Contains("extract(mac(x,y)) -> y") && Contains("first((x,y)) -> x") && !Contains("proj_") &&
                 Contains("no proof, because crc distributes over xor"));
}

TEST_CASE("unification") {
  Model model;
  const Sort key = model.addSort("Key");
  const Sort block = model.addSort("Block");
  const Symbol pair = model.tuple(2);
  TermStore& terms = model.terms;
  const auto p = [&](Term left, Term right) { return terms.apply(pair, {left, right}); };
  const Term x = terms.variable(0);
  const Term y = terms.variable(1);
  const Term n = terms.name(0);
  const Term keyVariable = terms.variable(2, key);
  RuleUnifier unifier(model);

  SECTION("the unifier is most general, and follows chains") {
    REQUIRE(unifier.unify(p(x, y), p(p(y, y), n)));
    CHECK(unifier.apply(p(x, keyVariable)) == p(p(n, n), keyVariable));
  }
  SECTION("a variable does not contain itself") {
    CHECK_FALSE(unifier.unify(p(x, y), p(y, p(x, n))));
    CHECK(overlap(model, x, p(x, n)));
  }
  SECTION("the narrower sort stays") {
    REQUIRE(unifier.unify(keyVariable, x));
    CHECK(unifier.apply(x) == keyVariable);
    CHECK_FALSE(RuleUnifier(unifier).unify(x, terms.variable(3, block)));
    CHECK_FALSE(RuleUnifier(unifier).unify(x, n));
    CHECK(unifier.unify(x, terms.name(1, key)));
  }
  SECTION("shared subterms are visited once") {
    Term left = x;
    Term right = n;
    for (int i = 0; i < 200; ++i) {
      left = p(left, left);
      right = p(right, right);
    }
    REQUIRE(unifier.unify(left, right));
    CHECK(unifier.apply(left) == right);
  }
}
