#include "methods/lockstep/vocabulary.hpp"

#include <algorithm>
#include <set>

#include "calculus/walk.hpp"
#include "methods/lockstep/effort.hpp"
#include "support/flat_map.hpp"

namespace pibisim::lockstep {

Vocabulary::Vocabulary(const Model& model, TermStore& terms)
    : model_(model), terms_(terms), entries_(model.signature.symbols.size()) {
  for (std::size_t i = 0; i < entries_.size(); ++i) entries_[i].visible = model.signature.symbols[i].isPublic;
  list_ = addSymbol();
  tags_.resize(model.signature.sorts.size());
  for (std::size_t sort = 1; sort < tags_.size(); ++sort) {
    tags_[sort] = addSymbol();
    declareData(tags_[sort], 1);
  }
  for (const Rule& rule : model.theory.permutations) {
    const auto untagged = [&](Term side) {
      return terms_.apply(model.terms.symbol(side), terms_.arguments(patternOfArguments(side)));
    };
    permutations_.push_back({untagged(rule.left), untagged(rule.right), rule.span});
  }
  for (const Rule& rule : model.theory.rules) {
    for (const Term part : subtermsOf(model.terms, model.terms.arguments(rule.left))) {
      if (model.terms.isApply(part) && permutationOf(model.terms.symbol(part)) != nullptr) {
        throw BeyondMethod();
      }
    }
    entries_[static_cast<std::size_t>(model.terms.symbol(rule.left))].rules.push_back(rule);
  }
  findDataSymbols();
}

Symbol Vocabulary::addSymbol() {
  entries_.emplace_back();
  return static_cast<Symbol>(entries_.size() - 1);
}

void Vocabulary::declareData(Symbol symbol, std::uint32_t arity) {
  entries_[static_cast<std::size_t>(symbol)].visible = true;
  entries_[static_cast<std::size_t>(symbol)].data = true;
  dataSymbols_.push_back({symbol, arity});
}

// To take a free public symbol for data can only add to the attacker's power.
void Vocabulary::findDataSymbols() {
  const TermStore& written = model_.terms;
  std::vector<std::set<std::size_t>> projected(model_.signature.symbols.size());
  for (const Rule& rule : model_.theory.rules) {
    const TermSpan arguments = written.arguments(rule.left);
    if (!model_.signature[written.symbol(rule.left)].isPublic || arguments.size() != 1) continue;
    const TermSpan parts = written.arguments(arguments[0]);
    if (!std::ranges::equal(parts, leavesOf(written, arguments[0], TermKind::Variable))) continue;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts[i] == rule.right) projected[static_cast<std::size_t>(written.symbol(arguments[0]))].insert(i);
    }
  }
  for (std::size_t i = 0; i < projected.size(); ++i) {
    const SymbolInfo& info = model_.signature.symbols[i];
    const auto symbol = static_cast<Symbol>(i);
    if (info.isPublic && isFree(symbol) && projected[i].size() == info.arity) declareData(symbol, info.arity);
  }
}

bool Vocabulary::isFree(Symbol symbol) const {
  return model_.signature[symbol].kind != SymbolKind::Destructor && rulesOf(symbol).empty() &&
         permutationOf(symbol) == nullptr;
}

bool Vocabulary::isPublic(Term term) const {
  if (terms_.contains(term, TermKind::Variable) || hasPrivateHead(term)) return false;
  return terms_.arguments(term).empty() ||
         std::ranges::none_of(subtermsOf(terms_, terms_.arguments(term)),
                              [&](Term part) { return hasPrivateHead(part); });
}

const Rule* Vocabulary::permutationOf(Symbol symbol) const {
  for (const Rule& rule : permutations_) {
    if (terms_.symbol(rule.left) == symbol) return &rule;
  }
  return nullptr;
}

Term Vocabulary::tagged(Sort sort, Term term) {
  return sort == Sort::Any ? term : terms_.apply(tags_[static_cast<std::size_t>(sort)], {term});
}

Term Vocabulary::build(Symbol symbol, TermSpan arguments) {
  return tagged(model_.signature[symbol].resultSort, terms_.apply(symbol, arguments));
}

Term Vocabulary::patternOfArguments(Term side) {
  const TermStore& written = model_.terms;
  FlatMap<Term, Term> patterns;
  const auto partsOf = [&](Term term) {
    Terms parts;
    for (const Term argument : written.arguments(term)) parts.push_back(*patterns.find(argument));
    return parts;
  };
  for (const Term part : subtermsOf(written, written.arguments(side))) {
    patterns.insert(part, written.isApply(part) ? build(written.symbol(part), partsOf(part))
                                                : tagged(written.sort(part, model_.signature),
                                                         terms_.hole(written.index(part), 0)));
  }
  return list(partsOf(side));
}

}  // namespace pibisim::lockstep
