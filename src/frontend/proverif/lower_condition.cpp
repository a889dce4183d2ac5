// Boolean terms. Every message but `true` counts as false. `true && M` and `false || M` are M; in the other
// cases its failure does not matter, though it still inserts its rows.
#include "frontend/proverif/lowering.hpp"

namespace pibisim::proverif {

// Leaves no exit open. Where two outcomes go to the same exits, they need not be told apart.
void Lowering::branch(const Node& node, Exits& yes, Exits& no, Exits& failed) {
  const Context::Level nested(context_, node.span);
  switch (node.form) {
    case Form::And:
    case Form::Or: {
      if (node.parts[1]->hasEffect) return branchOn({boolean(node, failed)}, node.span, yes, no, failed);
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
      isLazy && node.parts[1]->hasEffect ? operands(node, failed) : std::vector<Value>();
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

}  // namespace pibisim::proverif
