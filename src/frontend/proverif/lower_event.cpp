// Events under restrictions. An event that some restriction compares with others is a row of a table. A
// thread records its event, and then goes on only if the events so far respect the restrictions.
#include <algorithm>

#include "frontend/proverif/lowering.hpp"

namespace pibisim::proverif {

void Lowering::event(const Node& node, const Terms& arguments, bool differs) {
  const Definition& event = *node.definition;
  if (variation_.forbidden.contains(&event)) {
    flow_.stop();
    prunes_ = true;
    return;
  }
  bool isRecorded = false;
  std::vector<std::pair<const Restriction*, std::size_t>> checks;
  for (const Restriction* restriction : variation_.enforced) {
    context_.charge(node.span);
    isRecorded = isRecorded || restriction->demanded.contains(&event);
    for (std::size_t i = 0; i < (restriction->isSymmetric ? 1 : restriction->events.size()); ++i) {
      if (restriction->events[i]->definition != &event) continue;
      // ProVerif does not apply a restriction to an event on which the two sides differ.
      if (differs && !variation_.isCautious) {
        spares_ = true;
        continue;
      }
      isRecorded = isRecorded || restriction->events.size() == 2;
      checks.emplace_back(restriction, i);
    }
  }
  if (!isRecorded && checks.empty()) return;
  prunes_ = true;
  const Term row = symbols_.apply(event, arguments, node.span);
  if (isRecorded) flow_.add({.kind = ProcessKind::Insert, .value = row, .span = node.span});
  for (const auto& [restriction, place] : checks) enforce(*restriction, place, row, node.span);
}

// `row` is the event that stands at `place` in the premise, if it matches.
void Lowering::enforce(const Restriction& restriction, std::size_t place, Term row, SourceSpan span) {
  Exits respected;
  Bound bound;
  Postponed postponed;
  Process match{.kind = ProcessKind::Let, .value = row, .span = span};
  match.pattern = factPattern(*restriction.events[place], bound, match.binds, postponed);
  flow_.add(std::move(match), respected);
  Process partner{.kind = ProcessKind::Get, .span = span};
  if (restriction.events.size() == 2) {
    partner.pattern = factPattern(*restriction.events[1 - place], bound, partner.binds, postponed);
  }
  Equalities premise = settle(postponed);
  for (const Node* condition : restriction.conditions) conjuncts(*condition, premise);
  if (restriction.events.size() == 2) {
    const Node& conclusion = *restriction.conclusion;
    const Term yes = symbols_.truth(true);
    const Term no = symbols_.truth(false);
    const bool isEquality = conclusion.form == Form::Equal;
    const Term left = total(isEquality ? *conclusion.parts[0] : conclusion).term;
    const Term right = isEquality ? total(*conclusion.parts[1]).term : yes;
    if (left != no || right != yes) premise.emplace_back(symbols_.select(left, right, yes, no, span), no);
    addLookUp(std::move(partner), premise, respected);
    flow_.stop();
  } else {
    for (const auto& [value, expected] : premise) requireEqual(value, expected, span, respected);
    Exits broken;
    demand(*restriction.conclusion, bound, span, broken);
  }
  flow_.resume(respected);
}

// Goes on if the conclusion holds of the events so far.
void Lowering::demand(const Node& node, Bound& bound, SourceSpan span, Exits& broken) {
  const Context::Level nested(context_, node.span);
  Exits holds;
  if (node.form == Form::And) {
    for (const Node* part : node.parts) demand(*part, bound, span, broken);
  } else if (node.form == Form::Or) {
    Exits untried;
    for (const Node* part : node.parts) {
      Bound own = bound;
      flow_.resume(untried);
      demand(*part, own, span, part == node.parts.back() ? broken : untried);
      flow_.jump(holds);
    }
  } else if (node.form == Form::Fact) {
    Process step{.kind = ProcessKind::Get, .span = span};
    Postponed postponed;
    step.pattern = factPattern(node, bound, step.binds, postponed);
    addLookUp(std::move(step), settle(postponed), broken);
  } else {
    requireEqual(total(node).term, symbols_.truth(true), span, broken);
  }
  flow_.resume(holds);
}

// A part that no pattern can express is bound to a variable, and compared once all variables have values.
Term Lowering::factPattern(const Node& node, Bound& bound, Terms& variables, Postponed& postponed) {
  const Context::Level nested(context_, node.span);
  if (isTransparent(node)) {
    Terms parts;
    for (const Node* part : node.parts) parts.push_back(factPattern(*part, bound, variables, postponed));
    return node.form == Form::Tuple ? symbols_.tuple(parts, node.span)
                                    : symbols_.apply(*node.definition, parts, node.span);
  }
  if (node.form == Form::Identifier && node.definition->role == Role::Variable) {
    if (bound.insert(node.definition).second) {
      return values_[node.definition] = variables.emplace_back(variable(node.name, node.type));
    }
    if (std::ranges::count(variables, values_[node.definition]) == 0) return values_[node.definition];
  }
  return postponed.emplace_back(variables.emplace_back(variable("part", node.type)), &node).first;
}

Lowering::Equalities Lowering::settle(const Postponed& postponed) {
  Equalities equalities;
  for (const auto& [part, term] : postponed) equalities.emplace_back(part, total(*term).term);
  return equalities;
}

}  // namespace pibisim::proverif
