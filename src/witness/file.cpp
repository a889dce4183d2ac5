#include "witness/file.hpp"

#include <algorithm>
#include <array>

#include "calculus/walk.hpp"
#include "trusted/shape.hpp"
#include "witness/formula_text.hpp"
#include "witness/saved_json.hpp"
#include "witness/words.hpp"

namespace pibisim {
namespace {

using namespace saved;

constexpr FileKind witnessFileKind{"witness", "witnesses", witnessFormat};

class Writer {
 public:
  Writer(const Model& model, const Query& query, const Witness& witness)
      : signature_(model.signature), witness_(witness), naming_(model, query, witness) {
    std::vector<FormulaId> used = formulasInUse(witness);
    Terms roots;
    for (const FormulaId id : used) {
      for (const Term recipe : recipesOf(witness[id])) roots.push_back(recipe);
    }
    for (const Term recipe : subtermsOf(witness.terms, roots)) {
      recipeRows_[recipe] = recipes.size();
      recipes.push_back(dumped(recipeRow(recipe)));
    }
    std::ranges::sort(used);
    for (const FormulaId id : used) {
      formulaRows_[id] = formulas.size();
      formulas.push_back(dumped(formulaRow(witness[id])));
    }
  }

  std::string text() const { return FormulaText(witness_, naming_).oneLine(); }

  std::vector<std::string> recipes;
  std::vector<std::string> formulas;

 private:
  Json recipeRow(Term recipe) {
    const TermStore& terms = witness_.terms;
    if (terms.kind(recipe) == TermKind::Handle) return {{"handle", terms.index(recipe) + 1}};
    if (terms.kind(recipe) == TermKind::Hole) {
      Json row{{"fresh", ++freshNames_}};
      const Sort sort = terms.sort(recipe, signature_);
      if (sort != Sort::Any) row["sort"] = signature_[sort].name;
      return row;
    }
    Json arguments = Json::array();
    for (const Term argument : terms.arguments(recipe)) arguments.push_back(recipeRows_[argument]);
    return applicationRow(signature_, terms.symbol(recipe), arguments);
  }

  Json formulaRow(const Formula& formula) {
    Json row{{"kind", wordFor(formula.kind)}};
    for (const Term recipe : recipesOf(formula)) row["recipes"].push_back(recipeRows_[recipe]);
    for (const FormulaId part : formula.parts) row["parts"].push_back(formulaRows_[part]);
    const RecipePrinter print = [&](Term recipe) { return naming_.print(witness_.terms, recipe); };
    if (formula.kind == FormulaKind::Can) {
      row["action"] = wordFor(formula.label.action);
      if (formula.label.action == Action::Phase) row["phase"] = formula.label.phase;
      row["text"] = printLabel(formula.label, print, "_");
    } else if (row.contains("recipes")) {
      row["text"] = printTest(formula, print);
    }
    return row;
  }

  const Signature& signature_;
  const Witness& witness_;
  Naming naming_;
  std::map<Term, std::size_t> recipeRows_;
  std::map<FormulaId, std::size_t> formulaRows_;
  std::size_t freshNames_ = 0;
};

Term readRecipe(const Field& row, const Signature& signature, const Terms& earlier, TermStore& terms) {
  if (std::ranges::count_if(std::array{"handle", "fresh", "apply", "tuple"},
                            [&](const char* key) { return row.has(key); }) != 1) {
    row.refuse(R"(expected exactly one of "handle", "fresh", "apply" and "tuple")");
  }
  if (row.has("handle")) return terms.handle(row["handle"].number(1) - 1);
  if (row.has("fresh")) {
    return terms.hole(row["fresh"].number(1), 0,
                      row.has("sort") ? readSort(row["sort"], signature) : Sort::Any);
  }
  return readApplication(row, signature, earlier, terms);
}

Formula readFormula(const Field& row, const Terms& recipes, std::size_t earlier) {
  Formula formula{.kind = row["kind"].word<FormulaKind>(connectiveWords)};
  if (formula.kind == FormulaKind::Can) {
    formula.label.action = row["action"].word<Action>(actionWords);
    if (formula.label.action == Action::Phase) formula.label.phase = row["phase"].number(0);
  }
  for (const std::uint32_t i : row.rows("parts", earlier)) formula.parts.push_back(static_cast<FormulaId>(i));
  const std::size_t parts = formula.kind == FormulaKind::Not || formula.kind == FormulaKind::Can ? 1 : 0;
  if (formula.kind != FormulaKind::And && formula.parts.size() != parts) {
    row.refuse("expected " + std::to_string(parts) + " in \"parts\"");
  }
  const std::vector<std::uint32_t> used = row.rows("recipes", recipes.size());
  if (used.size() != recipesOf(formula).size()) {
    row.refuse("expected " + std::to_string(recipesOf(formula).size()) + " in \"recipes\"");
  }
  const bool isStep = formula.kind == FormulaKind::Can;
  if (!used.empty()) (isStep ? formula.label.channel : formula.left) = recipes[used[0]];
  if (used.size() > 1) (isStep ? formula.label.message : formula.right) = recipes[used[1]];
  return formula;
}

Witness readWitness(const Field& entry, const Model& model) {
  Witness witness{model.terms, {}, {}, entry["holds_on"].word<Side>(sideWords)};
  const Field recipeRows = entry["recipes"];
  Terms recipes;
  for (std::size_t i = 0; i < recipeRows.size(); ++i) {
    recipes.push_back(readRecipe(recipeRows.at(i), model.signature, recipes, witness.terms));
  }
  const Field formulaRows = entry["formulas"];
  if (formulaRows.size() == 0) formulaRows.refuse("there is no formula");
  for (std::size_t i = 0; i < formulaRows.size(); ++i) {
    witness.root = witness.add(readFormula(formulaRows.at(i), recipes, i));
  }
  return witness;
}

}  // namespace

std::string savedWitness(const Model& model, const Claim& claim, const Witness& witness) {
  const Writer writer(model, model.queries[claim.query], witness);
  return saved::entryText(model, claim,
                          {{"holds_on", dumped(wordFor(witness.holdsOn))},
                           {"text", dumped(writer.text())},
                           {"recipes", table(writer.recipes, "      ")},
                           {"formulas", table(writer.formulas, "      ")}});
}

std::string fileOfWitnesses(std::span<const std::string> entries) {
  return saved::fileText(witnessFileKind, entries);
}

void readWitnesses(const SourceFile& file, const ModelSource& models, const WitnessVisitor& visit) {
  readEntries(witnessFileKind, file, models, [&](const Model& model, const Claim& claim, const Field& entry) {
    visit(model, claim, readWitness(entry, model));
  });
}

}  // namespace pibisim
