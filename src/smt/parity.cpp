#include "smt/parity.hpp"

#include <algorithm>
#include <map>

#include "smt/components.hpp"

namespace pibisim::smt {
namespace {

// A balanced tree, which keeps the formula shallow.
Expr parityOf(Encoding& encoding, Function coefficient, TermSpan factors) {
  if (factors.size() == 1) return encoding.problem().apply(coefficient, {encoding(factors[0])});
  const Expr left = parityOf(encoding, coefficient, factors.first(factors.size() / 2));
  const Expr right = parityOf(encoding, coefficient, factors.subspan(factors.size() / 2));
  return encoding.problem().exclusiveOr(left, right);
}

}  // namespace

void assumeXorClosure(Encoding& encoding, const XorOperator& plus, TermSpan terms, TermSpan frame,
                      const Budget& budget) {
  Problem& problem = encoding.problem();
  problem.assume(encoding.known(plus.zero));
  std::vector<Terms> factors;
  for (const Term term : terms) factors.push_back(encoding.rewriter().factors(plus, term));
  // Terms that no chain of common factors links cannot help to make each other.
  std::map<std::size_t, std::vector<std::size_t>> groups;
  const std::vector<std::size_t> components = componentsOf(factors);
  for (std::size_t i = 0; i < terms.size(); ++i) groups[components[i]].push_back(i);

  for (const auto& [first, group] : groups) {
    if (group.size() == 1) continue;
    for (const std::size_t target : group) {
      budget.poll();
      if (std::ranges::count(frame, terms[target]) > 0) continue;
      const Function coefficient = problem.declare("form", 1, true);
      for (const std::size_t member : group) {
        const Expr known = encoding.known(terms[member]);
        const Expr odd = parityOf(encoding, coefficient, factors[member]);
        problem.assume(member == target ? problem.exclusiveOr(known, odd)
                                        : problem.implies({known}, problem.negation(odd)));
      }
    }
  }
}

}  // namespace pibisim::smt
