#include "witness/naming.hpp"

#include <algorithm>
#include <cctype>

#include "calculus/walk.hpp"
#include "trusted/shape.hpp"

namespace pibisim {
namespace {

constexpr std::size_t longestTerm = 400;

// The first prefix such that nothing a message can mention is called by it and a digit.
std::string unusedPrefix(const Model& model, const Query& query) {
  std::vector<std::string_view> names(query.domain.begin(), query.domain.end());
  for (const SymbolInfo& symbol : model.signature.symbols) names.emplace_back(symbol.name);
  Terms restricted = query.left.names;
  restricted.insert(restricted.end(), query.right.names.begin(), query.right.names.end());
  for (const Process& node : model.processes) {
    if (node.kind == ProcessKind::New) restricted.push_back(node.binds[0]);
  }
  for (const Term variable : restricted) names.emplace_back(model.variableNames[model.terms.index(variable)]);
  for (const std::string_view prefix : {"x", "y", "z", "w", "ax_"}) {
    const auto clashes = [&](std::string_view name) {
      return name.size() > prefix.size() && name.starts_with(prefix) &&
             std::isdigit(static_cast<unsigned char>(name[prefix.size()])) != 0;
    };
    if (std::ranges::none_of(names, clashes)) return std::string(prefix);
  }
  return "$";
}

}  // namespace

Naming::Naming(const Model& model, const Query& query)
    : signature_(model.signature), query_(query), prefix_(unusedPrefix(model, query)) {}

Naming::Naming(const Model& model, const Query& query, const Witness& witness) : Naming(model, query) {
  Terms recipes;
  for (const FormulaId id : formulasInUse(witness)) {
    for (const Term recipe : recipesOf(witness[id])) recipes.push_back(recipe);
  }
  for (const Term part : subtermsOf(witness.terms, recipes)) {
    if (witness.terms.kind(part) == TermKind::Hole) nameHole(part, "#n" + std::to_string(holes_.size() + 1));
  }
}

std::string Naming::handle(std::size_t index) const {
  return index < query_.domain.size() ? query_.domain[index] : prefix_ + std::to_string(index + 1);
}

std::string Naming::print(const TermStore& terms, Term term, const LeafNamer& others) const {
  const auto name = [&](Term leaf) {
    if (terms.kind(leaf) == TermKind::Handle) return handle(terms.index(leaf));
    if (const auto found = holes_.find(leaf); found != holes_.end()) return found->second;
    return others ? others(leaf) : std::string();
  };
  return printTerm(signature_, terms, term, name, longestTerm);
}

}  // namespace pibisim
