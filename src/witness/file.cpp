#include "witness/file.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <nlohmann/json.hpp>

#include "calculus/walk.hpp"
#include "support/budget.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"
#include "trusted/shape.hpp"
#include "witness/formula_text.hpp"
#include "witness/words.hpp"

namespace pibisim {
namespace {

using Json = nlohmann::json;

// The symbols with this name and arity, in the order of their declarations. Tuples have the empty name.
std::vector<Symbol> overloads(const Signature& signature, const std::string& name, std::size_t arity) {
  std::vector<Symbol> found;
  for (std::size_t i = 0; i < signature.symbols.size(); ++i) {
    const SymbolInfo& info = signature.symbols[i];
    if (info.arity == arity && info.name == name) found.push_back(static_cast<Symbol>(i));
  }
  return found;
}

std::string dumped(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

// A JSON array with one element on each line.
std::string table(std::span<const std::string> rows, const std::string& indent) {
  std::string text = "[";
  for (const std::string& row : rows) {
    text.append(&row == rows.data() ? "\n  " : ",\n  ").append(indent).append(row);
  }
  return rows.empty() ? "[]" : text + "\n" + indent + "]";
}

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
    const SymbolInfo& info = signature_[terms.symbol(recipe)];
    if (info.kind == SymbolKind::Tuple) return {{"tuple", arguments}};
    Json row{{"apply", info.name}};
    if (!arguments.empty()) row["to"] = arguments;
    const std::vector<Symbol> same = overloads(signature_, info.name, info.arity);
    if (same.size() > 1) row["overload"] = std::ranges::find(same, terms.symbol(recipe)) - same.begin() + 1;
    return row;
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

// A JSON value that knows its place in the file. Nothing here copies or prints a value, as that would
// recurse to its depth.
struct Field {
  const SourceFile& file;
  const Json& value;
  std::string place;

  [[noreturn]] void refuse(const std::string& why) const {
    throw InputError(
        diagnose({file}, {}, "malformed witness file: " + (place.empty() ? why : place + ": " + why)));
  }
  bool has(const std::string& key) const { return value.contains(key); }
  Field operator[](const std::string& key) const {
    if (!value.is_object()) refuse("expected an object");
    if (!has(key)) refuse("\"" + key + "\" is missing");
    return {file, value.at(key), place.empty() ? key : place + "." + key};
  }
  std::size_t size() const {
    if (!value.is_array()) refuse("expected a list");
    return value.size();
  }
  Field at(std::size_t i) const { return {file, value.at(i), place + "[" + std::to_string(i) + "]"}; }
  const std::string& text() const {
    if (!value.is_string()) refuse("expected a string");
    return value.get_ref<const std::string&>();
  }
  std::uint32_t number(std::size_t least,
                       std::size_t most = std::numeric_limits<std::uint32_t>::max()) const {
    if (!value.is_number_unsigned() || value.get<std::uint64_t>() < least ||
        value.get<std::uint64_t>() > most) {
      refuse("expected a whole number from " + std::to_string(least) + " to " + std::to_string(most));
    }
    return value.get<std::uint32_t>();
  }
  // The numbers in the list `key`, if it is there, of rows among the first `count` of some table.
  std::vector<std::uint32_t> rows(const std::string& key, std::size_t count) const {
    std::vector<std::uint32_t> found;
    if (!has(key)) return found;
    const Field list = (*this)[key];
    for (std::size_t i = 0; i < list.size(); ++i) {
      found.push_back(list.at(i).number(0));
      if (found.back() >= count) list.at(i).refuse("this is the number of no earlier row");
    }
    return found;
  }
  template <class Enum>
  Enum word(std::span<const std::string_view> words) const {
    const auto found = std::ranges::find(words, text());
    if (found == words.end()) refuse("unknown word " + quote(text()));
    return static_cast<Enum>(found - words.begin());
  }
  template <class Enum>
  Enum parsed(std::optional<Enum> (*parse)(std::string_view)) const {
    const std::optional<Enum> found = parse(text());
    if (!found) refuse("unknown word " + quote(text()));
    return *found;
  }
};

Sort readSort(const Field& name, const Signature& signature) {
  const auto found = std::ranges::find(signature.sorts, name.text(), &SortInfo::name);
  if (found == signature.sorts.end()) name.refuse("the model has no sort " + quote(name.text()));
  return static_cast<Sort>(found - signature.sorts.begin());
}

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
  const bool isTuple = row.has("tuple");
  Terms arguments;
  for (const std::uint32_t i : row.rows(isTuple ? "tuple" : "to", earlier.size()))
    arguments.push_back(earlier[i]);
  const std::string name = isTuple ? "" : row["apply"].text();
  const std::vector<Symbol> same = overloads(signature, name, arguments.size());
  if (same.empty()) {
    row.refuse("the model has no " + (isTuple ? "tuple" : "symbol " + quote(name)) + " of arity " +
               std::to_string(arguments.size()));
  }
  const std::size_t overload =
      same.size() > 1 || row.has("overload") ? row["overload"].number(1, same.size()) : 1;
  try {
    return terms.apply(same[overload - 1], arguments);
  } catch (const Undecided& tooDeep) {
    row.refuse(tooDeep.what());
  }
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

Json parse(const SourceFile& file) {
  try {
    return Json::parse(file.text);
  } catch (const Json::parse_error& error) {
    const std::string_view before =
        std::string_view(file.text).substr(0, std::max<std::size_t>(error.byte, 1) - 1);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    const auto startsCharacter = [](unsigned char byte) { return (byte & 0xc0U) != 0x80; };
    const SourceSpan span{0, static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1),
                          static_cast<std::uint32_t>(std::ranges::count_if(line, startsCharacter) + 1), 1};
    throw InputError(diagnose({file}, span, "malformed witness file: this is not JSON"));
  } catch (const Json::out_of_range&) {
    throw InputError(diagnose({file}, {}, "malformed witness file: a number is too large"));
  }
}

}  // namespace

std::string savedWitness(const Model& model, const Claim& claim, const Witness& witness) {
  const Query& query = model.queries[claim.query];
  const Writer writer(model, query, witness);
  std::string text = "{";
  const auto add = [&](const std::string& key, const std::string& value) {
    text.append(text.size() > 1 ? ",\n" : "\n").append("      \"").append(key).append("\": ").append(value);
  };
  add("query", std::to_string(claim.query + 1));
  add("kind", dumped(toString(claim.kind)));
  add("semantics", dumped(toString(claim.semantics)));
  if (query.sessions) add("sessions", std::to_string(*query.sessions));
  add("holds_on", dumped(wordFor(witness.holdsOn)));
  add("text", dumped(writer.text()));
  add("recipes", table(writer.recipes, "      "));
  add("formulas", table(writer.formulas, "      "));
  return text + "\n    }";
}

std::string fileOfWitnesses(std::span<const std::string> saved) {
  return "{\n  \"format\": " + std::to_string(witnessFormat) + ",\n  \"witnesses\": " + table(saved, "  ") +
         "\n}\n";
}

void readWitnesses(const SourceFile& file, const ModelSource& models, const WitnessVisitor& visit) {
  const Json document = parse(file);
  const Field root{file, document, ""};
  if (const std::uint32_t format = root["format"].number(1); format != witnessFormat) {
    throw InputError(diagnose({file}, {},
                              "this witness file has format " + std::to_string(format) +
                                  ", and this version reads format " + std::to_string(witnessFormat)));
  }
  const Field entries = root["witnesses"];
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Field entry = entries.at(i);
    std::optional<std::uint32_t> sessions;
    if (entry.has("sessions")) sessions = entry["sessions"].number(1, input_limits::copies);
    const Model& model = models(sessions);
    const Claim claim{entry["query"].number(1) - std::size_t{1}, entry["kind"].parsed(parseQueryKind),
                      entry["semantics"].parsed(parseSemantics)};
    if (claim.query >= model.queries.size()) entry["query"].refuse("the model has no query of this number");
    visit(model, claim, readWitness(entry, model));
  }
}

}  // namespace pibisim
