#include "frontend/proverif/numbers.hpp"

namespace pibisim::proverif {

void declareNumbers(Script& script, Scope& scope) {
  Numbers& numbers = script.numbers;
  const auto declare = [&](Role role, std::string_view name, Type result, std::size_t arity) {
    Definition& definition = scope.create(role, {name, {}}, result);
    definition.argumentTypes.assign(arity, numbers.type);
    definition.isData = role == Role::Constructor && result == numbers.type;
    definition.isPrivate = !definition.isData;
    return &definition;
  };
  const auto use = [&](const Definition* definition, std::vector<Node*> parts = {}) {
    return scope.apply(*definition, std::move(parts), {});
  };
  const auto test = [&](Node* condition, const Definition* result, Node* otherwise) {
    Node* node = scope.node(Form::If, {});
    *node = {.form = Form::If,
             .span = {},
             .parts = {condition},
             .next = use(result),
             .otherwise = otherwise,
             .type = Type::Bool};
    return node;
  };
  numbers.zero = declare(Role::Constructor, "zero@", numbers.type, 0);
  numbers.successor = declare(Role::Constructor, "succ@", numbers.type, 1);
  numbers.atLeast = declare(Role::Constructor, "at_least@", Type::Bool, 2);
  const Definition* m = declare(Role::Variable, "m@", numbers.type, 0);
  const Definition* n = declare(Role::Variable, "n@", numbers.type, 0);

  Definition* predecessor = declare(Role::Destructor, "minus_one@", numbers.type, 1);
  predecessor->rules = {{use(predecessor, {use(numbers.successor, {use(m)})}), use(m)}};
  numbers.predecessor = predecessor;

  Definition* compare = declare(Role::Letfun, ">=", Type::Bool, 2);
  compare->parameters = {m, n};
  compare->body = test(
      use(numbers.atLeast, {use(m), use(n)}), script.trueConstant,
      test(use(numbers.atLeast, {use(n), use(numbers.successor, {use(m)})}), script.falseConstant, nullptr));
  numbers.compare = compare;
}

const Numbers& Arithmetic::numbers() {
  scope_.useNumbers();
  return script_.numbers;
}

Node* Arithmetic::repeat(const Definition& function, Node* term, const Token& digits) {
  const std::uint32_t count = saturatedNumber(digits.text);
  context_.checkNesting(count, digits.span);
  for (std::uint32_t i = 0; i < count; ++i) term = scope_.apply(function, {term}, digits.span);
  return term;
}

Node* Arithmetic::number(const Token& digits) {
  Node* zero = scope_.apply(*numbers().zero, {}, digits.span);
  return repeat(*numbers().successor, zero, digits);
}

Node* Arithmetic::plus(Node* term, const Token& digits) {
  ++script_.numbers.sums;
  return repeat(*numbers().successor, term, digits);
}

Node* Arithmetic::minus(Node* term, const Token& digits) {
  script_.numbers.takenApart = true;
  return repeat(*numbers().predecessor, term, digits);
}

Node* Arithmetic::compare(Node* left, const Token& sign, Node* right) {
  script_.numbers.takenApart = true;
  if (sign.is(">") || sign.is("<=")) right = scope_.apply(*numbers().successor, {right}, right->span);
  Node* atLeast = scope_.apply(*numbers().compare, {left, right}, sign.span);
  if (sign.text[0] == '>') return atLeast;
  Node* negation = scope_.node(Form::Not, sign);
  negation->parts = {atLeast};
  return negation;
}

Node* Arithmetic::isNumber(Node* term, SourceSpan span) {
  script_.numbers.takenApart = true;
  Node* zero = scope_.apply(*numbers().zero, {}, span);
  Node* test = scope_.node(Form::Equal, {"is_nat", span});
  test->parts = {scope_.apply(*numbers().atLeast, {term, zero}, span),
                 scope_.apply(*script_.trueConstant, {}, span)};
  return test;
}

}  // namespace pibisim::proverif
