// Sort inference for rules: a backtracking search for every choice of overloads that is well sorted.
#pragma once

#include <functional>

#include "frontend/native/ast.hpp"
#include "frontend/native/context.hpp"

namespace pibisim::native {

// One subterm of a rule. Nodes are listed in prefix order, so a parent's overload is chosen first.
struct RuleNode {
  const TermExpr* expr = nullptr;
  std::vector<Symbol> overloads{};  // Empty for a variable.
  std::uint32_t variable = 0;
  // What fixes the sort: being argument `position` of node `parent`, or, with no position, being equal to it.
  std::optional<std::size_t> parent{};
  std::optional<std::size_t> position{};
};

// Calls `found` for each reading, with the terms at the roots (the nodes with no position) in order.
// `declaredSorts` has Sort::Any for each variable whose sort is to be inferred; one that nothing constrains
// is Data. Throws if there is no reading.
void forEachReading(Context& context, const std::vector<RuleNode>& nodes, std::vector<Sort> declaredSorts,
                    const std::function<void(const Terms&)>& found);

}  // namespace pibisim::native
