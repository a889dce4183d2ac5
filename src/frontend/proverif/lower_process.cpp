// Processes, the prefixes that they share with terms, and patterns.
#include "frontend/proverif/lowering.hpp"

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
      for (std::size_t i = 0; i < threads.size(); ++i) {
        flow_.resume(threads[i]);
        process(*node.parts[i]);
      }
      break;
    }
    case Form::Call:
      bindParameters(node, blocked);
      process(*node.definition->body);
      break;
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
    case Form::Replicate:
      replicates_ = true;
      flow_.add({.kind = ProcessKind::Replicate, .number = context_.sessions(), .span = node.span});
      break;
    case Form::Phase:
      flow_.add({.kind = ProcessKind::Phase, .number = node.phase, .span = node.span});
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
      flow_.add({.kind = ProcessKind::Input, .channel = channel, .binds = {message}, .span = node.span});
      if (wanted.form == Form::Bind && symbols_.sort(wanted.type) == Sort::Any) {
        values_[wanted.definition] = message;
      } else {
        match(wanted, message, wanted.span, blocked);
      }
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
    return;
  }
  Terms arguments;
  for (const Value& value : operands(node, failed))
    arguments.push_back(force(value, "argument", node.span, failed));
  if (node.form == Form::Event) return;
  const Term row = symbols_.apply(*node.definition, arguments, node.span);
  flow_.add({.kind = ProcessKind::Insert, .value = row, .span = node.span});
}

// `if`, `let` and `get`. Leaves the first branch open, and returns the exits to the else branch. Without
// one, those join `failed`.
Exits Lowering::test(const Node& node, Exits& failed) {
  Exits otherwise;
  Exits& missed = node.otherwise != nullptr ? otherwise : failed;
  if (node.form == Form::If) {
    Exits passed;
    branch(*node.parts[0], passed, missed, failed);
    flow_.resume(passed);
  } else if (node.form == Form::Let) {
    match(*node.pattern, operand(*node.parts[0], node.pattern->inserts, missed).term, node.span, missed);
  } else {
    lookUp(node, missed);
  }
  return otherwise;
}

void Lowering::lookUp(const Node& node, Exits& missed) {
  Process step{.kind = ProcessKind::Get, .span = node.span};
  step.pattern = pattern(*node.pattern, node.pattern->inserts, step.binds, missed);
  Terms values;
  Terms expected;
  if (!node.parts.empty()) conjuncts(*node.parts[0], values, expected);
  for (std::size_t i = 0; i < values.size(); ++i) {
    step.value = i == 0 ? values[i] : symbols_.tuple({step.value, values[i]}, node.span);
    step.expected = i == 0 ? expected[i] : symbols_.tuple({step.expected, expected[i]}, node.span);
  }
  flow_.add(std::move(step), missed);
}

void Lowering::match(const Node& node, Term value, SourceSpan span, Exits& missed) {
  Process step{.kind = ProcessKind::Let, .value = value, .span = span};
  step.pattern = pattern(node, node.inserts, step.binds, missed);
  flow_.add(std::move(step), missed);
}

// With `catches`, every test =M is evaluated even if an earlier one fails.
Term Lowering::pattern(const Node& node, bool catches, Terms& variables, Exits& missed) {
  const Context::Level nested(context_, node.span);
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
