#include "frontend/proverif/symbols.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "calculus/walk.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {

Symbols::Symbols(Context& context, const Script& script)
    : context_(context), model_(context.model()), script_(script), sorts_(script.types.size(), Sort::Any) {
  for (const Definition& definition : script.definitions) {
    if (definition.role != Role::Variable) names_.emplace(definition.name.text);
  }
  for (std::size_t i = 1; i < sorts_.size() && !script.ignoreTypes; ++i) {
    std::string name(script.types[i]);
    if (writtenName(name) != name) {
      name = std::string(writtenName(name)) + "_" + std::to_string(i);
      while (std::ranges::count(script.types, name) != 0) name += '\'';
    }
    sorts_[i] = model_.addSort(name);
    // Unless numbers are taken apart, a name can stand for a large one.
    if (script.numbers.takenApart && static_cast<Type>(i) == script.numbers.type)
      model_.signature.sorts.back().hasNames = false;
  }
  for (const Definition& definition : script.definitions) {
    const bool isBuiltIn = definition.name.span.line == 0 && &definition != script.numbers.zero &&
                           &definition != script.numbers.successor;
    const bool isErased = definition.isConverter && script.ignoreTypes;
    const bool isMessage = definition.role == Role::FreeName || definition.role == Role::Constructor;
    if (isMessage && definition.name.span.line != 0 && script.numbers.zero != nullptr &&
        definition.type == script.numbers.type)
      context.fail(definition.name.span, "a name, a constant or a constructor cannot have the type 'nat'");
    if (isBuiltIn || isErased) continue;
    if (isMessage) symbol(definition);
    if (definition.isData) declareProjections(definition);
  }
}

SymbolInfo Symbols::describe(const Definition& definition) const {
  SymbolInfo info;
  info.name = definition.name.text;
  info.kind = definition.role == Role::FreeName     ? SymbolKind::FreeName
              : definition.role == Role::Destructor ? SymbolKind::Destructor
                                                    : SymbolKind::Function;
  info.arity = static_cast<std::uint32_t>(definition.argumentTypes.size());
  info.isPublic = !definition.isPrivate;
  if (!script_.ignoreTypes) {
    for (const Type type : definition.argumentTypes) info.argumentSorts.push_back(sort(type));
  }
  info.resultSort = sort(definition.type);
  info.span = definition.name.span;
  return info;
}

Symbol Symbols::symbol(const Definition& definition) {
  const auto [entry, isNew] = symbols_.try_emplace(&definition);
  if (isNew) entry->second = declare(describe(definition));
  return entry->second;
}

Symbol Symbols::declare(SymbolInfo info) {
  return writtenName(info.name) == info.name ? model_.signature.add(std::move(info))
                                             : invent(std::move(info));
}

Symbol Symbols::invent(SymbolInfo info) {
  std::ranges::replace(info.name, inventedMark, '_');
  if (info.span.line == 0 && info.name.ends_with('_')) info.name.pop_back();
  for (;; info.name += '\'') {
    context_.charge(info.span, info.name.size());
    if (names_.insert(info.name).second) break;
  }
  return model_.signature.add(std::move(info));
}

void Symbols::declareProjections(const Definition& constructor) {
  const SourceSpan span = constructor.name.span;
  Terms parts;
  for (const Type type : constructor.argumentTypes) {
    parts.push_back(model_.terms.variable(static_cast<std::uint32_t>(parts.size()), sort(type)));
  }
  const Term whole = apply(constructor, parts, span);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    SymbolInfo info;
    info.name = "proj_" + std::to_string(i + 1) + "_" + model_.signature[symbol(constructor)].name;
    info.kind = SymbolKind::Destructor;
    info.arity = 1;
    info.resultSort = sort(constructor.argumentTypes[i]);
    model_.destructorRules.push_back({apply(invent(std::move(info)), {whole}, span), parts[i], span});
  }
}

Term Symbols::apply(Symbol symbol, const Terms& arguments, SourceSpan span) {
  const Term term = model_.terms.apply(symbol, arguments);
  context_.checkNesting(model_.terms.depth(term), span);
  return term;
}

Term Symbols::apply(const Definition& definition, const Terms& arguments, SourceSpan span) {
  if (definition.isConverter && script_.ignoreTypes) return arguments[0];
  if (&definition == script_.numbers.atLeast) return atLeast(arguments[0], arguments[1], span);
  return apply(symbol(definition), arguments, span);
}

// Its equations are recursive, which puts many proofs out of reach. So they are added only if some
// comparison cannot be settled here.
Term Symbols::atLeast(Term left, Term right, SourceSpan span) {
  TermStore& terms = model_.terms;
  const Term zero = apply(*script_.numbers.zero, {}, span);
  const Symbol successor = symbol(*script_.numbers.successor);
  std::array<Term, 2> cores{left, right};
  for (Term& core : cores) {
    for (; terms.hasHead(core, successor); core = terms.arguments(core)[0]) context_.charge(span);
  }
  if (cores[0] == zero && cores[1] == zero) return truth(terms.depth(left) >= terms.depth(right));
  const bool isNew = !symbols_.contains(script_.numbers.atLeast);
  const Symbol function = symbol(*script_.numbers.atLeast);
  if (isNew) {
    const Term m = terms.variable(0, sort(script_.numbers.type));
    const Term n = terms.variable(1, sort(script_.numbers.type));
    const auto of = [&](Term first, Term second) { return terms.apply(function, {first, second}); };
    const auto next = [&](Term number) { return terms.apply(successor, {number}); };
    model_.equations.push_back({of(zero, zero), truth(true), span});
    model_.equations.push_back({of(next(m), zero), of(m, zero), span});
    model_.equations.push_back({of(next(m), next(n)), of(m, n), span});
  }
  return apply(function, {left, right}, span);
}

Symbol Symbols::withDefault(Symbol destructor) {
  if (const auto known = withDefaults_.find(destructor); known != withDefaults_.end()) return known->second;
  SymbolInfo info = model_.signature[destructor];
  info.name += "_or_else";
  info.isPublic = false;
  info.orderedRules = true;
  info.argumentSorts.clear();
  info.resultSort = Sort::Any;
  const std::uint32_t arity = info.arity++;
  const SourceSpan span = std::exchange(info.span, {});
  const Symbol result = withDefaults_[destructor] = invent(std::move(info));
  TermStore& terms = model_.terms;
  context_.charge(span, model_.destructorRules.size());
  for (const Rule& rule : std::vector(model_.destructorRules)) {
    if (!terms.hasHead(rule.left, destructor)) continue;
    Terms arguments(terms.arguments(rule.left).begin(), terms.arguments(rule.left).end());
    arguments.push_back(
        terms.variable(static_cast<std::uint32_t>(leavesOf(terms, rule.left, TermKind::Variable).size())));
    model_.destructorRules.push_back({apply(result, arguments, span), rule.right, rule.span});
  }
  Terms any;
  for (std::uint32_t i = 0; i <= arity; ++i) any.push_back(terms.variable(i));
  model_.destructorRules.push_back({apply(result, any, span), any.back(), span});
  return result;
}

Term Symbols::channelFor(const std::string& name) {
  Term& channel = channels_[name];
  if (channel != Term::None) return channel;
  SymbolInfo info;
  info.name = name;
  info.kind = SymbolKind::FreeName;
  info.resultSort = sort(Type::Channel);
  return channel = model_.terms.apply(invent(std::move(info)));
}

Term Symbols::tuple(const Terms& parts, SourceSpan span) {
  return apply(context_.tuple(parts.size(), sort(Type::Bitstring), span), parts, span);
}

Term Symbols::truth(bool value) {
  return apply(value ? *script_.trueConstant : *script_.falseConstant, {}, {});
}

Term Symbols::constructorTerm(const Node& node, RuleVariables& variables) {
  const Context::Level nested(context_, node.span);
  const Definition* definition = node.definition;
  const bool isApplication = node.form == Form::Identifier || node.form == Form::Apply;
  if (isApplication && definition->role == Role::Variable) {
    if (definition->body != nullptr) return constructorTerm(*definition->body, variables);
    const auto number = static_cast<std::uint32_t>(variables.size());
    return variables.try_emplace(definition, model_.terms.variable(number, sort(definition->type)))
        .first->second;
  }
  if (node.form != Form::Tuple &&
      !(isApplication && (definition->role == Role::Constructor || definition->role == Role::FreeName))) {
    context_.fail(node.span, "only constructors may be used here, and " + quote(node.name) + " is not one");
  }
  Terms parts;
  for (const Node* part : node.parts) parts.push_back(constructorTerm(*part, variables));
  return isApplication ? apply(*definition, parts, node.span) : tuple(parts, node.span);
}

Symbol Symbols::helper(std::optional<Symbol>& slot, const char* name, SymbolKind kind, std::uint32_t arity) {
  if (slot) return *slot;
  SymbolInfo info;
  info.name = name;
  info.kind = kind;
  info.arity = arity;
  info.isPublic = false;
  return slot.emplace(invent(std::move(info)));
}

Term Symbols::wrap(Term value, SourceSpan span) {
  return apply(helper(wrap_, "success", SymbolKind::Function, 1), {value}, span);
}

Term Symbols::nothing(Type type) {
  const Symbol symbol = helper(nothings_[sort(type)], "failure", SymbolKind::Function, 0);
  model_.signature.symbols[static_cast<std::size_t>(symbol)].resultSort = sort(type);
  return apply(symbol, {}, {});
}

Term Symbols::unwrap(Term wrapped, SourceSpan span) {
  const bool isNew = !unwrap_;
  const Symbol symbol = helper(unwrap_, "value_of", SymbolKind::Destructor, 1);
  if (isNew) {
    const Term x = model_.terms.variable(0);
    model_.destructorRules.push_back({apply(symbol, {wrap(x, span)}, span), x, {}});
  }
  return apply(symbol, {wrapped}, span);
}

Term Symbols::select(Term left, Term right, Term equal, Term different, SourceSpan span) {
  const bool isNew = !select_;
  const Symbol symbol = helper(select_, "if_equal", SymbolKind::Destructor, 4);
  if (isNew) {
    model_.signature.symbols[static_cast<std::size_t>(symbol)].orderedRules = true;
    const auto x = [&](std::uint32_t index) { return model_.terms.variable(index); };
    model_.destructorRules.push_back({apply(symbol, {x(0), x(0), x(1), x(2)}, span), x(1), {}});
    model_.destructorRules.push_back({apply(symbol, {x(0), x(1), x(2), x(3)}, span), x(3), {}});
  }
  return apply(symbol, {left, right, equal, different}, span);
}

}  // namespace pibisim::proverif
