// Witnesses written by hand, for the tests of everything that takes one.
//
//   F ::= true | not F | {F, ..., F} | <in(C,M)> F | <out(C)> F | <eavesdrop(C)> F | <phase N> F | <tau> F
//       | M = N | succeeds(M) | reveals(M)
//
// Subformulas with the same text are shared.
#pragma once

#include <algorithm>
#include <map>

#include "frontend/load.hpp"
#include "trusted/replay.hpp"
#include "witness/recipe_reader.hpp"
#include "witness/words.hpp"

namespace pibisim::testing {

class FormulaReader {
 public:
  FormulaReader(const Model& model, const std::string& text)
      : source_{"formula", text},
        scanner_(source_, 0, {}),
        evaluator_(model, model.terms),
        naming_(model, model.queries[0]),
        frame_(40, evaluator_.terms().name(0)) {}

  Witness read(Side holdsOn) {
    witness_.root = shared();
    witness_.holdsOn = holdsOn;
    witness_.terms = evaluator_.terms();
    return witness_;
  }

 private:
  bool accept(std::string_view token) {
    scanner_.skipBlanks();
    return scanner_.accept(token);
  }
  Term recipe() { return readTypedRecipe(scanner_, evaluator_, naming_, frame_); }

  FormulaId shared() {
    scanner_.skipBlanks();
    const std::string_view rest = scanner_.rest();
    Formula read = formula();
    const std::string_view text = rest.substr(0, rest.size() - scanner_.rest().size());
    const auto [entry, isNew] = ids_.try_emplace(text);
    if (isNew) entry->second = witness_.add(std::move(read));
    return entry->second;
  }

  Formula formula() {
    if (accept("true")) return {};
    if (accept("not ")) return {.kind = FormulaKind::Not, .parts = {shared()}};
    if (accept("succeeds")) return {.kind = FormulaKind::Succeeds, .left = recipe()};
    if (accept("reveals")) return {.kind = FormulaKind::Reveals, .left = recipe()};
    if (accept("<")) return {.kind = FormulaKind::Can, .label = label(), .parts = {shared()}};
    Formula result;
    if (accept("{")) {
      do {
        result.parts.push_back(shared());
      } while (accept(","));
      expect(scanner_, "}");
      return result;
    }
    result = {.kind = FormulaKind::Equal, .left = recipe()};
    expect(scanner_, "=");
    result.right = recipe();
    return result;
  }

  Label label() {
    const auto* word = std::ranges::find(actionWords, scanner_.takeIdentifier());
    Label result{.action = static_cast<Action>(word - actionWords.begin())};
    if (accept("(")) {
      result.channel = recipe();
      if (accept(",")) result.message = recipe();
      expect(scanner_, ")");
    }
    result.phase = saturatedNumber(scanner_.takeDigits());
    expect(scanner_, ">");
    return result;
  }

  SourceFile source_;
  Scanner scanner_;
  ConcreteEvaluator evaluator_;
  Naming naming_;
  Terms frame_;
  Witness witness_;
  std::map<std::string_view, FormulaId> ids_;
};

inline Model modelOf(const std::string& text) { return loadModelText("model.apc", text); }

inline Witness witnessOf(const Model& model, const std::string& formula, Side holdsOn = Side::Left) {
  return FormulaReader(model, formula).read(holdsOn);
}

// On the model's first query, as the model asks it.
inline Replay replayed(const Model& model, const Witness& witness) {
  return replay(model, model.queries[0], model.queries[0].kind, model.semantics, witness, Budget());
}

}  // namespace pibisim::testing
