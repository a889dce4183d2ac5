#include "frontend/proverif/typing.hpp"

#include <algorithm>

#include "frontend/common/lint.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

Word nameOf(const Node& node) { return {node.name, node.span}; }

bool anyPart(const Node& node, bool Node::*property) {
  return std::ranges::any_of(node.parts, [&](const Node* part) { return part->*property; });
}

bool mayBeOrFailVariable(const Node& node) {
  if (node.otherwise != nullptr && mayBeOrFailVariable(*node.otherwise)) return true;
  if (node.next != nullptr) return mayBeOrFailVariable(*node.next);
  if (node.definition == nullptr) return false;
  return node.definition->isConverter ? mayBeOrFailVariable(*node.parts[0]) : node.definition->orFail;
}

}  // namespace

void Typing::require(const Node& node, Type wanted) const {
  if (node.type == wanted || node.type == Type::Any || wanted == Type::Any) return;
  const auto name = [&](Type type) {
    return quote(writtenName(script_.types[static_cast<std::size_t>(type)]));
  };
  context_.fail(node.span,
                "type error: this has type " + name(node.type) + ", but " + name(wanted) + " is expected");
}

void Typing::requireArity(const Node& node, const Definition& definition) const {
  const std::size_t arity = definition.argumentTypes.size();
  if (node.parts.size() == arity) return;
  context_.fail(node.span, quote(node.name) + " takes " + countArguments(arity) + ", not " +
                               std::to_string(node.parts.size()));
}

void Typing::expect(Node& node, Type wanted) {
  term(node);
  require(node, wanted);
}

void Typing::arguments(Node& node, const Definition& definition) {
  node.definition = &definition;
  requireArity(node, definition);
  for (std::size_t i = 0; i < node.parts.size(); ++i) {
    expect(*node.parts[i], definition.argumentTypes[i]);
    if (definition.parameters.empty() || definition.name.span.line == 0 || definition.parameters[i]->orFail ||
        !mayBeOrFailVariable(*node.parts[i]))
      continue;
    context_.refuse(node.parts[i]->span,
                    "an 'or fail' variable as the argument for a parameter that is not 'or fail'",
                    "ProVerif passes it on unevaluated: declare the parameter 'or fail', or bind the value "
                    "with 'let' first");
  }
}

const Definition& Typing::applied(const Node& node) const {
  return node.definition != nullptr ? *node.definition : scope_.declared(Role::Constructor, nameOf(node));
}

Type Typing::term(Node& node) {
  const Context::Level nested(context_, node.span);
  if (node.form == Form::Fact) {
    arguments(node, scope_.declared(Role::Event, nameOf(node)));
    node.type = Type::Bool;
  } else if (node.form == Form::Identifier) {
    application(node, scope_.identifier(nameOf(node)));
  } else if (node.form == Form::Apply) {
    application(node, applied(node));
  } else if (node.next != nullptr) {
    prefixedTerm(node);
  } else {
    operation(node);
  }
  node.hasEffect = node.hasEffect || anyPart(node, &Node::hasEffect);
  return node.type;
}

void Typing::application(Node& node, const Definition& definition) {
  arguments(node, definition);
  node.type = definition.type;
  if (definition.role == Role::Variable) {
    node.mayFail = definition.orFail;
  } else if (definition.role == Role::Letfun) {
    node.mayFail = definition.body->mayFail;
    node.hasEffect = definition.body->hasEffect;
  } else {
    node.mayFail = definition.role == Role::Destructor || anyPart(node, &Node::mayFail);
  }
}

void Typing::operation(Node& node) {
  switch (node.form) {
    case Form::Tuple:
      for (Node* part : node.parts) term(*part);
      node.type = Type::Bitstring;
      node.mayFail = anyPart(node, &Node::mayFail);
      break;
    case Form::Choice:
      node.type = term(*node.parts[0]);
      expect(*node.parts[1], node.type);
      if (node.type == Type::Any) node.type = node.parts[1]->type;
      node.mayFail = anyPart(node, &Node::mayFail);
      break;
    case Form::Equal:
    case Form::NotEqual:
      expect(*node.parts[1], term(*node.parts[0]));
      node.type = Type::Bool;
      break;
    case Form::And:
    case Form::Or:
    case Form::Not:
    case Form::Implies:
      for (Node* part : node.parts) expect(*part, Type::Bool);
      node.type = Type::Bool;
      break;
    default:
      break;
  }
}

void Typing::prefixedTerm(Node& node) {
  const std::size_t mark = scope_.mark();
  prefix(node);
  node.type = term(*node.next);
  scope_.unbindTo(mark);
  node.hasEffect = node.form == Form::Insert || node.form == Form::Event || node.next->hasEffect ||
                   (node.pattern != nullptr && node.pattern->hasEffect);
  node.mayFail = node.otherwise == nullptr && node.next->mayFail;
  if (node.otherwise == nullptr) return;
  expect(*node.otherwise, node.type);
  if (node.type == Type::Any) node.type = node.otherwise->type;
  node.hasEffect = node.hasEffect || node.otherwise->hasEffect;
}

void Typing::prefix(Node& node) {
  switch (node.form) {
    case Form::New:
      variable(*node.pattern, Type::Any);
      bindAll(*node.pattern, true);
      return;
    case Form::Insert:
      arguments(node, scope_.declared(Role::Table, nameOf(node)));
      break;
    case Form::Event:
      arguments(node, scope_.declared(Role::Event, nameOf(node)));
      break;
    case Form::If:
      expect(*node.parts[0], Type::Bool);
      break;
    case Form::Let:
      pattern(*node.pattern, term(*node.parts[0]), node.parts[0]);
      break;
    case Form::Get:
      components(*node.pattern, scope_.declared(Role::Table, nameOf(*node.pattern)));
      bindAll(*node.pattern);
      if (!node.parts.empty()) expect(*node.parts[0], Type::Bool);
      return;
    case Form::Filter:
      pattern(*node.pattern, Type::Any, nullptr);
      bindAll(*node.pattern);
      return expect(*node.parts[0], Type::Bool);
    case Form::Input:
      expect(*node.parts[0], Type::Channel);
      pattern(*node.pattern, Type::Any, nullptr);
      break;
    case Form::Output:
      expect(*node.parts[0], Type::Channel);
      term(*node.parts[1]);
      break;
    default:
      break;
  }
  if (node.pattern != nullptr) bindAll(*node.pattern);
}

// This comes after the whole pattern is checked, since its tests =M see only the variables outside it.
void Typing::bindAll(Node& pattern, bool isName) {
  if (pattern.form == Form::Bind) {
    Definition& variable = scope_.bindVariable(nameOf(pattern), pattern.type);
    variable.isName = isName;
    pattern.definition = &variable;
  }
  if (pattern.form == Form::Match) return;
  for (Node* part : pattern.parts) bindAll(*part);
}

void Typing::process(Node& node) {
  const Context::Level nested(context_, node.span);
  if (node.form == Form::Parallel) {
    for (Node* part : node.parts) process(*part);
  } else if (node.form == Form::Call) {
    arguments(node, scope_.declared(Role::Macro, nameOf(node)));
  } else if (node.form != Form::Nil) {
    const std::size_t mark = scope_.mark();
    prefix(node);
    process(*node.next);
    scope_.unbindTo(mark);
    if (node.otherwise != nullptr) process(*node.otherwise);
  }
}

// `value` is the term that the pattern is matched against, if it is written out.
void Typing::pattern(Node& node, Type type, const Node* value) {
  const Context::Level nested(context_, node.span);
  if (node.form == Form::Bind) {
    variable(node, type);
  } else if (node.form == Form::Match) {
    node.type = term(*node.parts[0]);
  } else if (node.form == Form::Choice) {
    node.type = node.typeName.text.empty() ? type : scope_.type(node.typeName);
    for (Node* part : node.parts) pattern(*part, node.type, nullptr);
  } else if (node.form == Form::Tuple) {
    const bool spelt =
        value != nullptr && value->form == Form::Tuple && value->parts.size() == node.parts.size();
    for (std::size_t i = 0; i < node.parts.size(); ++i) {
      const Node* part = spelt ? value->parts[i] : nullptr;
      const bool infers = spelt && node.parts[i]->form == Form::Bind && node.parts[i]->typeName.text.empty();
      pattern(*node.parts[i], infers ? part->type : Type::Any, part);
    }
    node.type = Type::Bitstring;
  } else {
    const Definition& constructor = applied(node);
    if (!constructor.isData) {
      context_.fail(node.span, quote(node.name) + " cannot be a pattern, since it is not declared [data]",
                    "to compare with a term, write '=' before it");
    }
    components(node, constructor);
    node.type = constructor.type;
  }
  node.hasEffect = anyPart(node, &Node::hasEffect);
  require(node, type);
}

void Typing::components(Node& node, const Definition& definition) {
  node.definition = &definition;
  requireArity(node, definition);
  for (std::size_t i = 0; i < node.parts.size(); ++i) {
    pattern(*node.parts[i], definition.argumentTypes[i], nullptr);
  }
  node.hasEffect = anyPart(node, &Node::hasEffect);
}

void Typing::variable(Node& node, Type type) {
  if (!node.typeName.text.empty()) {
    type = scope_.type(node.typeName);
  } else if (type == Type::Any && node.name != "_") {
    context_.fail(node.span, "the type of " + quote(node.name) + " cannot be inferred here",
                  "write it, as in 'x: bitstring'");
  }
  node.type = type;
  const Definition* constant = scope_.findDeclared(Role::Constructor, node.name);
  if (node.typeName.text.empty() && constant != nullptr && constant->isData &&
      constant->argumentTypes.empty()) {
    warn(context_.model(), node.span, "as in ProVerif, this binds a new variable " + quote(node.name),
         "write '=' before it to compare with the constant");
  }
}

}  // namespace pibisim::proverif
