#include "theory/rule_shapes.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "calculus/print.hpp"
#include "calculus/walk.hpp"
#include "support/budget.hpp"
#include "support/flat_map.hpp"

namespace pibisim {

void StepCounter::spend(std::uint64_t steps) {
  spent_ += steps;
  if (spent_ > maxSteps) {
    throw Undecided("the analysis of the rules passed its limit of " + std::to_string(maxSteps) + " steps");
  }
}

Sort argumentSort(const SymbolInfo& symbol, std::size_t position) {
  return symbol.argumentSorts.empty() ? Sort::Any : symbol.argumentSorts[position];
}

Rule standardise(Model& model, const Rule& rule) {
  TermStore& terms = model.terms;
  const Terms parts = subtermsOf(terms, std::array{rule.left, rule.right});
  FlatMap<Term, Sort> demanded;
  for (const Term part : parts) {
    const TermSpan arguments = terms.arguments(part);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Sort sort = argumentSort(headOf(model, part), i);
      if (sort != Sort::Any) demanded.insert(arguments[i], sort);
    }
  }
  FlatMap<Term, Term> renamed;
  for (const Term part : parts) {
    if (terms.kind(part) != TermKind::Variable) continue;
    Sort sort = terms.sort(part, model.signature);
    if (const Sort* wanted = demanded.find(part); wanted != nullptr && sort == Sort::Any) sort = *wanted;
    renamed.insert(part, terms.variable(static_cast<std::uint32_t>(renamed.size()), sort));
  }
  const auto rename = [&](Term side) {
    return replaceLeaves(terms, side, TermKind::Variable, [&](Term old) { return *renamed.find(old); });
  };
  return {rename(rule.left), rename(rule.right), rule.span};
}

bool isSubterm(const TermStore& terms, Term part, Term whole) {
  if (terms.depth(part) >= terms.depth(whole)) return part == whole;
  const Terms parts = subtermsOf(terms, std::array{whole});
  return std::ranges::find(parts, part) != parts.end();
}

bool bindsVariables(const TermStore& terms, Term whole, Term part) {
  Terms bound = leavesOf(terms, whole, TermKind::Variable);
  Terms used = leavesOf(terms, part, TermKind::Variable);
  std::ranges::sort(bound);
  std::ranges::sort(used);
  return std::ranges::includes(bound, used);
}

Terms applicationsIn(const TermStore& terms, Term term) {
  Terms parts = subtermsOf(terms, std::array{term});
  std::erase_if(parts, [&](Term part) { return !terms.isApply(part); });
  return parts;
}

Term findHead(const TermStore& terms, Term term, const std::function<bool(Symbol)>& wanted) {
  for (const Term part : applicationsIn(terms, term)) {
    if (wanted(terms.symbol(part))) return part;
  }
  return Term::None;
}

Term findDestructor(const Model& model, Term term) {
  return findHead(model.terms, term,
                  [&](Symbol symbol) { return model.signature[symbol].kind == SymbolKind::Destructor; });
}

Term findPrivate(const Model& model, Term term) {
  return findHead(model.terms, term, [&](Symbol symbol) { return !model.signature[symbol].isPublic; });
}

const SymbolInfo& headOf(const Model& model, Term term) { return model.signature[model.terms.symbol(term)]; }

std::string RulePrinter::term(Term term) {
  constexpr std::size_t maxLength = 300;
  return printTerm(model_.signature, model_.terms, term, std::bind_front(&RulePrinter::nameOf, this),
                   maxLength);
}

std::string RulePrinter::rule(const Rule& rule, const std::string& sign) {
  const std::string left = term(rule.left);
  return left + " " + sign + " " + term(rule.right);
}

std::string RulePrinter::nameOf(Term variable) {
  constexpr std::string_view letters = "xyzuvw";
  std::string& name = names_[variable];
  for (; name.empty() || std::ranges::count(model_.signature.symbols, name, &SymbolInfo::name) > 0;
       ++tried_) {
    name = letters[tried_ % letters.size()];
    if (tried_ >= letters.size()) name += std::to_string(tried_ / letters.size());
  }
  return name;
}

}  // namespace pibisim
