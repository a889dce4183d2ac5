#include "calculus/model.hpp"

#include <array>

#include "support/enum_names.hpp"

namespace pibisim {
namespace {

constexpr std::array<std::string_view, 3> languageNames{"native", "deepsec", "proverif"};
constexpr std::array<std::string_view, 3> semanticsNames{"classic", "private", "eavesdrop"};
constexpr std::array<std::string_view, 6> queryNames{"obs_equiv", "trace_equiv",   "static_equiv",
                                                     "deducible", "session_equiv", "session_incl"};

}  // namespace

std::string_view toString(Language language) { return languageNames[static_cast<std::size_t>(language)]; }
std::string_view toString(Semantics semantics) { return semanticsNames[static_cast<std::size_t>(semantics)]; }
std::string_view toString(QueryKind kind) { return queryNames[static_cast<std::size_t>(kind)]; }
std::optional<Language> parseLanguage(std::string_view text) {
  return parseEnum<Language>(languageNames, text);
}
std::optional<Semantics> parseSemantics(std::string_view text) {
  return parseEnum<Semantics>(semanticsNames, text);
}
std::optional<QueryKind> parseQueryKind(std::string_view text) {
  return parseEnum<QueryKind>(queryNames, text);
}

ProcessId Model::add(Process process) {
  processes.push_back(std::move(process));
  return static_cast<ProcessId>(processes.size() - 1);
}

Term Model::addVariable(std::string name, Sort sort) {
  variableNames.push_back(std::move(name));
  return terms.variable(static_cast<std::uint32_t>(variableNames.size() - 1), sort);
}

Sort Model::addSort(const std::string& name) {
  const auto sort = static_cast<Sort>(signature.sorts.size());
  const Symbol test =
      signature.add({.name = "is_" + name, .kind = SymbolKind::Destructor, .arity = 1, .resultSort = sort});
  signature.sorts.push_back({name, test});
  const Term x = terms.variable(0, sort);
  destructorRules.push_back({terms.apply(test, {x}), x, {}});
  return sort;
}

Symbol Model::tuple(std::uint32_t arity, Sort resultSort) {
  for (std::size_t i = 0; i < signature.symbols.size(); ++i) {
    const SymbolInfo& info = signature.symbols[i];
    if (info.kind == SymbolKind::Tuple && info.arity == arity) return static_cast<Symbol>(i);
  }
  const Symbol symbol =
      signature.add({.name = "", .kind = SymbolKind::Tuple, .arity = arity, .resultSort = resultSort});
  Terms parts;
  for (std::uint32_t i = 0; i < arity; ++i) parts.push_back(terms.variable(i));
  const Term whole = terms.apply(symbol, parts);
  for (std::uint32_t i = 0; i < arity; ++i) {
    const std::string name = "proj_" + std::to_string(i + 1) + "_" + std::to_string(arity);
    const Symbol projection = signature.add({.name = name, .kind = SymbolKind::Destructor, .arity = 1});
    destructorRules.push_back({terms.apply(projection, {whole}), parts[i], {}});
  }
  return symbol;
}

}  // namespace pibisim
