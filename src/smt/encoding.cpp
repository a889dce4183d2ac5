#include "smt/encoding.hpp"

namespace pibisim::smt {

Expr Encoding::operator()(Term term) {
  if (const auto found = expressions_.find(term); found != expressions_.end()) return found->second;
  const TermStore& terms = rewriter_.terms();
  if (terms.kind(term) == TermKind::Variable) return expressions_[term] = problem_.variable();
  Exprs arguments;
  for (const Term argument : terms.arguments(term)) arguments.push_back((*this)(argument));
  return expressions_[term] = problem_.apply(functionOf(term), std::move(arguments));
}

Function Encoding::functionOf(Term term) {
  const TermStore& terms = rewriter_.terms();
  if (!terms.isApply(term)) {
    const TermKind kind = terms.kind(term);
    return problem_.declare(kind == TermKind::Handle ? "ax" : kind == TermKind::Name ? "n" : "own", 0, false);
  }
  return functionOf(terms.symbol(term));
}

Function Encoding::functionOf(Symbol symbol) {
  const auto [entry, isNew] = functions_.try_emplace(symbol);
  if (isNew) {
    const SymbolInfo& info = rewriter_.signature()[entry->first];
    entry->second = problem_.declare(info.kind == SymbolKind::Tuple ? "tuple" : info.name, info.arity, false);
  }
  return entry->second;
}

Expr Encoding::holds(const std::string& predicate, Expr message) {
  const auto [entry, isNew] = predicates_.try_emplace(predicate);
  if (isNew) entry->second = problem_.declare(predicate, 1, true);
  return problem_.apply(entry->second, {message});
}

Expr Encoding::hasSort(Term term, Sort sort) {
  return holds("sort" + std::to_string(static_cast<unsigned>(sort)), (*this)(term));
}

Exprs Encoding::known(TermSpan terms) {
  Exprs formulas;
  for (const Term term : terms) formulas.push_back(known(term));
  return formulas;
}

Expr Encoding::equal(Term left, Term right) {
  const Expr first = (*this)(left);
  return problem_.equal(first, (*this)(right));
}

void Encoding::equate(Term left, Term right) {
  if (left != right) problem_.assume(equal(left, right));
}

void Encoding::defineFrame(TermSpan frame) {
  for (std::uint32_t i = 0; i < frame.size(); ++i) equate(rewriter_.terms().handle(i), frame[i]);
}

}  // namespace pibisim::smt
