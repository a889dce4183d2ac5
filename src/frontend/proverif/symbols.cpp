#include "frontend/proverif/symbols.hpp"

#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {

Symbols::Symbols(Context& context, const Script& script)
    : context_(context), model_(context.model()), script_(script), sorts_(script.types.size(), Sort::Any) {
  for (std::size_t i = 1; i < sorts_.size() && !script.ignoreTypes; ++i) {
    sorts_[i] = model_.addSort(std::string(script.types[i]));
  }
  for (const Definition& definition : script.definitions) {
    if (definition.role != Role::Variable) names_.emplace(definition.name.text);
  }
  for (const Definition& definition : script.definitions) {
    const bool isBuiltIn = definition.name.span.line == 0;
    const bool isErased = definition.isConverter && script.ignoreTypes;
    if (isBuiltIn || isErased) continue;
    if (definition.role == Role::FreeName || definition.role == Role::Constructor) symbol(definition);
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
  if (isNew) entry->second = model_.signature.add(describe(definition));
  return entry->second;
}

Symbol Symbols::invent(SymbolInfo info) {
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
    info.name = "proj_" + std::to_string(i + 1) + "_" + std::string(constructor.name.text);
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
  return apply(symbol(definition), arguments, span);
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

Term Symbols::nothing() { return apply(helper(nothing_, "failure", SymbolKind::Function, 0), {}, {}); }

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
