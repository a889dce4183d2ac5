// `get`. Its condition must be one term, which takes no step and is evaluated for each row.
//
// Where a condition branches, the failure of one part need not be that of the whole. So it becomes a *total*
// term, which never fails: its value is Symbols::nothing of its type where the written term would.
#include <algorithm>

#include "calculus/walk.hpp"
#include "frontend/proverif/lowering.hpp"

namespace pibisim::proverif {

void Lowering::lookUp(const Node& node, Exits& missed) {
  Process step{.kind = ProcessKind::Get, .span = node.span};
  step.pattern = pattern(*node.pattern, node.pattern->hasEffect, step.binds, missed);
  const std::size_t start = flow_.size();
  Equalities condition;
  if (!node.parts.empty()) conjuncts(*node.parts[0], condition);
  const Terms used = subtermsOf(context_.model().terms, flow_.termsFrom(start));
  context_.charge(node.span, used.size());
  if (std::ranges::find_first_of(used, step.binds) != used.end()) {
    context_.fail(node.parts[0]->span,
                  "in the condition of a 'get', the row's variables cannot be matched or looked up");
  }
  addLookUp(std::move(step), condition, missed);
}

void Lowering::addLookUp(Process step, const Equalities& condition, Exits& missed) {
  for (const auto& [value, expected] : condition) {
    const bool isFirst = step.value == Term::None;
    step.value = isFirst ? value : symbols_.tuple({step.value, value}, step.span);
    step.expected = isFirst ? expected : symbols_.tuple({step.expected, expected}, step.span);
  }
  flow_.add(std::move(step), missed);
}

// Whether evaluate() gives a term for it and takes no step.
bool Lowering::isStrict(const Node& node) const {
  if (node.form == Form::Identifier || node.form == Form::Apply) {
    const Role role = node.definition->role;
    if (role == Role::Letfun) return false;
    if (role == Role::Destructor) {
      const Destructor& destructor = destructors_.at(node.definition);
      if (!destructor.catching.empty() || !destructor.variants[0] || destructor.variants[0]->takesDefault)
        return false;
    }
  } else if (node.form != Form::Tuple && node.form != Form::Choice) {
    return false;
  }
  return std::ranges::all_of(node.parts, [&](const Node* part) { return isStrict(*part); });
}

void Lowering::conjuncts(const Node& node, Equalities& condition) {
  const Context::Level nested(context_, node.span);
  Exits never;
  if (node.form == Form::And) {
    for (const Node* part : node.parts) conjuncts(*part, condition);
  } else if (node.form == Form::Equal && isStrict(*node.parts[0]) && isStrict(*node.parts[1])) {
    const Term left = evaluate(*node.parts[0], never);
    condition.emplace_back(left, evaluate(*node.parts[1], never));
  } else {
    condition.emplace_back(isStrict(node) ? evaluate(node, never) : total(node).term, symbols_.truth(true));
  }
}

// The result is `nothing` if one of these total values is.
Lowering::Value Lowering::guarded(Value result, const Node& node, const std::vector<Value>& values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values[i].mayFail) continue;
    result = {symbols_.select(values[i].term, symbols_.nothing(node.parts[i]->type),
                              symbols_.nothing(node.type), result.term, node.span),
              true};
  }
  return result;
}

Lowering::Value Lowering::total(const Node& node) {
  const Context::Level nested(context_, node.span);
  if (node.form == Form::Choice) return total(chosen(node));
  if (node.form == Form::Identifier || node.form == Form::Apply) return totalApplication(node);
  if (node.form == Form::Let || node.form == Form::Get) return totalMatch(node);
  if (node.form == Form::Filter) refusePredicate(node);
  if (node.form == Form::New || node.form == Form::Insert || node.form == Form::Event ||
      node.form == Form::Fail) {
    context_.fail(node.span, "the condition of a 'get' cannot have 'new', 'insert', 'event' or 'fail'");
  }
  std::vector<Value> parts;
  Terms terms;
  for (const Node* part : node.parts) terms.push_back(parts.emplace_back(total(*part)).term);
  if (node.form == Form::Tuple) return guarded({symbols_.tuple(terms, node.span)}, node, parts);
  const Value yes{symbols_.truth(true)};
  const Value no{symbols_.truth(false)};
  if (node.form == Form::Equal) return guarded(either(terms[0], terms[1], yes, no, node), node, parts);
  if (node.form == Form::NotEqual) return guarded(either(terms[0], terms[1], no, yes, node), node, parts);
  const Value first = node.form == Form::If    ? total(*node.next)
                      : node.form == Form::And ? parts[1]
                      : node.form == Form::Or  ? yes
                                               : no;
  const Value second = node.form == Form::If    ? totalElse(node)
                       : node.form == Form::And ? no
                       : node.form == Form::Or  ? parts[1]
                                                : yes;
  return guarded(either(terms[0], yes.term, first, second, node), node, {parts[0]});
}

Lowering::Value Lowering::either(Term left, Term right, Value equal, Value different, const Node& node) {
  return {symbols_.select(left, right, equal.term, different.term, node.span),
          equal.mayFail || different.mayFail};
}

Lowering::Value Lowering::totalElse(const Node& node) {
  return node.otherwise != nullptr ? total(*node.otherwise) : Value{symbols_.nothing(node.type), true};
}

Lowering::Value Lowering::totalApplication(const Node& node) {
  const Definition& definition = *node.definition;
  Exits failed;
  if (definition.role == Role::Predicate) refusePredicate(node);
  if (node.parts.empty() && !node.mayFail && definition.role != Role::Letfun) return {evaluate(node, failed)};
  if (definition.role == Role::Variable) {  // It is `or fail`, and has a value before the `get`.
    const Term result = variable(definition.name.text);
    Exits done;
    assignAndJump(result, valueOf(node, failed), node.span, done, failed);
    flow_.resume(failed);
    assign(result, {symbols_.nothing(node.type)}, node.span, failed);
    flow_.resume(done);
    return {result, true};
  }
  std::vector<Value> parts;
  Terms terms;
  for (std::size_t i = 0; i < node.parts.size(); ++i) {
    const bool isCaught = definition.role == Role::Letfun && definition.parameters[i]->orFail;
    parts.push_back(isCaught ? Value{attempt(*node.parts[i]).term} : total(*node.parts[i]));
    terms.push_back(parts.back().term);
  }
  if (definition.role == Role::Destructor) return totalDestructor(node, parts, 0, 0, {});
  if (definition.role != Role::Letfun)
    return guarded({symbols_.apply(definition, terms, node.span)}, node, parts);
  for (std::size_t i = 0; i < terms.size(); ++i) values_[definition.parameters[i]] = terms[i];
  return guarded(total(*definition.body), node, parts);
}

// The arguments before `next` are settled: those that did not fail are `given`, and `variant` has the others.
Lowering::Value Lowering::totalDestructor(const Node& node, const std::vector<Value>& parts, std::size_t next,
                                          std::size_t variant, Terms given) {
  const Destructor& destructor = destructors_.at(node.definition);
  const Value failure{symbols_.nothing(node.type), true};
  context_.charge(node.span, given.size());
  if (next == parts.size()) {
    const std::optional<Variant>& rules = destructor.variants[variant];
    if (!rules) return failure;
    given.push_back(failure.term);
    return {symbols_.apply(rules->takesDefault ? rules->symbol : symbols_.withDefault(rules->symbol), given,
                           node.span),
            true};
  }
  const auto place = std::ranges::find(destructor.catching, next);
  const bool splits = parts[next].mayFail && place != destructor.catching.end();
  const Value without =
      splits ? totalDestructor(node, parts, next + 1,
                               variant | std::size_t{1} << (place - destructor.catching.begin()), given)
             : failure;
  given.push_back(parts[next].term);
  const Value with = totalDestructor(node, parts, next + 1, variant, std::move(given));
  return parts[next].mayFail
             ? either(parts[next].term, symbols_.nothing(node.parts[next]->type), without, with, node)
             : with;
}

// A pattern is matched, and another table is read, in steps before the `get`.
Lowering::Value Lowering::totalMatch(const Node& node) {
  if (node.form == Form::Let && node.pattern->form == Form::Bind) {
    const Value value = total(*node.parts[0]);
    values_[node.pattern->definition] = value.term;
    const Value first = total(*node.next);
    return value.mayFail
               ? either(value.term, symbols_.nothing(node.parts[0]->type), totalElse(node), first, node)
               : first;
  }
  if (node.hasEffect) context_.fail(node.span, "the condition of a 'get' cannot have 'insert' or 'event'");
  Exits missed;
  Exits otherwise = test(node, missed);
  const std::vector<const Definition*> bound = variablesOf(*node.pattern);
  const Term passed = variable("matched");
  Terms copies;
  for (const Definition* one : bound) copies.push_back(variable(one->name.text));
  Exits done;
  for (const bool passes : {true, false}) {
    for (std::size_t i = 0; i < bound.size(); ++i) {
      assign(copies[i], {passes ? values_[bound[i]] : symbols_.nothing(bound[i]->type)}, node.span, missed);
    }
    assignAndJump(passed, {symbols_.truth(passes)}, node.span, done, missed);
    flow_.resume(missed);
    flow_.resume(otherwise);
  }
  flow_.resume(done);
  for (std::size_t i = 0; i < bound.size(); ++i) values_[bound[i]] = copies[i];
  const Value first = total(*node.next);
  return either(passed, symbols_.truth(true), first, totalElse(node), node);
}

}  // namespace pibisim::proverif
