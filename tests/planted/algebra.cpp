#include "planted/algebra.hpp"

#include <algorithm>

namespace pibisim::planted {
namespace {

void collectFactors(const Function& plus, Expr value, std::vector<Expr>& factors) {
  if (value.head == plus.name) {
    for (Expr& part : value.arguments) collectFactors(plus, std::move(part), factors);
  } else if (plus.kind != Function::Kind::Xor || value.head != plus.unit) {
    factors.push_back(std::move(value));
  }
}

Expr sortedSum(const Function& plus, Expr term) {
  std::vector<Expr> factors;
  collectFactors(plus, std::move(term), factors);
  std::sort(factors.begin(), factors.end(), precedes);
  std::vector<Expr> kept;
  for (Expr& factor : factors) {
    if (plus.kind == Function::Kind::Xor && !kept.empty() && kept.back() == factor) {
      kept.pop_back();
    } else {
      kept.push_back(std::move(factor));
    }
  }
  if (kept.empty()) return {plus.unit};
  Expr sum = kept[0];
  for (std::size_t i = 1; i < kept.size(); ++i) sum = {plus.name, {std::move(sum), kept[i]}};
  return sum;
}

}  // namespace

const Function* Algebra::find(const std::string& name) const {
  for (const Function& function : functions) {
    if (function.name == name) return &function;
  }
  return nullptr;
}

std::optional<Expr> Algebra::apply(Expr term) const {
  if (term.isLeaf() || term.isTuple()) return term;
  const Function& function = *find(term.head);
  for (std::size_t i = 0; i < term.arguments.size(); ++i) {
    if (isKey(term.arguments[i]) != function.takesKey[i]) return std::nullopt;
  }
  if (function.kind == Function::Kind::Xor || function.kind == Function::Kind::Multiset)
    return sortedSum(function, std::move(term));
  for (const Law& law : laws) {
    Substitution bound;
    if (law.left.head != term.head || !match(law.left, term, bound)) continue;
    if (law.use == Law::Use::Rewrite) return evaluate(law.right, bound);
    return std::min(term, substitute(law.right, bound), precedes);
  }
  if (function.mayFail()) return std::nullopt;
  return term;
}

std::optional<Expr> Algebra::evaluate(const Expr& term, const Substitution& bound) const {
  if (term.isLeaf()) return substitute(term, bound);
  Expr applied{term.head};
  for (const Expr& argument : term.arguments) {
    std::optional<Expr> value = evaluate(argument, bound);
    if (!value) return std::nullopt;
    applied.arguments.push_back(std::move(*value));
  }
  return apply(std::move(applied));
}

std::optional<Expr> Algebra::evaluateRecipe(const Expr& recipe, const Substitution& frame) const {
  Expr copy = recipe;
  for (const Expr* part : subexpressions(copy)) {
    const Function* function = find(part->head);
    if (function != nullptr ? !function->isPublic : !frame.contains(part->head)) return std::nullopt;
  }
  return evaluate(recipe, frame);
}

bool match(const Expr& pattern, const Expr& value, Substitution& bound) {
  if (isPlaceholder(pattern))
    return isKey(pattern) == isKey(value) && bound.try_emplace(pattern.head, value).first->second == value;
  if (pattern.head != value.head || pattern.arguments.size() != value.arguments.size()) return false;
  for (std::size_t i = 0; i < pattern.arguments.size(); ++i) {
    if (!match(pattern.arguments[i], value.arguments[i], bound)) return false;
  }
  return true;
}

bool precedes(const Expr& first, const Expr& second) {
  if (first.head != second.head) return first.head < second.head;
  return std::lexicographical_compare(first.arguments.begin(), first.arguments.end(),
                                      second.arguments.begin(), second.arguments.end(), precedes);
}

}  // namespace pibisim::planted
