#include "frontend/native/globals.hpp"

#include <fmt/core.h>

#include "frontend/common/lint.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::native {

Globals::Globals(Context& context, const Program& program)
    : context_(context), program_(program), signature_(context.model().signature) {
  if (!program.sorted) return;
  context.useSorts();
  sorts_ = {{"Channel", context.channelSort()}, {"Data", context.dataSort()}};
}

void Globals::declareSort(const Identifier& name) {
  if (name.text == "Channel" || name.text == "Data") return;
  if (sorts_.contains(name.text)) {
    context_.fail(name.span, "the sort " + quote(name.text) + " is already declared");
  }
  if (sorts_.size() >= input_limits::sorts) {
    context_.fail(name.span, fmt::format("more sorts than the limit of {}", input_limits::sorts));
  }
  sorts_.emplace(name.text, context_.model().addSort(std::string(name.text)));
}

Sort Globals::sort(const Identifier& annotation, Sort otherwise) const {
  if (annotation.text.empty()) return otherwise;
  if (const auto known = sorts_.find(annotation.text); known != sorts_.end()) return known->second;
  std::vector<std::string_view> names;
  names.reserve(sorts_.size());
  for (const auto& entry : sorts_) names.push_back(entry.first);
  const std::string hint = didYouMean(annotation.text, names);
  context_.fail(annotation.span, "the sort " + quote(annotation.text) + " is not declared",
                hint.empty() ? fmt::format("declare it first: 'sort {}.'", annotation.text) : hint);
}

Globals::Entry& Globals::entryFor(const Identifier& name) {
  const auto [place, isNew] = index_.try_emplace(name.text, entries_.size());
  if (isNew) entries_.push_back({name});
  return entries_[place->second];
}

const Globals::Entry* Globals::find(std::string_view name) const {
  const auto place = index_.find(name);
  return place == index_.end() ? nullptr : &entries_[place->second];
}

void Globals::refuseTwice(const Identifier& name, SourceSpan first) const {
  context_.fail(name.span, quote(name.text) + " is already declared",
                "the first declaration is on " + context_.describePlace(first, name.span));
}

Symbol Globals::declareSymbol(const Identifier& name, SymbolInfo info) {
  Entry& entry = entryFor(name);
  if (entry.macro != nullptr) refuseTwice(name, entry.name.span);
  if (!signature_.sorted()) info.argumentSorts.clear();
  for (const Symbol symbol : entry.symbols) {
    const SymbolInfo& old = signature_[symbol];
    const bool sameSorts = old.argumentSorts == info.argumentSorts && old.resultSort == info.resultSort;
    if (sameSorts || old.kind == SymbolKind::FreeName || info.kind == SymbolKind::FreeName) {
      refuseTwice(name, old.span);
    }
  }
  if (entry.symbols.size() >= input_limits::overloads) {
    context_.fail(name.span, fmt::format("more overloads than the limit of {}", input_limits::overloads));
  }
  entry.used = entry.used || servesAttacker(info);
  info.name = name.text;
  info.span = name.span;
  return entry.symbols.emplace_back(signature_.add(std::move(info)));
}

void Globals::declareMacro(const Macro& macro) {
  if (const Entry* old = find(macro.name.text)) refuseTwice(macro.name, old->name.span);
  entryFor(macro.name).macro = &macro;
}

bool Globals::visible(SourceSpan declaration, SourceSpan use) const {
  return use.file == 0 || program_.visibleFiles[use.file].contains(declaration.file);
}

bool Globals::isMacro(const Entry& entry, SourceSpan use) const {
  return entry.macro != nullptr && visible(entry.name.span, use);
}

std::vector<Symbol> Globals::visibleSymbols(const Identifier& name) const {
  const Entry* entry = find(name.text);
  if (entry == nullptr) return {};
  std::vector<Symbol> symbols = entry->symbols;
  std::erase_if(symbols, [&](Symbol symbol) { return !visible(signature_[symbol].span, name.span); });
  return symbols;
}

bool Globals::hasSymbol(const Identifier& name) const { return !visibleSymbols(name).empty(); }

std::string Globals::suggestSymbol(const Identifier& name, std::span<const std::string_view> locals) const {
  if (const Entry* entry = find(name.text)) {
    return isMacro(*entry, name.span) ? "it is a process, and a term is needed here"
                                      : "an imported file sees only its own declarations and imports";
  }
  std::vector<std::string_view> names(locals.begin(), locals.end());
  for (const Entry& entry : entries_) {
    if (entry.macro == nullptr && visible(entry.name.span, name.span)) names.push_back(entry.name.text);
  }
  return didYouMean(name.text, names);
}

std::vector<Symbol> Globals::useSymbol(const Identifier& name, std::size_t arity,
                                       std::span<const std::string_view> locals) {
  std::vector<Symbol> symbols = visibleSymbols(name);
  if (symbols.empty()) {
    context_.fail(name.span, quote(name.text) + " is not declared", suggestSymbol(name, locals));
  }
  context_.charge(name.span, symbols.size());
  const SymbolInfo& first = signature_[symbols.front()];
  if (std::erase_if(symbols, [&](Symbol symbol) { return signature_[symbol].arity != arity; }) > 1 &&
      symbols.empty()) {
    context_.fail(name.span,
                  fmt::format("no overload of {} takes {}", quote(name.text), countArguments(arity)));
  }
  if (symbols.empty()) {
    context_.fail(
        name.span,
        fmt::format("{} takes {}, but is given {}", quote(name.text), countArguments(first.arity), arity),
        "it is declared on " + context_.describePlace(first.span, name.span));
  }
  entryFor(name).used = true;
  return symbols;
}

const Macro& Globals::useMacro(const Identifier& name) {
  if (const Entry* entry = find(name.text); entry != nullptr && isMacro(*entry, name.span)) {
    entryFor(name).used = true;
    return *entry->macro;
  }
  if (hasSymbol(name))
    context_.fail(name.span, quote(name.text) + " is a term, and a process is needed here");
  std::vector<std::string_view> names{"in", "out"};
  for (const Entry& entry : entries_) {
    if (isMacro(entry, name.span)) names.push_back(entry.name.text);
  }
  const std::string hint = didYouMean(name.text, names);
  context_.fail(name.span, "the process " + quote(name.text) + " is not declared",
                hint.empty() ? "a process is declared before its use, and cannot call itself" : hint);
}

std::string Globals::describe(Symbol symbol) const {
  const SymbolInfo& info = signature_[symbol];
  std::string arguments;
  for (const Sort sort : info.argumentSorts)
    arguments += (arguments.empty() ? "(" : ", ") + context_.nameOf(sort);
  return fmt::format("{}{}{} : {}", info.name, arguments, arguments.empty() ? "" : ")",
                     context_.nameOf(info.resultSort));
}

void Globals::reportUnused() const {
  for (const Entry& entry : entries_) {
    if (entry.used || entry.name.span.file != 0) continue;
    warnOfUnused(context_.model(), entry.name.text, entry.name.span);
  }
}

}  // namespace pibisim::native
