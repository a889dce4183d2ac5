#include "frontend/native/build_rules.hpp"

#include <map>

#include "frontend/common/lint.hpp"
#include "frontend/native/readings.hpp"
#include "support/suggest.hpp"

namespace pibisim::native {
namespace {

// Lists the nodes of one rule, and numbers its variables as they appear.
class RuleReader {
 public:
  RuleReader(Context& context, Globals& globals, const RuleExpr& rule)
      : context_(context), globals_(globals) {
    for (const Binder& variable : rule.variables) {
      if (!declared_.emplace(variable.name.text, globals.sort(variable.sort, Sort::Any)).second) {
        context.fail(variable.name.span, "two variables are named " + quote(variable.name.text));
      }
    }
  }

  bool isVariable(const TermExpr& expr) const {
    return expr.form == TermForm::Atom &&
           (declared_.contains(expr.head.text) || !globals_.hasSymbol(expr.head));
  }

  bool hasDeclaredSort(const TermExpr& variable) const {
    const auto found = declared_.find(variable.head.text);
    return found != declared_.end() && found->second != Sort::Any;
  }

  void add(const TermExpr& expr, std::optional<std::size_t> parent = {},
           std::optional<std::size_t> position = {}) {
    RuleNode node{.expr = &expr, .parent = parent, .position = position};
    if (isVariable(expr)) {
      node.variable = variable(expr.head);
    } else {
      node.overloads = overloads(expr);
    }
    const std::size_t self = nodes_.size();
    nodes_.push_back(std::move(node));
    for (std::size_t i = 0; i < expr.arguments.size(); ++i) add(expr.arguments[i], self, i);
  }

  void forbidNewVariables() { closed_ = true; }

  void forEach(const std::function<void(const Terms&)>& found) const {
    forEachReading(context_, nodes_, sorts_, found);
  }

 private:
  std::uint32_t variable(const Identifier& name) {
    if (const auto known = numbers_.find(name.text); known != numbers_.end()) return known->second;
    if (closed_) {
      std::vector<std::string_view> names;
      names.reserve(numbers_.size());
      for (const auto& entry : numbers_) names.push_back(entry.first);
      context_.fail(name.span, quote(name.text) + " is not declared, and is not on the left side of the rule",
                    globals_.suggestSymbol(name, names));
    }
    const auto declared = declared_.find(name.text);
    sorts_.push_back(declared == declared_.end() ? Sort::Any : declared->second);
    return numbers_[name.text] = static_cast<std::uint32_t>(sorts_.size() - 1);
  }

  std::vector<Symbol> overloads(const TermExpr& expr) {
    if (expr.form == TermForm::Choice)
      context_.fail(expr.span, "choice[...] belongs in a process, not a rule");
    if (expr.form == TermForm::Tuple)
      return {context_.tuple(expr.arguments.size(), context_.dataSort(), expr.span)};
    const Signature& signature = context_.model().signature;
    std::vector<Symbol> symbols = globals_.useSymbol(expr.head, expr.arguments.size());
    std::erase_if(symbols, [&](Symbol symbol) { return signature[symbol].kind == SymbolKind::Destructor; });
    if (symbols.empty()) {
      context_.fail(
          expr.head.span,
          quote(expr.head.text) + " is a destructor, and cannot be used in an equation or another rule",
          "only what 'fun' and 'const' declare can");
    }
    if (signature[symbols.front()].kind == SymbolKind::FreeName) {
      warn(context_.model(), expr.head.span, quote(expr.head.text) + " is a free name here, not a variable",
           "declare it with 'const' if that is meant, or rename the variable");
    }
    return symbols;
  }

  Context& context_;
  Globals& globals_;
  std::unordered_map<std::string_view, Sort> declared_;
  std::unordered_map<std::string_view, std::uint32_t> numbers_;
  std::vector<Sort> sorts_;
  std::vector<RuleNode> nodes_;
  bool closed_ = false;
};

void checkHead(const Context& context, const TermExpr& left, const TermExpr& first) {
  if (left.form != TermForm::Apply && left.form != TermForm::Atom) {
    context.fail(left.span, "a rule must start with the destructor that it defines");
  }
  if (left.head.text != first.head.text) {
    context.fail(left.head.span, "all the rules of one 'reduc' must define " + quote(first.head.text),
                 "end it with '.' and start another");
  }
  if (left.arguments.size() != first.arguments.size()) {
    context.fail(left.span, quote(first.head.text) + " takes " + countArguments(first.arguments.size()) +
                                " in its first rule");
  }
}

}  // namespace

void declareEquation(Context& context, Globals& globals, const RuleExpr& equation) {
  RuleReader reader(context, globals, equation);
  // The side that is read first gives its sort to the other.
  const bool rightFirst = reader.isVariable(equation.left) && !reader.hasDeclaredSort(equation.left);
  reader.add(rightFirst ? equation.right : equation.left);
  reader.add(rightFirst ? equation.left : equation.right, 0);
  reader.forEach([&](const Terms& sides) {
    context.model().equations.push_back(
        {sides[rightFirst ? 1 : 0], sides[rightFirst ? 0 : 1], equation.span});
  });
}

void declareDestructor(Context& context, Globals& globals, const DestructorDeclaration& declaration) {
  const TermExpr& first = declaration.rules.front().left;
  // A reading is the destructor's arguments, then its result. All are found before it is declared.
  std::vector<std::pair<Terms, SourceSpan>> readings;
  for (const RuleExpr& rule : declaration.rules) {
    checkHead(context, rule.left, first);
    RuleReader reader(context, globals, rule);
    for (const TermExpr& argument : rule.left.arguments) reader.add(argument);
    reader.forbidNewVariables();
    reader.add(rule.right);
    reader.forEach([&](const Terms& reading) { readings.emplace_back(reading, rule.span); });
  }
  Model& model = context.model();
  std::map<std::vector<Sort>, Symbol> overloads;
  for (const auto& [reading, span] : readings) {
    std::vector<Sort> sorts;
    for (const Term part : reading) sorts.push_back(context.sortOf(part));
    const auto [overload, isNew] = overloads.try_emplace(sorts);
    if (isNew) {
      SymbolInfo info;
      info.kind = SymbolKind::Destructor;
      info.arity = static_cast<std::uint32_t>(first.arguments.size());
      info.isPublic = declaration.isPublic;
      info.argumentSorts.assign(sorts.begin(), sorts.end() - 1);
      info.resultSort = sorts.back();
      overload->second = globals.declareSymbol(first.head, std::move(info));
    }
    const Term left = model.terms.apply(overload->second, TermSpan(reading).first(reading.size() - 1));
    model.destructorRules.push_back({left, reading.back(), span});
  }
}

}  // namespace pibisim::native
