#include "witness/detailed_labels.hpp"

#include <algorithm>

#include "trusted/shape.hpp"
#include "witness/formula_text.hpp"

namespace pibisim {
namespace {

// One label has at most this many parts, so that a letter names each.
constexpr std::size_t mostParts = 26;

bool haveOneHead(const TermStore& terms, const Terms& values) {
  return terms.isApply(values[0]) && std::ranges::all_of(values, [&](Term value) {
           return terms.hasHead(value, terms.symbol(values[0]));
         });
}

Terms argumentsAt(const TermStore& terms, Terms values, std::size_t position) {
  for (Term& value : values) value = terms.arguments(value)[position];
  return values;
}

}  // namespace

std::string DetailedLabels::advance(const Label& label, const std::set<Terms>& frames) {
  const RecipePrinter printer = [&](Term recipe) { return print(recipe); };
  if (!extendsFrame(label.action)) return printLabel(label, printer, "");
  TermStore& terms = evaluator_.terms();
  const auto valuesOf = [&](Term recipe) {
    Terms values;
    for (const Terms& frame : frames) values.push_back(evaluator_.valueOfRecipe(recipe, frame));
    return values;
  };
  const auto newest = static_cast<std::uint32_t>(frames.begin()->size() - 1);
  Shown shown;
  for (std::uint32_t i = 0; i < newest; ++i) {
    if (!shownAs_.contains(terms.handle(i))) shown.emplace(valuesOf(terms.handle(i)), terms.handle(i));
  }
  for (std::uint32_t i = 0; i < parts_.size(); ++i)
    shown.emplace(valuesOf(parts_[i].recipe), terms.variable(i));

  const std::size_t first = parts_.size();
  const Term handle = terms.handle(newest);
  std::size_t room = mostParts - 1;
  specialise(handle, valuesOf(handle), shown, room);
  std::string binder;
  for (std::size_t i = first; i < parts_.size(); ++i) {
    parts_[i].name = naming_.handle(newest);
    if (parts_[i].recipe != handle) parts_[i].name += static_cast<char>('a' + i - first);
    binder.append(i == first ? "new " : ",").append(parts_[i].name);
  }
  return (binder.empty() ? "" : binder + ". ") + printLabel(label, printer, print(handle));
}

Term DetailedLabels::specialise(Term recipe, const Terms& values, Shown& shown, std::size_t& room) {
  TermStore& terms = evaluator_.terms();
  if (const Term known = compose(values, shown); known != Term::None) return shownAs_[recipe] = known;
  const std::vector<Symbol> ways =
      haveOneHead(terms, values) ? projections(terms.symbol(values[0])) : std::vector<Symbol>();
  if (ways.empty() || ways.size() > room) {
    const Term variable = terms.variable(static_cast<std::uint32_t>(parts_.size()));
    parts_.push_back({recipe, ""});
    std::erase_if(shown, [](const auto& entry) { return entry.second == Term::None; });
    return shownAs_[recipe] = shown[values] = variable;
  }
  room -= ways.size();
  Terms arguments;
  for (std::size_t i = 0; i < ways.size(); ++i) {
    arguments.push_back(
        specialise(terms.apply(ways[i], {recipe}), argumentsAt(terms, values, i), shown, room));
  }
  return shownAs_[recipe] = terms.apply(terms.symbol(values[0]), arguments);
}

// One term over what is shown already that has these values, or None.
Term DetailedLabels::compose(const Terms& values, Shown& shown) const {
  TermStore& terms = evaluator_.terms();
  if (const auto found = shown.find(values); found != shown.end()) return found->second;
  if (terms.kind(values[0]) == TermKind::Hole) {
    return std::ranges::all_of(values, [&](Term value) { return value == values[0]; }) ? values[0]
                                                                                       : Term::None;
  }
  if (!haveOneHead(terms, values) || !evaluator_.rewriter().signature()[terms.symbol(values[0])].isPublic) {
    return Term::None;
  }
  Terms arguments;
  for (std::size_t i = 0; i < terms.arguments(values[0]).size(); ++i) {
    arguments.push_back(compose(argumentsAt(terms, values, i), shown));
    if (arguments.back() == Term::None) return shown[values] = Term::None;
  }
  return shown[values] = terms.apply(terms.symbol(values[0]), arguments);
}

// For each argument, a public p with p(symbol(x1,...,xn)) = xi. Empty unless all have one.
std::vector<Symbol> DetailedLabels::projections(Symbol symbol) const {
  const Rewriter& rewriter = evaluator_.rewriter();
  const TermStore& terms = rewriter.terms();
  if (!rewriter.isFree(symbol) || !rewriter.signature()[symbol].isPublic) return {};
  std::map<std::ptrdiff_t, Symbol> found;
  for (const Rule& rule : rewriter.theory().rules) {
    const SymbolInfo& head = rewriter.signature()[terms.symbol(rule.left)];
    if (!head.isPublic || head.orderedRules || head.arity != 1) continue;
    if (!terms.hasHead(terms.arguments(rule.left)[0], symbol)) continue;
    const TermSpan parts = terms.arguments(terms.arguments(rule.left)[0]);
    const bool general = std::ranges::none_of(parts, [&](Term part) { return terms.isApply(part); }) &&
                         std::set<Term>(parts.begin(), parts.end()).size() == parts.size();
    const auto result = std::ranges::find(parts, rule.right);
    if (general && result != parts.end()) found.emplace(result - parts.begin(), terms.symbol(rule.left));
  }
  std::vector<Symbol> ways;
  if (found.size() == rewriter.signature()[symbol].arity) {
    for (const auto& entry : found) ways.push_back(entry.second);
  }
  return ways;
}

std::string DetailedLabels::print(Term recipe) const {
  TermStore& terms = evaluator_.terms();
  TermImages images = shownAs_;
  return naming_.print(terms, replaceSubterms(terms, recipe, images), [&](Term leaf) {
    return terms.kind(leaf) == TermKind::Variable ? parts_[terms.index(leaf)].name : std::string();
  });
}

Term DetailedLabels::recipeOf(std::string_view variable) const {
  const auto found = std::ranges::find(parts_, variable, &Part::name);
  return found == parts_.end() ? Term::None : found->recipe;
}

}  // namespace pibisim
