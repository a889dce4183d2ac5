#include "frontend/proverif/lower_rules.hpp"

#include <algorithm>

#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

// Each doubles the number of variants.
constexpr std::size_t mostCatchingArguments = 6;

// What a term stands for, if it is the abbreviation of a `let` in its rule.
const Node& spelledOut(const Node& node) {
  const Node* term = &node;
  while (term->form == Form::Identifier && term->definition->role == Role::Variable &&
         term->definition->body != nullptr)
    term = term->definition->body;
  return *term;
}

bool admitsFailure(const Node& argument) {
  return argument.form == Form::Fail || (argument.form == Form::Identifier && argument.definition->orFail);
}

// A rule over the arguments that did not fail.
struct StrictRule {
  Terms arguments;
  Term result = Term::None;  // None for `fail`.
  std::uint32_t variableCount = 0;
  SourceSpan span;
};

class RuleWriter {
 public:
  RuleWriter(Context& context, Symbols& symbols)
      : context_(context), model_(context.model()), symbols_(symbols) {}

  Destructor destructor(const Definition& definition) {
    Destructor result;
    for (std::size_t i = 0; i < definition.argumentTypes.size(); ++i) {
      const auto catches = [&](const RewriteRule& rule) {
        return admitsFailure(spelledOut(*rule.left->parts[i]));
      };
      if (std::ranges::any_of(definition.rules, catches)) result.catching.push_back(i);
    }
    context_.limit(definition.name.span, result.catching.size(), mostCatchingArguments,
                   "arguments of one destructor that may be 'fail'");
    for (std::size_t set = 0; set < std::size_t{1} << result.catching.size(); ++set) {
      std::vector<bool> failed(definition.argumentTypes.size());
      for (std::size_t i = 0; i < result.catching.size(); ++i)
        failed[result.catching[i]] = (set >> i & 1U) != 0;
      result.variants.push_back(variant(definition, failed));
    }
    // ProVerif drops every rule after one that can never apply.
    for (std::size_t i = 1; i < definition.rules.size() && definition.orderedRules; ++i) {
      const RewriteRule& before = definition.rules[i - 1];
      if (applies_.contains(&before) || !applies_.contains(&definition.rules[i])) continue;
      context_.refuse(before.left->span, "a rule that earlier rules hide, with further rules after it",
                      "ProVerif ignores those further rules: remove this one");
    }
    return result;
  }

  void equation(const RewriteRule& equation) {
    Symbols::RuleVariables variables;
    const Term left = symbols_.constructorTerm(*equation.left, variables);
    const Term right = symbols_.constructorTerm(*equation.right, variables);
    for (const auto& entry : variables) {
      if (entry.first->orFail)
        context_.fail(equation.left->span, "an equation's variables cannot be 'or fail'");
    }
    model_.equations.push_back({left, right, equation.left->span});
  }

 private:
  // Nothing if the rule does not apply when just these arguments fail.
  std::optional<StrictRule> specialise(const RewriteRule& rule, const std::vector<bool>& failed) {
    StrictRule strict{.arguments = {}, .span = rule.left->span};
    Symbols::RuleVariables variables;
    std::vector<const Definition*> failures;
    for (std::size_t i = 0; i < failed.size(); ++i) {
      const Node& argument = spelledOut(*rule.left->parts[i]);
      if (failed[i] ? !admitsFailure(argument) : argument.form == Form::Fail) return std::nullopt;
      if (failed[i]) {
        failures.push_back(argument.definition);
      } else {
        strict.arguments.push_back(symbols_.constructorTerm(argument, variables));
      }
    }
    const auto usesFailure = [&] {
      return std::ranges::any_of(failures, [&](const Definition* one) { return variables.contains(one); });
    };
    if (usesFailure()) return std::nullopt;
    strict.variableCount = static_cast<std::uint32_t>(variables.size());
    if (rule.right->form == Form::Fail) return strict;
    const Term result = symbols_.constructorTerm(*rule.right, variables);
    if (usesFailure()) return strict;
    if (variables.size() > strict.variableCount) {
      context_.fail(rule.right->span, "the right side of this rule has a variable that its left side lacks");
    }
    strict.result = result;
    return strict;
  }

  // Whether the terms are instances of the patterns. `images` has the values of the patterns' variables.
  bool covers(TermSpan patterns, TermSpan terms, Terms& images, SourceSpan span) {
    context_.charge(span);
    const TermStore& store = model_.terms;
    return std::ranges::equal(patterns, terms, [&](Term pattern, Term term) {
      if (store.isApply(pattern)) {
        return store.hasHead(term, store.symbol(pattern)) &&
               covers(store.arguments(pattern), store.arguments(term), images, span);
      }
      Term& image = images[store.index(pattern)];
      return (image == Term::None ? image = term : image) == term;
    });
  }

  std::optional<Variant> variant(const Definition& definition, const std::vector<bool>& failed) {
    std::vector<StrictRule> rules;
    for (const RewriteRule& rule : definition.rules) {
      std::optional<StrictRule> strict = specialise(rule, failed);
      if (!strict) continue;
      const auto hides = [&](const StrictRule& earlier) {
        Terms images(earlier.variableCount);
        return covers(earlier.arguments, strict->arguments, images, strict->span);
      };
      if (definition.orderedRules && std::ranges::any_of(rules, hides)) continue;
      applies_.insert(&rule);
      rules.push_back(std::move(*strict));
    }
    const auto fails = [](const StrictRule& rule) { return rule.result == Term::None; };
    if (!definition.orderedRules && rules.size() > 1 && std::ranges::any_of(rules, fails)) {
      context_.fail(definition.name.span, "rules that give 'fail' must be joined by 'otherwise'");
    }
    while (!rules.empty() && fails(rules.back())) rules.pop_back();
    if (rules.empty()) return std::nullopt;
    const bool takesDefault = std::ranges::any_of(rules, fails);
    if (takesDefault) addDefault(rules);
    const Symbol symbol =
        declare(definition, failed, takesDefault, rules.size() > 1 && definition.orderedRules);
    for (const StrictRule& rule : rules) {
      model_.destructorRules.push_back(
          {symbols_.apply(symbol, rule.arguments, rule.span), rule.result, rule.span});
    }
    return Variant{symbol, takesDefault};
  }

  void addDefault(std::vector<StrictRule>& rules) {
    StrictRule last{.arguments = {}, .span = rules.back().span};
    while (last.arguments.size() < rules.back().arguments.size()) {
      last.arguments.push_back(model_.terms.variable(last.variableCount++));
    }
    rules.push_back(std::move(last));
    for (StrictRule& rule : rules) {
      rule.arguments.push_back(model_.terms.variable(rule.variableCount));
      if (rule.result == Term::None) rule.result = rule.arguments.back();
    }
  }

  Symbol declare(const Definition& definition, const std::vector<bool>& failed, bool takesDefault,
                 bool ordered) {
    SymbolInfo info = symbols_.describe(definition);
    info.orderedRules = ordered;
    const std::vector<Sort> declaredSorts = std::move(info.argumentSorts);
    info.argumentSorts = {};
    for (std::size_t i = 0; i < failed.size(); ++i) {
      if (failed[i]) {
        info.name += "_fail" + std::to_string(i + 1);
        --info.arity;
      } else if (!declaredSorts.empty()) {
        info.argumentSorts.push_back(declaredSorts[i]);
      }
    }
    if (takesDefault) {
      info.name += "_or_else";
      ++info.arity;
      info.resultSort = Sort::Any;
      if (!info.argumentSorts.empty()) info.argumentSorts.push_back(Sort::Any);
    }
    return info.name == definition.name.text ? symbols_.declare(std::move(info))
                                             : symbols_.invent(std::move(info));
  }

  Context& context_;
  Model& model_;
  Symbols& symbols_;
  std::set<const RewriteRule*> applies_;  // The rules that are the first to match some arguments.
};

// Patterns take data constructors apart, which needs them to be free.
void requireFreeData(Context& context, const Script& script, Symbols& symbols) {
  const Model& model = context.model();
  std::set<Symbol> data;
  for (const Definition& definition : script.definitions) {
    const bool isErased = definition.isConverter && script.ignoreTypes;
    if (definition.isData && !isErased && !definition.argumentTypes.empty())
      data.insert(symbols.symbol(definition));
  }
  for (const Rule& equation : model.equations) {
    for (const Term side : {equation.left, equation.right}) {
      if (!model.terms.isApply(side) || !data.contains(model.terms.symbol(side))) continue;
      context.refuse(equation.span, "an equation with the data constructor " +
                                        quote(model.signature[model.terms.symbol(side)].name) +
                                        " at its root");
    }
  }
}

}  // namespace

Destructors declareRules(Context& context, const Script& script, Symbols& symbols) {
  RuleWriter writer(context, symbols);
  Destructors destructors;
  for (const Definition& definition : script.definitions) {
    const bool isUnused = &definition == script.numbers.predecessor && !script.numbers.takenApart;
    if (definition.role == Role::Destructor && !isUnused)
      destructors.emplace(&definition, writer.destructor(definition));
  }
  for (const RewriteRule& equation : script.equations) writer.equation(equation);
  requireFreeData(context, script, symbols);
  return destructors;
}

}  // namespace pibisim::proverif
