// Attacks in words, as JSON and as the data of the page, from witnesses written by hand.
#include "report/explain.hpp"

#include <catch2/catch.hpp>

#include "report/attack_json.hpp"
#include "report/html.hpp"
#include "witness/written_witness.hpp"

using namespace pibisim;
using namespace pibisim::testing;
using Catch::Contains;

namespace {

struct Attack {
  Attack(const std::string& text, const std::string& formula, Side holdsOn = Side::Left)
      : model(modelOf(text)) {
    const Witness witness = witnessOf(model, formula, holdsOn);
    REQUIRE(replayed(model, witness).whyNot == "");
    result.kind = model.queries[0].kind;
    result.semantics = model.semantics;
    result.verdict = Verdict::Attack;
    result.witness = witness;
  }
  std::string text() const { return explainAttack(model, result, false); }
  std::string json() const { return oneLine(witnessJson(model, result)); }

  Model model;
  Result result;
};

const std::string prelude = "free a, b, c. fun h/1. fun senc/2. reduc sdec(senc(x,y),y) -> x.\n";

const std::string earlyChoice = prelude + R"(let P = in(c,x); (out(c,a) + out(c,b)).
let Q = (in(c,x); out(c,a))
      + (in(c,x); out(c,b)).
query obs_equiv(P,Q).)";
const std::string keepsBoth = "<in(c,#m)> {<out(c)> x1 = a, <out(c)> x1 = b}";

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

}  // namespace

TEST_CASE("a strategy gives each answer with its line, and the test that defeats it") {
  const std::string text = Attack(earlyChoice, keepsBoth).text();
  CHECK_THAT(text, Contains(" 1. in(c,#n1)") && Contains("the attacker sends to P"));
  CHECK_THAT(text, Contains("If Q answers: the choice at line 4 takes branch 2; then line 4 takes it"));
  CHECK_THAT(text, Contains("If Q answers: the choice at line 4 takes branch 1; then line 3 takes it"));
  CHECK_THAT(text, Contains("test x1 = a") && Contains("Q: b is not a") && Contains("test x1 = b"));
  CHECK_THAT(text, Contains("<in(c,#n1)> (<out(c,x1)> (x1 = a) and <out(c,x1)> (x1 = b))"));
  CHECK_THAT(text, Contains("fresh names") && !Contains("\x1b"));
}

TEST_CASE("a negation moves the attacker to the other side") {
  const Attack attack(earlyChoice, "<tau> not <in(c,a)> <out(c)> x1 = b", Side::Right);
  CHECK_THAT(attack.text(), Contains("the attacker lets Q move silently") && Contains("P: stays as it is") &&
                                Contains("the attacker changes sides, and sends to P"));
}

TEST_CASE("a trace reads like Figure 6 of the paper") {
  const Attack attack(prelude + R"(
    let P = new m; new k; out(a,senc(m,k)); out(a,k); in(a,z); if z = m then out(c,b).
    let Q = new m; new k; out(a,senc(m,k)); out(a,k); in(a,z).
    query trace_equiv(P,Q).)",
                      "<out(a)> <out(a)> <in(a,sdec(x1,x2))> <out(c)> true");
  CHECK_THAT(
      attack.json(),
      Contains(R"-("trace":["new x1. out(a,x1)","new x2. out(a,x2)","in(a,sdec(x1,x2))","out(c,b)"])-"));
  CHECK_THAT(attack.text(), Contains("P: line 3 sends senc(m,k)") && Contains("Q cannot do this step."));
}

TEST_CASE("a label spells out what both sides show, and no more") {
  const auto first = [](const std::string& left, const std::string& right, const std::string& test) {
    return Attack(prelude + "query trace_equiv(new k; out(c," + left + "), new k; out(c," + right + ")).",
                  "<out(c)> " + test)
        .json();
  };
  CHECK_THAT(first("(a,h(k))", "(a,b)", "not proj_2_2(x1) = b"),
             Contains("new x1a. out(c,(a,x1a))") && Contains(R"({"test":"x1a = b","true_on":"right"})"));
  CHECK_THAT(first("(k,h(k))", "(k,k)", "h(proj_1_2(x1)) = proj_2_2(x1)"),
             Contains("new x1a,x1b. out(c,(x1a,x1b))") && Contains("h(x1a) = x1b"));
  CHECK_THAT(first("(k,h(k),a)", "(k,h(k),b)", "proj_3_3(x1) = a"),
             Contains("new x1a,x1b. out(c,(x1a,h(x1a),x1b))"));
  CHECK_THAT(first("(k,k)", "k", "succeeds(proj_1_2(x1))"), Contains("new x1. out(c,x1)"));
}

TEST_CASE("frames keep the names of their exported variables") {
  const Attack test(prelude + "query static_equiv(new k; ({k/x1} | {h(k)/tag}), new k; ({k/x1} | {k/tag})).",
                    "h(x1) = tag");
  CHECK_THAT(test.text(), Contains("test h(x1) = tag") && Contains("Right: h(k) is not k"));
  const Attack later(prelude + "query obs_equiv({a/x2} | out(c,a), {a/x2} | out(c,b)).",
                     "<out(c)> x2 = ax_2");
  CHECK_THAT(later.text(), Contains("test x2 = y2"));
  const Attack secret(prelude + "query deducible(new n; {senc(n,a)/box}, h(n)).", "reveals(h(sdec(box,a)))");
  CHECK_THAT(secret.text(), Contains("computes h(n)") && Contains("h(sdec(box,a))"));
  CHECK_THAT(secret.json(), Contains(R"-("recipe":"h(sdec(box,a))")-"));
}

TEST_CASE("a shared subformula is printed and played once") {
  const Attack attack(prelude + R"(
    let End = out(b,h(h(a))).
    let P = in(c,x); (out(a,a); End | out(c,c); End).
    let Q = (in(c,x); (out(a,a); End | out(c,c))) + (in(c,x); (out(a,a) | out(c,c); End)).
    query obs_equiv(P,Q).)",
                      "<in(c,a)> {<out(a)> <out(b)> true, <out(c)> <out(b)> true}");
  const std::string text = attack.text();
  CHECK(occurrences(text, "F1 := <out(b,x2)> true") == 1);
  CHECK(occurrences(text, "Q cannot do this step") == 1);
  CHECK_THAT(text, Contains("as from 3"));
}

TEST_CASE("the explanation of a long attack is bounded") {
  std::string formula;
  for (int i = 0; i < 600; ++i) formula += "<in(c,a)> ";
  const Attack attack(prelude + "query trace_equiv(!^600 in(c,x), !^599 in(c,x)).", formula + "true");
  CHECK(occurrences(attack.text(), "\n") < 400);
  CHECK_THAT(attack.text(), Contains("As a formula"));
  CHECK(occurrences(attack.json(), R"-("in(c,a)",)-") >= 599);
}

TEST_CASE("the game has a round for each answer") {
  const Attack attack(earlyChoice, keepsBoth);
  const Json rounds = gameJson(attack.model, attack.result).at("rounds");
  const auto after = [&](const Json& answer) { return rounds.at(answer.at("next").get<std::size_t>()); };
  REQUIRE(rounds.at(0).at("answers").size() == 2);
  for (const Json& answer : rounds.at(0).at("answers")) {
    const Json second = after(answer);
    REQUIRE(second.at("answers").size() == 1);
    CHECK(second.at("move").at("frame").dump() != second.at("answers").at(0).at("frame").dump());
    CHECK(after(second.at("answers").at(0)).contains("test"));
  }
}

TEST_CASE("text from a model opens no element in the page") {
  const Attack attack("free c. query obs_equiv(out(c,c) (* </script><!-- \xff *), 0).", "<out(c)> true");
  const CheckedQuery checked{std::make_shared<Model>(attack.model), attack.result};
  const std::string page = htmlReport({&checked, 1});
  CHECK(occurrences(page, "</script>") == 2);
  CHECK_THAT(page, Contains("\\u003c/script>") && !Contains("<!--") && !Contains("http://") &&
                       !Contains("https://"));
}
