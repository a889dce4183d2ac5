// Boolean terms. Every message but `true` counts as false. `true && M` and `false || M` are M; in the other
// cases its failure does not matter, though it still inserts its rows.
#include <utility>

#include "calculus/walk.hpp"
#include "frontend/proverif/lowering.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {

// Leaves no exit open. Where two outcomes go to the same exits, they need not be told apart.
void Lowering::branch(const Node& node, Exits& yes, Exits& no, Exits& failed) {
  const Context::Level nested(context_, node.span);
  switch (node.form) {
    case Form::And:
    case Form::Or: {
      if (node.parts[1]->inserts) return branchOn({boolean(node, failed)}, node.span, yes, no, failed);
      Exits undecided;
      const bool isAnd = node.form == Form::And;
      branch(*node.parts[0], isAnd ? undecided : yes, isAnd ? no : undecided, failed);
      flow_.resume(undecided);
      branch(*node.parts[1], yes, no, failed);
      break;
    }
    case Form::Not:
      branch(*node.parts[0], no, yes, failed);
      break;
    case Form::Equal:
      compare(node, yes, no, failed);
      break;
    case Form::NotEqual:
      compare(node, no, yes, failed);
      break;
    default:
      branchOn(valueOf(node, failed), node.span, yes, no, failed);
  }
}

void Lowering::branchOn(Value value, SourceSpan span, Exits& yes, Exits& no, Exits& failed) {
  value.mayFail = value.mayFail && &no != &failed;
  requireEqual(force(value, "condition", span, failed), symbols_.truth(true), span, no);
  flow_.jump(yes);
}

void Lowering::compare(const Node& node, Exits& equal, Exits& different, Exits& failed) {
  Terms sides;
  for (const Value& side : operands(node, failed)) {
    sides.push_back(&different == &failed ? side.term : force(side, "operand", node.span, failed));
  }
  requireEqual(sides[0], sides[1], node.span, different);
  flow_.jump(equal);
}

// The value of an operator, where it is not just tested.
Term Lowering::boolean(const Node& node, Exits& failed) {
  const bool isLazy = node.form == Form::And || node.form == Form::Or;
  const Term result = variable("condition");
  Exits yes;
  Exits no;
  Exits done;
  const std::vector<Value> early =
      isLazy && node.parts[1]->inserts ? operands(node, failed) : std::vector<Value>();
  if (early.empty()) {
    branch(isLazy ? *node.parts[0] : node, yes, no, failed);
  } else {
    branchOn(early[0], node.span, yes, no, failed);
  }
  for (const bool outcome : {true, false}) {
    flow_.resume(outcome ? yes : no);
    const bool isSecond = node.form == (outcome ? Form::And : Form::Or);
    Value value{symbols_.truth(outcome)};
    if (isSecond) value = early.empty() ? valueOf(*node.parts[1], failed) : early[1];
    assignAndJump(result, value, node.span, done, failed);
  }
  flow_.resume(done);
  return result;
}

// The same as one strict term, which is exact unless a second operand that is skipped could fail.
Term Lowering::strictBoolean(const Node& node, Exits& failed) {
  const Terms parts = operandTerms(node, failed);
  const Term yes = symbols_.truth(true);
  const Term no = symbols_.truth(false);
  if (node.form == Form::Not) return symbols_.select(parts[0], yes, no, yes, node.span);
  if (node.form == Form::Equal) return symbols_.select(parts[0], parts[1], yes, no, node.span);
  if (node.form == Form::NotEqual) return symbols_.select(parts[0], parts[1], no, yes, node.span);
  const Model& model = context_.model();
  for (const Term part : subtermsOf(model.terms, TermSpan(parts).subspan(1))) {
    context_.charge(node.span);
    if (!model.terms.isApply(part) || symbols_.isSelection(model.terms.symbol(part))) continue;
    if (model.signature[model.terms.symbol(part)].kind != SymbolKind::Destructor) continue;
    context_.refuse(node.span, "a destructor in the second operand of this " + quote(node.name) +
                                   ", in the condition of a 'get'");
  }
  return node.form == Form::And ? symbols_.select(parts[0], yes, parts[1], no, node.span)
                                : symbols_.select(parts[0], yes, yes, parts[1], node.span);
}

// A condition of `get` holds just when each of `values` equals its partner in `expected`.
void Lowering::conjuncts(const Node& node, Terms& values, Terms& expected) {
  const Context::Level nested(context_, node.span);
  if (node.form == Form::And) {
    for (const Node* part : node.parts) conjuncts(*part, values, expected);
    return;
  }
  const bool isEquality = node.form == Form::Equal;
  values.push_back(strictTerm(isEquality ? *node.parts[0] : node));
  expected.push_back(isEquality ? strictTerm(*node.parts[1]) : symbols_.truth(true));
}

Term Lowering::strictTerm(const Node& node) {
  const std::size_t steps = flow_.size();
  const bool wasStrict = std::exchange(strict_, true);
  Exits failed;
  const Term term = evaluate(node, failed);
  strict_ = wasStrict;
  if (flow_.size() != steps || !failed.empty()) {
    context_.refuse(node.span, "a term that branches or has an effect, in the condition of a 'get'",
                    "use constructors, destructors and boolean operators here");
  }
  return term;
}

}  // namespace pibisim::proverif
