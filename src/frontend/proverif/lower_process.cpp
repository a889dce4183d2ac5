// Processes, the prefixes that they share with terms, and patterns.
#include "frontend/proverif/lowering.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {

// Leaves no exit open.
void Lowering::process(const Node& node) {
  const Context::Level nested(context_, node.span);
  Exits blocked;
  switch (node.form) {
    case Form::Nil:
      flow_.stop();
      break;
    case Form::Parallel: {
      std::vector<Exits> threads =
          flow_.fork({.kind = ProcessKind::Parallel, .span = node.span}, node.parts.size());
      std::set<Tag> taken;
      for (std::size_t i = 0; i < threads.size(); ++i) {
        const std::size_t before = tags_.size();
        flow_.resume(threads[i]);
        process(*node.parts[i]);
        context_.charge(node.span, tags_.size() - before);
        for (const Tag& tag : std::set(tags_.begin() + static_cast<std::ptrdiff_t>(before), tags_.end())) {
          if (taken.insert(tag).second) continue;
          context_.fail(node.span,
                        "two threads in parallel have the same tag at barrier " + std::to_string(tag.first));
        }
      }
      break;
    }
    case Form::Call: {
      bindParameters(node, blocked);
      const std::size_t outer = tagPrefix_.size();
      if (node.tag != "") tagPrefix_ += (node.tag ? std::string(*node.tag) : freshTag()) + "_";
      process(*node.definition->body);
      tagPrefix_.resize(outer);
      break;
    }
    case Form::Replicate:
      replicates_ = true;
      flow_.add({.kind = ProcessKind::Replicate, .number = context_.sessions(), .span = node.span});
      ++replications_;
      process(*node.next);
      --replications_;
      break;
    case Form::Filter:
    case Form::If:
    case Form::Let:
    case Form::Get: {
      Exits otherwise = test(node, blocked);
      process(*node.next);
      if (node.otherwise == nullptr) break;
      flow_.resume(otherwise);
      process(*node.otherwise);
      break;
    }
    default:
      action(node);
      process(*node.next);
  }
}

void Lowering::action(const Node& node) {
  Exits blocked;
  switch (node.form) {
    case Form::Sync:
      barrier(node);
      break;
    case Form::Phase:
      flow_.add({.kind = ProcessKind::Phase, .number = node.number, .span = node.span});
      break;
    case Form::Output: {
      const Terms terms = operandTerms(node, blocked);
      flow_.add({.kind = ProcessKind::Output, .channel = terms[0], .value = terms[1], .span = node.span});
      break;
    }
    case Form::Input: {
      // Any message is received. If it then does not match, or has another type, the process ends.
      const Term channel = evaluate(*node.parts[0], blocked);
      const Node& wanted = *node.pattern;
      const Term message = variable(wanted.form == Form::Bind ? wanted.name : "message");
      flow_.add({.kind = ProcessKind::Input,
                 .channel = channel,
                 .binds = {message},
                 .span = node.span,
                 .fromThreadsOnly = script_.passiveAttacker});
      if (wanted.form == Form::Bind && symbols_.sort(wanted.type) == Sort::Any) {
        values_[wanted.definition] = message;
      } else {
        match(wanted, message, wanted.span, blocked);
      }
      requireNumbers(wanted, blocked);
      for (const Definition* bound : variablesOf(wanted)) reveal(*bound, node.span);
      break;
    }
    default:
      effect(node, blocked);
  }
}

// `new`, `insert` and `event`.
void Lowering::effect(const Node& node, Exits& failed) {
  if (node.form == Form::New) {
    const Term name = variable(node.pattern->name, node.pattern->type);
    values_[node.pattern->definition] = name;
    flow_.add({.kind = ProcessKind::New, .binds = {name}, .span = node.span});
    reveal(*node.pattern->definition, node.span);
    return;
  }
  const std::size_t choices = choices_;
  Terms arguments;
  for (const Value& value : operands(node, failed))
    arguments.push_back(force(value, "argument", node.span, failed));
  if (node.form == Form::Event) return event(node, arguments, choices_ != choices);
  const Term row = symbols_.apply(*node.definition, arguments, node.span);
  flow_.add({.kind = ProcessKind::Insert, .value = row, .span = node.span});
}

// `if`, `let` and `get`. Leaves the first branch open, and returns the exits to the else branch. Without
// one, those join `failed`.
Exits Lowering::test(const Node& node, Exits& failed) {
  if (node.form == Form::Filter) refusePredicate(node);
  const std::size_t choices = choices_;
  Exits otherwise;
  Exits& missed = node.otherwise != nullptr ? otherwise : failed;
  if (node.form == Form::If) {
    Exits passed;
    branch(*node.parts[0], passed, missed, failed);
    flow_.resume(passed);
    return otherwise;
  }
  if (node.form == Form::Let) {
    match(*node.pattern, operand(*node.parts[0], node.pattern->hasEffect, missed).term, node.span, missed);
    if (node.pattern->form != Form::Bind || node.parts[0]->mayFail) requireNumbers(*node.pattern, missed);
  } else {
    lookUp(node, missed);
  }
  for (const Definition* bound : variablesOf(*node.pattern)) {
    differs_[bound] = choices_ != choices;
    reveal(*bound, node.span);
  }
  return otherwise;
}

void Lowering::barrier(const Node& node) {
  if (replications_ > 0) context_.fail(node.span, "a barrier cannot stand under a replication");
  context_.charge(node.span, tagPrefix_.size());
  tags_.emplace_back(node.number, node.tag ? tagPrefix_ + std::string(*node.tag) : freshTag());
  for (Process& step : barriers_.steps(node.number, node.span)) flow_.add(std::move(step));
}

std::vector<const Definition*> Lowering::variablesOf(const Node& pattern) {
  if (pattern.form == Form::Bind) return {pattern.definition};
  std::vector<const Definition*> variables;
  if (pattern.form == Form::Match) return variables;
  for (const Node* part : pattern.parts) {
    const std::vector<const Definition*> inner = variablesOf(*part);
    variables.insert(variables.end(), inner.begin(), inner.end());
  }
  return variables;
}

// With types, ProVerif's attacker has no names of type nat. Ours has, so where the model could tell them from
// numbers, a pattern refuses them as it does messages of another type.
void Lowering::requireNumbers(const Node& pattern, Exits& missed) {
  const Numbers& numbers = script_.numbers;
  if (script_.ignoreTypes || !numbers.takenApart) return;
  for (const Definition* bound : variablesOf(pattern)) {
    if (bound->type != numbers.type) continue;
    const Term zero = symbols_.apply(*numbers.zero, {}, pattern.span);
    requireEqual(symbols_.apply(*numbers.atLeast, {values_[bound], zero}, pattern.span), symbols_.truth(true),
                 pattern.span, missed);
  }
}

// For `query secret x [real_or_random]`: once x is bound, the left side sends it and the right a new name.
// Both send each of the `public_vars`.
void Lowering::reveal(const Definition& bound, SourceSpan span) {
  const SecrecyClaim* claim = variation_.realOrRandom;
  if (claim == nullptr) return;
  const std::string name(bound.name.text);
  const auto send = [&](const char* prefix, Term value) {
    revealed_.insert(bound.name.text);
    if (bound.orFail)
      context_.refuse(bound.name.span, "an 'or fail' parameter in a 'query secret'", "it may have no value");
    flow_.add({.kind = ProcessKind::Output,
               .channel = symbols_.channelFor(prefix + name),
               .value = value,
               .span = span});
  };
  if (name == claim->variable) {
    const Term random = variable("random", bound.type);
    flow_.add({.kind = ProcessKind::New, .binds = {random}, .span = span});
    send("secret_", side_ == 0 ? values_[&bound] : random);
  }
  if (claim->publicVariables.contains(name)) send("public_", values_[&bound]);
}

void Lowering::refusePredicate(const Node& node) const {
  context_.refuse(node.span,
                  node.form == Form::Filter
                      ? "'let ... suchthat'"
                      : "the predicate " + quote(writtenName(node.name)) + " in a process",
                  "clauses cannot be run, and ProVerif allows no predicate in a biprocess either");
}

void Lowering::match(const Node& node, Term value, SourceSpan span, Exits& missed) {
  Process step{.kind = ProcessKind::Let, .value = value, .span = span};
  step.pattern = pattern(node, node.hasEffect, step.binds, missed);
  flow_.add(std::move(step), missed);
}

// With `catches`, every test =M is evaluated even if an earlier one fails.
Term Lowering::pattern(const Node& node, bool catches, Terms& variables, Exits& missed) {
  const Context::Level nested(context_, node.span);
  if (node.form == Form::Choice) {
    context_.refuse(node.span, quote(node.name) + " as a pattern",
                    "it lets each side see the other's message, and pibisim compares two separate processes");
  }
  if (node.form == Form::Bind) {
    return values_[node.definition] = variables.emplace_back(variable(node.name, node.type));
  }
  if (node.form == Form::Match) return operand(*node.parts[0], catches, missed).term;
  Terms parts;
  for (const Node* part : node.parts) parts.push_back(pattern(*part, catches, variables, missed));
  return node.form == Form::Tuple ? symbols_.tuple(parts, node.span)
                                  : symbols_.apply(*node.definition, parts, node.span);
}

}  // namespace pibisim::proverif
