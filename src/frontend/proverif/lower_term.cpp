// Terms: applications, macros, conditionals, and failures that are passed on as values.
#include <algorithm>

#include "frontend/proverif/lowering.hpp"

namespace pibisim::proverif {

Term Lowering::evaluate(const Node& node, Exits& failed) {
  const Context::Level nested(context_, node.span);
  switch (node.form) {
    case Form::Identifier:
    case Form::Apply:
      return application(node, failed);
    case Form::Tuple:
      return symbols_.tuple(operandTerms(node, failed), node.span);
    case Form::Choice:
      return choose(node, failed);
    case Form::Fail:
      return fail(failed);
    case Form::New:
    case Form::Insert:
    case Form::Event:
      effect(node, failed);
      return evaluate(*node.next, failed);
    case Form::If:
    case Form::Let:
    case Form::Get:
    case Form::Filter:
      return conditional(node, failed);
    default:
      return boolean(node, failed);
  }
}

const Node& Lowering::chosen(const Node& choice) {
  if (firstChoice_ == nullptr) firstChoice_ = &choice;
  ++choices_;
  return *choice.parts[side_];
}

// Whether ProVerif substitutes this argument of a letfun, and does not bind the parameter to it.
bool Lowering::isVariable(const Node& node) const {
  const Context::Level nested(context_, node.span);
  if (node.form != Form::Identifier && node.form != Form::Apply) return false;
  const Definition& definition = *node.definition;
  const auto all = [&] {
    return std::ranges::all_of(node.parts, [&](const Node* part) { return isVariable(*part); });
  };
  if (definition.role == Role::Letfun) return all() && isVariable(*definition.body);
  return definition.isConverter ? script_.ignoreTypes && all()
                                : definition.role == Role::Variable && !definition.isName;
}

// Both sides insert the rows of both arguments.
Term Lowering::choose(const Node& node, Exits& failed) {
  const Node& own = chosen(node);
  return node.hasEffect ? operandTerm(node, side_, operands(node, failed), failed) : evaluate(own, failed);
}

// Goes on whether or not the term fails, with a strict term that fails if it did.
Lowering::Value Lowering::attempt(const Node& node) {
  Exits failed;
  const Term term = evaluate(node, failed);
  if (failed.empty()) return {term, node.mayFail};
  const Term outcome = variable("outcome");
  Exits done;
  assignAndJump(outcome, {symbols_.wrap(term, node.span), node.mayFail}, node.span, done, failed);
  flow_.resume(failed);
  assign(outcome, {symbols_.nothing()}, node.span, failed);
  flow_.resume(done);
  return {symbols_.unwrap(outcome, node.span), true};
}

// The parts from left to right. A failure skips the later ones, unless one of them inserts a row or the
// function can make use of a failure.
std::vector<Lowering::Value> Lowering::operands(const Node& node, Exits& failed) {
  bool catches = std::ranges::any_of(node.parts, &Node::hasEffect);
  if (node.definition != nullptr && node.definition->role == Role::Destructor) {
    catches = catches || !destructors_.at(node.definition).catching.empty();
  }
  std::vector<Value> values;
  values.reserve(node.parts.size());
  for (const Node* part : node.parts) {
    values.push_back(operand(*part, catches, failed));
  }
  return values;
}

// For a strict use. Only a part's own `mayFail` tells the user of the result to evaluate it, so any other
// failure is raised here.
Term Lowering::operandTerm(const Node& node, std::size_t index, const std::vector<Value>& values,
                           Exits& failed) {
  return node.parts[index]->mayFail ? values[index].term
                                    : force(values[index], "argument", node.span, failed);
}

Terms Lowering::operandTerms(const Node& node, Exits& failed) {
  const std::vector<Value> values = operands(node, failed);
  Terms terms;
  for (std::size_t i = 0; i < values.size(); ++i) terms.push_back(operandTerm(node, i, values, failed));
  return terms;
}

Term Lowering::application(const Node& node, Exits& failed) {
  const Definition& definition = *node.definition;
  if (definition.role == Role::Predicate) refusePredicate(node);
  if (const auto differs = differs_.find(&definition); differs != differs_.end() && differs->second)
    ++choices_;
  if (const auto known = values_.find(&definition); known != values_.end()) return known->second;
  if (definition.role == Role::Destructor) return destruct(node, failed);
  if (definition.role != Role::Letfun)
    return symbols_.apply(definition, operandTerms(node, failed), node.span);
  bindParameters(node, failed);
  return evaluate(*definition.body, failed);
}

// A call fails with any argument, even an unused one, unless that parameter is declared `or fail`. A letfun
// fails at once, and a process macro only after all its arguments have inserted their rows.
void Lowering::bindParameters(const Node& call, Exits& failed) {
  const std::vector<const Definition*>& parameters = call.definition->parameters;
  const bool isBuiltIn = call.definition->name.span.line == 0;
  const bool catches =
      (call.form == Form::Call || isBuiltIn) && std::ranges::any_of(call.parts, &Node::hasEffect);
  std::vector<Value> arguments;
  std::vector<bool> differ;
  const auto demandValue = [&](std::size_t i) {
    if (!parameters[i]->orFail)
      arguments[i] = {force(arguments[i], parameters[i]->name.text, call.span, failed)};
  };
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const std::size_t choices = choices_;
    arguments.push_back(operand(*call.parts[i], catches || parameters[i]->orFail, failed));
    differ.push_back(choices_ != choices);
    if (!catches) demandValue(i);
  }
  // Only now, since an argument may call the same letfun.
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    demandValue(i);
    values_[parameters[i]] = arguments[i].term;
    differs_[parameters[i]] = differ[i];
    if (variation_.realOrRandom != nullptr && (call.form == Form::Call || !isVariable(*call.parts[i])))
      reveal(*parameters[i], call.span);
  }
}

// Finds out which of the arguments that a rule lets fail do, and applies the variant for just those.
Term Lowering::destruct(const Node& node, Exits& failed) {
  const Destructor& destructor = destructors_.at(node.definition);
  const std::vector<Value> arguments = operands(node, failed);
  struct Case {
    std::size_t variant = 0;
    Terms arguments;
    Exits exits;
  };
  std::vector<Case> cases(1);
  flow_.jump(cases[0].exits);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const auto place = std::ranges::find(destructor.catching, i);
    const bool splits = place != destructor.catching.end() && arguments[i].mayFail;
    for (std::size_t k = cases.size(); k-- > 0;) {
      if (splits) {
        Case failure{cases[k].variant | std::size_t{1} << (place - destructor.catching.begin()),
                     cases[k].arguments,
                     {}};
        flow_.resume(cases[k].exits);
        force(arguments[i], "argument", node.span, failure.exits);
        flow_.jump(cases[k].exits);
        cases.push_back(std::move(failure));
      }
      cases[k].arguments.push_back(arguments[i].term);
    }
  }
  const auto enter = [&](Case& one) {
    flow_.resume(one.exits);
    return applyVariant(node, destructor.variants[one.variant], std::move(one.arguments), failed);
  };
  if (cases.size() == 1) return enter(cases[0]);
  const Term result = variable("result");
  Exits done;
  for (Case& one : cases) assignAndJump(result, {enter(one), true}, node.span, done, failed);
  flow_.resume(done);
  return result;
}

Term Lowering::applyVariant(const Node& node, const std::optional<Variant>& variant, Terms arguments,
                            Exits& failed) {
  if (!variant) return fail(failed);
  if (!variant->takesDefault) return symbols_.apply(variant->symbol, arguments, node.span);
  arguments.push_back(symbols_.nothing());
  const Term result =
      force({symbols_.apply(variant->symbol, arguments, node.span), true}, "result", node.span, failed);
  Exits succeeded;
  requireEqual(result, symbols_.nothing(), node.span, succeeded);
  flow_.jump(failed);
  flow_.resume(succeeded);
  return result;
}

Term Lowering::conditional(const Node& node, Exits& failed) {
  Exits otherwise = test(node, failed);
  const Value first = valueOf(*node.next, failed);
  if (node.otherwise == nullptr) return first.term;
  const Term result = variable("result");
  Exits done;
  assignAndJump(result, first, node.span, done, failed);
  flow_.resume(otherwise);
  assign(result, valueOf(*node.otherwise, failed), node.span, failed);
  flow_.resume(done);
  return result;
}

}  // namespace pibisim::proverif
