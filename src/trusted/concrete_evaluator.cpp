#include "trusted/concrete_evaluator.hpp"

namespace pibisim {

ConcreteEvaluator::ConcreteEvaluator(const Model& model, TermStore terms)
    : signature_(model.signature),
      terms_(std::move(terms)),
      rewriter_(model.signature, model.theory, terms_),
      slots_(model.variableNames.size(), Term::None) {}

Term ConcreteEvaluator::evaluate(Term term, TermKind leafKind, TermSpan leaves) {
  FlatMap<Term, Term> done;
  return evaluate(term, leafKind, leaves, done);
}

Term ConcreteEvaluator::evaluate(Term term, TermKind leafKind, TermSpan leaves, FlatMap<Term, Term>& done) {
  if (!terms_.contains(term, leafKind)) return rewriter_.normalise(term);
  if (!terms_.isApply(term)) {
    return terms_.index(term) < leaves.size() ? leaves[terms_.index(term)] : Term::None;
  }
  if (const Term* known = done.find(term)) return *known;
  Terms arguments;
  arguments.reserve(terms_.arguments(term).size());
  for (const Term argument : terms_.arguments(term)) {
    arguments.push_back(evaluate(argument, leafKind, leaves, done));
    if (arguments.back() == Term::None) return Term::None;
  }
  const Term result = rewriter_.apply(terms_.symbol(term), arguments);
  done.insert(term, result);
  return result;
}

bool ConcreteEvaluator::admits(Term variable, Term message) const {
  return fits(terms_.sort(message, signature_), terms_.sort(variable, signature_));
}

bool ConcreteEvaluator::match(const Process& node, Term message) {
  for (const Term variable : node.binds) bind(variable, Term::None);
  return message != Term::None && match(node.pattern, message);
}

// A part of the pattern has no value if it binds a variable or if it fails. One that fails ends in a
// destructor or an ill-sorted application, and no message has that shape.
bool ConcreteEvaluator::match(Term pattern, Term message) {
  if (const Term expected = value(pattern); expected != Term::None) return expected == message;
  if (!terms_.isApply(pattern)) {
    bind(pattern, message);
    return admits(pattern, message);
  }
  if (!terms_.hasHead(message, terms_.symbol(pattern))) return false;
  const TermSpan parts = terms_.arguments(pattern);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!match(parts[i], terms_.arguments(message)[i])) return false;
  }
  return true;
}

Term ConcreteEvaluator::nameFrom(Origin origin) {
  Term& name = names_[{origin.variable, origin.copy}];
  if (name == Term::None) {
    name = terms_.name(static_cast<std::uint32_t>(origins_.size()), terms_.sort(origin.variable, signature_));
    origins_.push_back(origin);
  }
  return name;
}

}  // namespace pibisim
