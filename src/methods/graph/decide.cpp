#include "methods/graph/decide.hpp"

#include "methods/graph/partition.hpp"

namespace pibisim {

std::optional<FullVerdict> decideInFull(Unfolder& unfolder, QueryKind kind, std::uint64_t maxSteps,
                                        std::uint32_t patternDepth) {
  const std::unique_ptr<Lts> lts = unfoldInFull(unfolder, maxSteps, patternDepth);
  if (!lts) return std::nullopt;
  FullVerdict verdict{std::nullopt, lts->cutShort, boost::num_vertices(lts->graph),
                      lts->edges,   lts->patterns, {}};
  FormulaBuilder formulas(unfolder);
  std::optional<Separation> separation;
  if (kind == QueryKind::TraceEquiv) {
    separation = separateByTrace(*lts, formulas);
  } else if (const Partition partition(*lts, true, unfolder.env.budget);
             !partition.together(lts->roots[0], lts->roots[1])) {
    separation = partition.separate(lts->roots[0], lts->roots[1], formulas);
  }
  if (separation) verdict.attack = formulas.finish(*separation);
  for (const LtsNode& node : lts->nodes) {
    const FrameId first = lts->graph[node.vertices.front()].state.frame;
    const FrameId last = lts->graph[node.vertices.back()].state.frame;
    if (first != last) verdict.equivalentFrames.emplace_back(first, last);
  }
  return verdict;
}

}  // namespace pibisim
