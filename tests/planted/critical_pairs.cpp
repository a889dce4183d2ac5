#include "planted/critical_pairs.hpp"

namespace pibisim::planted {
namespace {

// Extends `bound`, whose values never have a variable that it binds.
bool unify(const Expr& one, const Expr& other, Substitution& bound) {
  Expr first = substitute(one, bound);
  Expr second = substitute(other, bound);
  if (first == second) return true;
  if (isPlaceholder(second)) std::swap(first, second);
  if (isPlaceholder(first)) {
    if (!allLeaves(second, [&](const std::string& leaf) { return leaf != first.head; })) return false;
    for (auto& [variable, value] : bound) value = substitute(value, {{first.head, second}});
    return bound.emplace(first.head, second).second;
  }
  if (first.head != second.head) return false;
  for (std::size_t i = 0; i < first.arguments.size(); ++i) {
    if (!unify(first.arguments[i], second.arguments[i], bound)) return false;
  }
  return true;
}

Expr primed(Expr term) {
  for (Expr* part : subexpressions(term)) {
    if (isPlaceholder(*part)) part->head += '\'';
  }
  return term;
}

bool joins(const Algebra& algebra, const Law& outer, const Law& inner) {
  Expr rewritten = outer.left;
  for (std::size_t i = 0; i < subexpressions(rewritten).size(); ++i) {
    Expr& part = *subexpressions(rewritten)[i];
    Substitution bound;
    if (isPlaceholder(part) || !unify(part, primed(inner.left), bound)) continue;
    part = primed(inner.right);
    if (algebra.evaluate(substitute(rewritten, bound)) != algebra.evaluate(substitute(outer.right, bound)))
      return false;
    rewritten = outer.left;
  }
  return true;
}

}  // namespace

bool criticalPairsJoin(const Algebra& algebra, std::size_t first) {
  for (std::size_t i = first; i < algebra.laws.size(); ++i) {
    for (std::size_t j = first; j < algebra.laws.size(); ++j) {
      if (!joins(algebra, algebra.laws[i], algebra.laws[j])) return false;
    }
  }
  return true;
}

}  // namespace pibisim::planted
