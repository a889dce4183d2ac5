#include "frontend/native/readings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/suggest.hpp"

namespace pibisim::native {
namespace {

class ReadingSearch {
 public:
  ReadingSearch(Context& context, const std::vector<RuleNode>& nodes, std::vector<Sort> sorts)
      : context_(context),
        signature_(context.model().signature),
        nodes_(nodes),
        sorts_(std::move(sorts)),
        choices_(nodes.size() + 1) {}

  void run(const std::function<void(const Terms&)>& found) {
    bool any = false;
    for (std::size_t at = 0;;) {
      if (at == nodes_.size()) {
        any = true;
        found(build());
      } else if (advance(at)) {
        choices_[++at] = {};
        continue;
      }
      if (at == 0) break;
      --at;
    }
    if (!any) refuse();
  }

 private:
  struct Choice {
    std::size_t tried = 0;
    Symbol symbol{};
    bool fixedVariable = false;
  };
  struct Mismatch {
    std::size_t node = 0;
    Sort wanted = Sort::Any;
    Sort actual = Sort::Any;
  };

  Sort sortAt(std::size_t at) const {
    const RuleNode& node = nodes_[at];
    return node.overloads.empty() ? sorts_[node.variable] : signature_[choices_[at].symbol].resultSort;
  }

  Sort wantedAt(const RuleNode& node) const {
    if (!node.parent) return Sort::Any;
    if (!node.position) return sortAt(*node.parent);
    const std::vector<Sort>& sorts = signature_[choices_[*node.parent].symbol].argumentSorts;
    return sorts.empty() ? Sort::Any : sorts[*node.position];
  }

  // Takes back the node's choice, and makes the next that fits, if there is one.
  bool advance(std::size_t at) {
    const RuleNode& node = nodes_[at];
    Choice& choice = choices_[at];
    const Sort wanted = wantedAt(node);
    if (choice.fixedVariable) sorts_[node.variable] = Sort::Any;
    while (choice.tried < std::max<std::size_t>(node.overloads.size(), 1)) {
      context_.charge(node.expr->span);
      if (!node.overloads.empty()) {
        choice.symbol = node.overloads[choice.tried];
      } else if (sorts_[node.variable] == Sort::Any) {
        sorts_[node.variable] = wanted;
        choice.fixedVariable = true;
      }
      ++choice.tried;
      if (compatible(sortAt(at), wanted)) return true;
      if (at >= furthest_.node) furthest_ = {at, wanted, sortAt(at)};
    }
    return false;
  }

  Terms build() const {
    TermStore& terms = context_.model().terms;
    context_.charge(nodes_.front().expr->span, nodes_.size());
    Terms stack;
    for (std::size_t at = nodes_.size(); at-- > 0;) {
      const RuleNode& node = nodes_[at];
      if (node.overloads.empty()) {
        const Sort sort = sorts_[node.variable];
        stack.push_back(terms.variable(node.variable, sort == Sort::Any ? context_.dataSort() : sort));
        continue;
      }
      const std::size_t arity = node.expr->arguments.size();
      const Terms arguments(stack.rbegin(), stack.rbegin() + static_cast<std::ptrdiff_t>(arity));
      stack.resize(stack.size() - arity);
      stack.push_back(terms.apply(choices_[at].symbol, arguments));
    }
    return {stack.rbegin(), stack.rend()};
  }

  [[noreturn]] void refuse() const {
    const RuleNode& node = nodes_[furthest_.node];
    const std::string& wanted = context_.nameOf(furthest_.wanted);
    const std::string& actual = context_.nameOf(furthest_.actual);
    const std::string message =
        node.overloads.empty() ? fmt::format("the variable {} has sort {} elsewhere, but {} is needed here",
                                             quote(node.expr->head.text), actual, wanted)
                               : fmt::format("this term has sort {}, but {} is needed", actual, wanted);
    context_.fail(node.expr->span, message, node.position ? "" : "both sides must have the same sort");
  }

  Context& context_;
  const Signature& signature_;
  const std::vector<RuleNode>& nodes_;
  std::vector<Sort> sorts_;
  std::vector<Choice> choices_;
  Mismatch furthest_;
};

}  // namespace

void forEachReading(Context& context, const std::vector<RuleNode>& nodes, std::vector<Sort> declaredSorts,
                    const std::function<void(const Terms&)>& found) {
  ReadingSearch(context, nodes, std::move(declaredSorts)).run(found);
}

}  // namespace pibisim::native
