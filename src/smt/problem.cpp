#include "smt/problem.hpp"

namespace pibisim::smt {

Function Problem::declare(std::string_view hint, std::uint32_t arity, bool isPredicate) {
  constexpr std::size_t maxHint = 32;
  std::string name;
  for (const char c : hint.substr(0, maxHint)) {
    const bool isLetter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (isLetter || (!name.empty() && ((c >= '0' && c <= '9') || c == '_'))) name += c;
  }
  if (name.empty()) name += 'f';
  // The suffix keeps the name apart from overloads, and from every word that a solver reserves.
  name += '!' + std::to_string(declarations_.size());
  declarations_.push_back({std::move(name), arity, isPredicate});
  return static_cast<Function>(declarations_.size() - 1);
}

Expr Problem::implies(Exprs premises, Expr conclusion) {
  return premises.empty() ? conclusion : add({Op::Implies, {}, {all(std::move(premises)), conclusion}});
}

Expr Problem::forall(Exprs variables, Expr body) {
  if (variables.empty()) return body;
  quantified_ = true;
  variables.push_back(body);
  return add({Op::Forall, {}, std::move(variables)});
}

Exprs Problem::assertions() const {
  Exprs result = axioms_;
  result.push_back(denial_);
  return result;
}

Expr Problem::add(Node node) {
  nodes_.push_back(std::move(node));
  return static_cast<Expr>(nodes_.size() - 1);
}

Expr Problem::connect(Op op, Exprs formulas) {
  return formulas.size() == 1 ? formulas[0] : add({op, {}, std::move(formulas)});
}

}  // namespace pibisim::smt
