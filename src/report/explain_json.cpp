// An attack as JSON: the `witness` field of a result, and the witness file.
#include <nlohmann/json.hpp>

#include "report/explain.hpp"
#include "report/strategy.hpp"
#include "trusted/shape.hpp"
#include "witness/file.hpp"
#include "witness/words.hpp"

namespace pibisim {
namespace {

using Json = nlohmann::ordered_json;

std::string saved(const Model& model, const Result& result, const Witness& witness) {
  return savedWitness(model, {result.query, result.kind, result.semantics}, witness);
}

// Moves are numbered from 1, as in the text.
Json moveJson(const AttackMove& move, std::size_t number) {
  Json json{{"move", number + 1}, {"side", wordFor(move.side)}};
  switch (move.kind) {
    case AttackMove::Kind::Test:
      json["test"] = move.text;
      json["gives"] = {{wordFor(move.side), move.how}, {wordFor(opposite(move.side)), move.howOther}};
      return json;
    case AttackMove::Kind::Repeat:
      json["same_as"] = move.sameAs + 1;
      return json;
    case AttackMove::Kind::Omitted:
      json["omitted"] = true;
      return json;
    case AttackMove::Kind::Step:
      break;
  }
  json["label"] = move.text;
  json["action"] = wordFor(move.action);
  if (!move.channel.empty()) {
    json["channel"] = move.channel;
    json["message"] = move.message;
  }
  json["how"] = move.how;
  json["lines"] = Json::array();
  for (const SourceSpan& span : move.places) {
    if (span.file == 0) json["lines"].push_back(span.line);
  }
  json["replies"] = Json::array();
  for (const AttackMove::Reply& reply : move.replies) {
    json["replies"].push_back(
        {{"answers", reply.answers}, {"others", reply.others}, {"next", reply.next + 1}});
  }
  return json;
}

// The labels and the tests of the strategy, if it is whole.
bool addFromStrategy(const Strategy& strategy, Json& trace, Json& tests) {
  if (strategy.back().kind == AttackMove::Kind::Omitted) return false;
  for (const AttackMove& move : strategy) {
    if (move.kind == AttackMove::Kind::Step) trace.push_back(move.text);
    if (move.kind == AttackMove::Kind::Test)
      tests.push_back({{"test", move.text}, {"true_on", wordFor(move.side)}});
  }
  return true;
}

// The same, read off the formula with plain labels.
void addFromFormula(const Witness& witness, const Naming& naming, Json& trace, Json& tests) {
  const RecipePrinter print = [&](Term recipe) { return naming.print(witness.terms, recipe); };
  std::size_t frameSize = naming.firstFrameSize();
  std::map<FormulaId, Side> trueOn{{witness.root, witness.holdsOn}};
  for (const FormulaId id : formulasInUse(witness)) {
    const Formula& formula = witness[id];
    const Side side = trueOn[id];
    for (const FormulaId part : formula.parts) {
      trueOn.emplace(part, formula.kind == FormulaKind::Not ? opposite(side) : side);
    }
    if (formula.kind == FormulaKind::Can) {
      const bool receives = extendsFrame(formula.label.action);
      const std::string variable = naming.handle(receives ? frameSize++ : 0);
      trace.push_back((receives ? "new " + variable + ". " : "") +
                      printLabel(formula.label, print, variable));
    } else if (formula.left != Term::None) {
      tests.push_back({{"test", printTest(formula, print)}, {"true_on", wordFor(side)}});
    }
  }
}

}  // namespace

std::string witnessJson(const Model& model, const Result& result) {
  if (!result.witness) return "null";
  const Witness& witness = *result.witness;
  const Naming naming(model, model.queries[result.query], witness);
  const FormulaText formula(witness, naming);
  Json json{{"holds_on", wordFor(witness.holdsOn)}, {"formula", formula.oneLine()}};
  if (result.kind == QueryKind::Deducible) {
    json["recipe"] = naming.print(witness.terms, witness[witness.root].left);
  } else {
    const std::optional<Strategy> strategy = strategyOf(model, result, naming, formula);
    Json trace = Json::array();
    Json tests = Json::array();
    if (!strategy || !addFromStrategy(*strategy, trace, tests)) addFromFormula(witness, naming, trace, tests);
    if (result.kind == QueryKind::TraceEquiv) json["trace"] = trace;
    json["tests"] = tests;
    for (std::size_t i = 0; strategy && i < strategy->size(); ++i) {
      json["strategy"].push_back(moveJson((*strategy)[i], i));
    }
  }
  json["saved"] = Json::parse(saved(model, result, witness));
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string witnessFile(const Model& model, std::span<const Result> results) {
  std::vector<std::string> entries;
  for (const Result& result : results) {
    if (result.witness) entries.push_back(saved(model, result, *result.witness));
  }
  return fileOfWitnesses(entries);
}

}  // namespace pibisim
