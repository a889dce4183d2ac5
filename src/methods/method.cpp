#include "methods/method.hpp"

#include <fmt/core.h>

#include "lts/depth.hpp"
#include "lts/formulas.hpp"

namespace pibisim {
namespace {

// Without --depth, deepening stops at this depth, or after these steps and a multiple of the first search's.
constexpr std::uint32_t deepestPattern = 24;
constexpr std::uint64_t deepeningSteps = 400000;
constexpr std::uint64_t deepeningFactor = 20;

}  // namespace

std::unique_ptr<Unfolder> Task::makeUnfolder(bool presolve) {
  const Reductions& on = options.reductions;
  const UnfoldingOptions unfolding{
      on.canonical, on.symmetry, on.forget,         presolve ? nullptr : &options.solver,
      &solverStats, &counts,     options.assertions};
  return std::make_unique<Unfolder>(model, program, unfolding, budget);
}

std::uint32_t Task::firstDepth() const {
  return std::min(pibisim::firstDepth(model.theory), options.depth.value_or(unbounded));
}

std::optional<Finding> attackOnFrames(Unfolder& unfolder) {
  const Position pair = unfolder.initialPair();
  if (unfolder.frames.equivalent(pair.states[0].frame, pair.states[1].frame)) return std::nullopt;
  FormulaBuilder formulas(unfolder);
  return attack(formulas.finish(formulas.byFrames(pair.states[0], pair.states[1])), "saturation");
}

Finding deepen(Task& task, const BoundedSearch& search) try {
  const Theory& theory = task.model.theory;
  const std::uint32_t deepest = task.options.depth.value_or(deepestPattern);
  std::uint64_t lastStep = noStepLimit;
  for (std::uint32_t depth = task.firstDepth();; depth = std::min(nextDepth(theory, depth), deepest)) {
    Doubts doubts;
    Finding finding = search(depth, lastStep - std::min(lastStep, task.counts.transitions), doubts);
    const std::string why = whyNoProof(theory, doubts);
    if (finding.status != Finding::Status::Proved || why.empty()) return finding;
    if (task.covered.empty() && !task.options.depth) {
      const bool recursive = theory.theoryClass >= TheoryClass::Recursive;
      lastStep = deepeningSteps + (recursive ? 1 : deepeningFactor) * task.counts.transitions;
    }
    task.covered = fmt::format(
        "no attack was found{}, but that is no proof: {}",
        depth == unbounded ? "" : fmt::format(" to depth {} (refinements of the inputs at each step)", depth),
        why);
    if (!doubts.cutShort || depth >= deepest) return {};
  }
} catch (const OutOfSteps&) {
  return {};
}

}  // namespace pibisim
