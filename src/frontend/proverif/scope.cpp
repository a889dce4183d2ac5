#include "frontend/proverif/scope.hpp"

#include <algorithm>

#include "frontend/proverif/numbers.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

constexpr std::array<const char*, 4> namespaceTitles{"identifier", "process", "table", "event"};

std::size_t namespaceOf(Role role) {
  return role == Role::Macro ? 1 : role == Role::Table ? 2 : role == Role::Event ? 3 : 0;
}

template <class... Maps>
std::string closestKey(std::string_view word, const Maps&... maps) {
  std::vector<std::string_view> keys;
  const auto collect = [&](const auto& map) {
    for (const auto& entry : map) keys.push_back(entry.first);
  };
  (collect(maps), ...);
  return didYouMean(word, keys);
}

}  // namespace

Scope::Scope(Context& context, Script& script) : context_(context), script_(script) {
  for (const Type type : {Type::Bitstring, Type::Bool, Type::Channel}) {
    types_.emplace(script.types[static_cast<std::size_t>(type)], type);
  }
  const auto constant = [&](std::string_view name) {
    Definition& definition = create(Role::Constructor, {name, {}}, Type::Bool);
    definition.isData = true;
    publish(definition);
    return &definition;
  };
  script.trueConstant = constant("true");
  script.falseConstant = constant("false");
}

void Scope::declareType(const Word& name) {
  context_.limit(name.span, types_.size() + 1, input_limits::sorts, "types");
  if (!types_.emplace(name.text, static_cast<Type>(script_.types.size())).second) {
    context_.fail(name.span, "the type " + quote(writtenName(name.text)) + " is already declared");
  }
  script_.types.push_back(name.text);
}

void Scope::useNumbers() {
  if (script_.numbers.zero != nullptr) return;
  script_.numbers.type = static_cast<Type>(script_.types.size());
  script_.types.emplace_back(types_.emplace("nat", script_.numbers.type).second ? "nat" : "nat@");
  declareNumbers(script_, *this);
}

bool Scope::isDeclared(std::string_view name) const {
  return types_.contains(name) ||
         std::ranges::any_of(declared_, [&](const Names& names) { return names.contains(name); });
}

Node* Scope::node(Form form, const Word& word) {
  context_.limit(word.span, script_.nodes.size(), input_limits::unfoldedSize, "terms and processes");
  return &script_.nodes.emplace_back(Node{.form = form, .span = word.span, .name = word.text});
}

Node* Scope::apply(const Definition& definition, std::vector<Node*> parts, SourceSpan span) {
  Node* result = node(Form::Apply, {writtenName(definition.name.text), span});
  result->parts = std::move(parts);
  result->type = definition.type;
  result->definition = &definition;
  return result;
}

Type Scope::type(const Word& name) {
  if (name.text == "nat" && !types_.contains("nat")) useNumbers();
  if (const auto found = types_.find(name.text); found != types_.end()) return found->second;
  if (name.text == "time" || name.text == "sid") return Type::Any;  // For the variables of restrictions.
  context_.fail(name.span, "undeclared type " + quote(writtenName(name.text)), closestKey(name.text, types_));
}

Definition& Scope::create(Role role, const Word& name, Type type) {
  context_.limit(name.span, script_.definitions.size(), input_limits::unfoldedSize, "names and variables");
  script_.definitions.push_back({.role = role, .name = name, .type = type});
  return script_.definitions.back();
}

void Scope::publish(const Definition& definition) {
  const Word& name = definition.name;
  const auto [entry, isNew] = declared_[namespaceOf(definition.role)].emplace(name.text, &definition);
  if (isNew) return;
  const SourceSpan first = entry->second->name.span;
  context_.fail(name.span, quote(writtenName(name.text)) + " is already declared",
                first.line == 0 ? "it is built in" : "see " + context_.describePlace(first, name.span));
}

const Definition* Scope::findDeclared(Role role, std::string_view name) const {
  const Names& names = declared_[namespaceOf(role)];
  const auto found = names.find(name);
  return found == names.end() ? nullptr : found->second;
}

const Definition& Scope::declared(Role role, const Word& name) const {
  if (const Definition* found = findDeclared(role, name.text)) return *found;
  const std::size_t space = namespaceOf(role);
  if (space == 0 && variables_.contains(name.text)) {
    context_.fail(name.span, quote(writtenName(name.text)) + " is a variable, not a function");
  }
  context_.fail(
      name.span, std::string("undeclared ") + namespaceTitles[space] + " " + quote(writtenName(name.text)),
      space == 0 ? closestKey(name.text, declared_[0], variables_) : closestKey(name.text, declared_[space]));
}

Definition& Scope::bindVariable(const Word& name, Type type) {
  Definition& variable = create(Role::Variable, name, type);
  if (name.text == "_") return variable;
  const Definition*& visible = variables_[name.text];
  bound_.push_back({name.text, visible});
  visible = &variable;
  return variable;
}

const Definition& Scope::identifier(const Word& name) const {
  const auto found = variables_.find(name.text);
  return found != variables_.end() ? *found->second : declared(Role::Constructor, name);
}

void Scope::unbindTo(std::size_t mark) {
  for (; bound_.size() > mark; bound_.pop_back()) {
    if (const Binding& last = bound_.back(); last.shadowed != nullptr) {
      variables_[last.name] = last.shadowed;
    } else {
      variables_.erase(last.name);
    }
  }
}

}  // namespace pibisim::proverif
