// An attack as JSON: the `witness` field of a result.
#include "report/attack_json.hpp"
#include "report/strategy.hpp"
#include "trusted/shape.hpp"
#include "witness/file.hpp"
#include "witness/words.hpp"

namespace pibisim {
namespace {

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
bool addFromStrategy(const AttackMoves& strategy, Json& trace, Json& tests) {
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

Json witnessJson(const Model& model, const Result& result) {
  if (!result.witness) return nullptr;
  const Witness& witness = *result.witness;
  const Naming naming(model, model.queries[result.query], witness);
  const FormulaText formula(witness, naming);
  Json json{{"holds_on", wordFor(witness.holdsOn)}, {"formula", formula.oneLine()}};
  if (result.kind == QueryKind::Deducible) {
    json["recipe"] = naming.print(witness.terms, witness[witness.root].left);
  } else {
    const std::optional<AttackMoves> strategy = strategyOf(model, result, naming, formula);
    Json trace = Json::array();
    Json tests = Json::array();
    if (!strategy || !addFromStrategy(*strategy, trace, tests)) addFromFormula(witness, naming, trace, tests);
    if (result.kind == QueryKind::TraceEquiv) json["trace"] = trace;
    json["tests"] = tests;
    for (std::size_t i = 0; strategy && i < strategy->size(); ++i) {
      json["strategy"].push_back(moveJson((*strategy)[i], i));
    }
  }
  json["saved"] = Json::parse(savedWitness(model, {result.query, result.kind, result.semantics}, witness));
  return json;
}

}  // namespace pibisim
