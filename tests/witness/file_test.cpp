// The witness file: the sample of each format, altered witnesses, and malformed files.
#include "witness/file.hpp"

#include <catch2/catch.hpp>

#include "support/decode.hpp"
#include "witness/written_witness.hpp"

using namespace pibisim;
using namespace pibisim::testing;
using Catch::Contains;

namespace {

std::string sample() { return readModelBytes("tests/witness/format_1.json"); }

void visitAll(const std::string& text, const WitnessVisitor& visit) {
  std::optional<Model> model;
  const auto load = [&](std::optional<std::uint32_t> sessions, const Reading&) -> const Model& {
    return model.emplace(loadModel("tests/witness/sample.apc", {sessions.value_or(2)}));
  };
  readWitnesses({"attack.json", text}, load, visit);
}

// Why the witnesses of a file fail; empty if they all separate.
std::string objections(const std::string& text) {
  std::string found;
  visitAll(text, [&](const Model& model, const Claim& claim, const Witness& witness) {
    found += replay(model, model.queries[claim.query], claim.kind, claim.semantics, witness, Budget()).whyNot;
  });
  return found;
}

std::string altered(const std::string& from, const std::string& to) {
  std::string text = sample();
  REQUIRE_THAT(text, Contains(from));
  return text.replace(text.find(from), from.size(), to);
}

std::string withRows(const std::string& recipes, const std::string& formulas) {
  return R"({"format":1,"witnesses":[{"query":1,"kind":"obs_equiv","semantics":"classic","holds_on":"left",
             "recipes":[)" +
         recipes + R"(],"formulas":[)" + formulas + "]}]}";
}

std::string refusal(const std::string& text) {
  try {
    return "accepted: " + objections(text);
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace

TEST_CASE("the sample of format 1 verifies, and is what the writer writes") {
  CHECK(objections(sample()).empty());
  std::vector<std::string> saved;
  visitAll(sample(), [&](const Model& model, const Claim& claim, const Witness& witness) {
    saved.push_back(savedWitness(model, claim, witness));
  });
  CHECK(fileOfWitnesses(saved) == sample());
}

TEST_CASE("an altered witness fails") {
  const auto [from, to] = GENERATE(table<std::string, std::string>({
      {R"("holds_on": "left")", R"("holds_on": "right")"},
      {R"("query": 1)", R"("query": 5)"},
      {R"("kind": "obs_equiv")", R"("kind": "trace_equiv")"},
      {R"("kind": "obs_equiv")", R"("kind": "deducible")"},
      {R"("kind": "deducible")", R"("kind": "obs_equiv")"},
      {R"("semantics": "eavesdrop")", R"("semantics": "classic")"},
      {R"("sessions": 3)", R"("sessions": 2)"},
      {R"("phase":1)", R"("phase":2)"},
      {R"("overload":1)", R"("overload":2)"},
      {R"("sort":"Key")", R"("sort":"Data")"},
      {R"({"handle":1})", R"({"handle":2})"},
      {R"("tuple":[3,4])", R"("tuple":[4,3])"},
      {R"("parts":[1,5])", R"("parts":[1])"},
      {R"({"kind":"reveals","recipes":[2])", R"({"kind":"reveals","recipes":[0])"},
  }));
  INFO(to);
  CHECK_FALSE(objections(altered(from, to)).empty());
}

TEST_CASE("a malformed file is refused with the place of the fault") {
  CHECK_THAT(refusal(""), Contains("not JSON"));
  CHECK_THAT(refusal(sample().substr(0, 500)), Contains("not JSON"));
  CHECK_THAT(refusal("[1e999]"), Contains("too large"));
  CHECK_THAT(refusal("[]"), Contains("expected an object"));
  CHECK_THAT(refusal("{}"), Contains("\"format\" is missing"));
  CHECK_THAT(refusal(altered("\"format\": 1", "\"format\": 2")), Contains("has format 2"));
  CHECK_THAT(refusal(altered("\"query\": 1", "\"query\": 6")),
             Contains("witnesses[0].query: the model has no"));
  CHECK_THAT(refusal(altered("\"query\": 1", "\"query\": -1")), Contains("whole number"));
  CHECK_THAT(refusal(altered("\"sessions\": 3", "\"sessions\": 4000000000")), Contains("whole number"));
  CHECK_THAT(refusal(altered("\"overload\":1,", "")), Contains("recipes[4]: \"overload\" is missing"));
  CHECK_THAT(refusal(altered("\"apply\":\"m\"", "\"apply\":\"n\"")), Contains("no symbol 'n' of arity 0"));
  CHECK_THAT(refusal(altered("\"Key\"", "\"Lock\"")), Contains("no sort 'Lock'"));
  CHECK_THAT(refusal(altered("\"tau\"", "\"jump\"")), Contains("unknown word 'jump'"));
  CHECK_THAT(refusal(withRows("", "")), Contains("no formula"));
  CHECK_THAT(refusal(withRows("7", "")), Contains("exactly one of"));
  CHECK_THAT(refusal(withRows("", R"({"kind":"not"})")), Contains("expected 1 in \"parts\""));
  CHECK_THAT(refusal(withRows("", R"({"kind":"equal"})")), Contains("expected 2 in \"recipes\""));
}

TEST_CASE("cycles and great depth are refused") {
  CHECK_THAT(refusal(withRows("", R"({"kind":"not","parts":[0]})")), Contains("no earlier row"));
  CHECK_THAT(refusal(withRows(R"({"tuple":[1,1]},{"tuple":[0,0]})", "")), Contains("no earlier row"));
  const std::string nest = std::string(500000, '[') + std::string(500000, ']');
  CHECK_THAT(refusal(withRows(nest, "")), Contains("exactly one of"));
  std::string recipes = R"({"apply":"c"})";
  std::string formulas = R"({"kind":"and"})";
  for (int i = 0; i < 31000; ++i) {
    recipes.append(R"(,{"tuple":[0,)").append(std::to_string(i)).append("]}");
    formulas.append(R"(,{"kind":"not","parts":[)").append(std::to_string(i)).append("]}");
  }
  CHECK_THAT(refusal(withRows(recipes, "")), Contains("deeper than"));
  CHECK_THAT(refusal(withRows("", formulas)), Contains("nested deeper than"));
}

TEST_CASE("shared recipes and formulas stay shared") {
  std::string recipes = R"({"apply":"c"})";
  std::string formulas = R"({"kind":"equal","recipes":[100,100]})";
  for (int i = 0; i < 100; ++i) {
    const std::string twice = std::to_string(i) + "," + std::to_string(i);
    recipes.append(R"(,{"tuple":[)").append(twice).append("]}");
    formulas.append(R"(,{"kind":"and","parts":[)").append(twice).append("]}");
  }
  CHECK(objections(withRows(recipes, formulas)) == "the formula holds on both sides");
  visitAll(withRows(recipes, formulas), [](const Model& model, const Claim& claim, const Witness& witness) {
    CHECK(savedWitness(model, claim, witness).size() < 20000);
  });
}
