#include "methods/graph/method.hpp"

#include "lts/depth.hpp"
#include "methods/graph/partition.hpp"

namespace pibisim {
namespace {

constexpr std::uint64_t smallSteps = 1500;
constexpr std::size_t smallThreads = 64;

Finding decideOnGraph(Task& task, Unfolder& unfolder, std::uint32_t depth, std::uint64_t steps) {
  const Counts before = task.counts;
  const std::unique_ptr<Lts> lts = unfoldInFull(unfolder, steps, depth);
  if (!lts) return {};
  FormulaBuilder formulas(unfolder);
  std::optional<Separation> separation;
  if (task.kind == QueryKind::TraceEquiv) {
    separation = separateByTrace(*lts, formulas);
  } else if (const Partition partition(*lts, true, task.budget);
             !partition.together(lts->roots[0], lts->roots[1])) {
    separation = partition.separate(lts->roots[0], lts->roots[1], formulas);
  }
  task.counts.states += boost::num_vertices(lts->graph);
  task.counts.transitions = before.transitions + lts->edges;
  const char* const method = task.kind == QueryKind::TraceEquiv ? "full unfolding" : "partition refinement";
  if (separation) return attack(formulas.finish(*separation), method);
  return proved(method);
}

}  // namespace

Finding unfoldSmallGraph(Task& task) {
  const std::unique_ptr<Unfolder> unfolder = task.makeUnfolder();
  if (unfolder->transitions.initialState(Side::Left).threads.size() > smallThreads) return {};
  Finding finding = decideOnGraph(task, *unfolder, task.firstDepth(), smallSteps);
  const bool doubtful = !whyNoProof(task.model.theory, unfolder->env.doubts).empty();
  return finding.status == Finding::Status::Proved && doubtful ? Finding{} : std::move(finding);
}

Finding unfoldFullGraph(Task& task) {
  return deepen(task, [&](std::uint32_t depth, std::uint64_t steps, Doubts& doubts) {
    const std::unique_ptr<Unfolder> unfolder = task.makeUnfolder();
    Finding finding = decideOnGraph(task, *unfolder, depth, steps);
    doubts = unfolder->env.doubts;
    return finding;
  });
}

}  // namespace pibisim
