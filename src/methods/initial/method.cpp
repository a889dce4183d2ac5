#include "methods/initial/method.hpp"

#include "lts/depth.hpp"
#include "lts/formulas.hpp"

namespace pibisim {
namespace {

Finding compare(Task& task, Unfolder& unfolder) {
  if (std::optional<Finding> found = attackOnFrames(unfolder)) return std::move(*found);
  // Without canonical forms, a test on the way to the first actions may have been judged wrongly.
  const Query& query = task.program.query();
  const bool sameCode = task.program[query.left.body].whole == task.program[query.right.body].whole &&
                        query.left.names.empty() && query.right.names.empty();
  if (!task.model.theory.whyNotCanonical.empty() && !sameCode) return {};
  Position pair = unfolder.initialPair();
  if (!unfolder.canonicaliser.canonicalise(pair).sidesAlike) return {};
  task.counts.states += 2;
  return proved("structural equivalence");
}

}  // namespace

Finding decideFrames(Task& task) {
  const std::unique_ptr<Unfolder> unfolder = task.makeUnfolder(false);
  task.counts.states = 1;
  if (task.kind == QueryKind::Deducible) {
    Term secret = Term::None;
    const State state = unfolder->transitions.initialState(Side::Left, &secret);
    if (const Term recipe = unfolder->frames.recipe(state.frame, secret); recipe != Term::None) {
      FormulaBuilder formulas(*unfolder);
      return attack(formulas.finish({formulas.add({.kind = FormulaKind::Reveals, .left = recipe})}),
                    "saturation");
    }
  } else if (Finding found = compare(task, *unfolder); found.status != Finding::Status::Exhausted) {
    return found;
  }
  const std::string why = whyNoProof(task.model.theory, unfolder->env.doubts);
  if (why.empty()) return proved("saturation");
  task.covered = "no attack was found, but that is no proof: " + why;
  return {};
}

Finding compareInitialStates(Task& task) { return compare(task, *task.makeUnfolder()); }

}  // namespace pibisim
