#include "lts/generic_evaluator.hpp"

#include "calculus/few_terms.hpp"

namespace pibisim {

void GenericEvaluator::note(Condition::Kind kind, Term left, Term right) {
  if (env_.terms.contains(left, TermKind::Hole) || env_.terms.contains(right, TermKind::Hole)) {
    conditions_->push_back({kind, frame_, left, right});
  }
}

Term GenericEvaluator::evaluate(Term term) {
  FlatMap<Term, Term> deep;
  return evaluate(term, deep);
}

Term GenericEvaluator::evaluate(Term term, FlatMap<Term, Term>& deep) {
  TermStore& terms = env_.terms;
  if (!terms.isApply(term)) return (*this)[term];
  env_.budget.poll(5);
  const bool remember = terms.depth(term) >= shallow;
  if (const Term* known = remember ? deep.find(term) : nullptr) return *known;
  const Symbol symbol = terms.symbol(term);
  const SymbolInfo& info = env_.signature[symbol];
  FewTerms arguments;
  for (const Term argument : terms.arguments(term)) {
    arguments.push_back(evaluate(argument, deep));
    if (arguments.back() == Term::None) return Term::None;
  }
  for (std::size_t i = 0; i < info.argumentSorts.size(); ++i) {
    if (!fitsSort(view(arguments)[i], info.argumentSorts[i])) return Term::None;
  }
  const Term value = env_.rewriter.apply(symbol, view(arguments));
  // Confluent rules that applied will apply to every instance, with the same result. Ordered ones may not.
  if (info.kind == SymbolKind::Destructor && (value == Term::None || info.orderedRules)) {
    const Term application = terms.apply(symbol, view(arguments));
    for (const Rule& rule : env_.rewriter.rulesOf(symbol))
      note(Condition::Kind::Applies, application, rule.left);
  }
  if (remember) deep.insert(term, value);
  return value;
}

bool GenericEvaluator::equal(Term left, Term right) {
  if (left == Term::None || right == Term::None) return false;
  if (left != right) note(Condition::Kind::Equal, left, right);
  return left == right;
}

bool GenericEvaluator::fitsSort(Term message, Sort sort) {
  if (fits(env_.terms.sort(message, env_.signature), sort)) return true;
  note(Condition::Kind::Equal, message, env_.terms.variable(0, sort));
  return false;
}

bool GenericEvaluator::matches(const Process& process, Term message) {
  if (message == Term::None) return false;
  for (const Term variable : process.binds) (*this)[variable] = variable;
  const Term pattern = evaluate(process.pattern);
  if (pattern == Term::None) return false;
  if (match(pattern, message)) return true;
  note(Condition::Kind::Equal, message, pattern);
  return false;
}

bool GenericEvaluator::match(Term pattern, Term message) {
  const TermStore& terms = env_.terms;
  if (!terms.contains(pattern, TermKind::Variable)) return pattern == message;
  if (!terms.isApply(pattern)) {
    (*this)[pattern] = message;
    return fits(terms.sort(message, env_.signature), terms.sort(pattern, env_.signature));
  }
  if (!terms.hasHead(message, terms.symbol(pattern))) return false;
  for (std::size_t i = 0; i < terms.arguments(pattern).size(); ++i) {
    if (!match(terms.arguments(pattern)[i], terms.arguments(message)[i])) return false;
  }
  return true;
}

}  // namespace pibisim
