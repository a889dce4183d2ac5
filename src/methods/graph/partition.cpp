#include "methods/graph/partition.hpp"

#include <boost/graph/topological_sort.hpp>
#include <set>

namespace pibisim {
namespace {

auto edgesOf(Vertex vertex, const LtsGraph& graph) {
  return boost::make_iterator_range(boost::out_edges(vertex, graph));
}

}  // namespace

Partition::Partition(const Lts& lts, bool stopEarly, const Budget& budget)
    : lts_(lts), budget_(budget), levels_(1) {
  std::vector<Vertex> leavesFirst;
  boost::topological_sort(lts.graph, std::back_inserter(leavesFirst));
  for (Vertex vertex = 0; vertex < leavesFirst.size(); ++vertex) levels_[0].push_back(lts.graph[vertex].node);
  for (std::size_t count = lts.nodes.size(); !stopEarly || together(lts.roots[0], lts.roots[1]);) {
    const std::size_t before = count;
    std::vector<std::uint32_t> next = refined(leavesFirst, count);
    if (count == before) break;
    levels_.push_back(std::move(next));
  }
}

std::vector<std::uint32_t> Partition::refined(const std::vector<Vertex>& leavesFirst,
                                              std::size_t& count) const {
  using Signature = std::vector<std::pair<std::uint32_t, std::uint32_t>>;  // Labels and blocks, sorted.
  std::vector<Signature> signatures(leavesFirst.size());
  std::map<std::pair<std::uint32_t, Signature>, std::uint32_t> numbers;
  std::vector<std::uint32_t> next(leavesFirst.size());
  for (const Vertex vertex : leavesFirst) {
    Signature& signature = signatures[vertex];
    signature.emplace_back(0, blocks()[vertex]);
    for (const auto edge : edgesOf(vertex, lts_.graph)) {
      const std::uint32_t label = lts_.graph[edge].label;
      for (const auto& [then, block] : signatures[boost::target(edge, lts_.graph)]) {
        if (label == 0 || then == 0) signature.emplace_back(std::max(label, then), block);
      }
    }
    budget_.poll(30 + 5 * signature.size());
    std::ranges::sort(signature);
    signature.erase(std::unique(signature.begin(), signature.end()), signature.end());
    next[vertex] = numbers.emplace(std::pair(blocks()[vertex], signature), numbers.size()).first->second;
  }
  count = numbers.size();
  return next;
}

std::map<std::uint32_t, std::vector<Vertex>> Partition::weakSteps(Vertex vertex) const {
  std::map<std::uint32_t, std::vector<Vertex>> steps;
  std::set<std::pair<std::uint32_t, Vertex>> seen;
  for (std::vector<std::pair<std::uint32_t, Vertex>> open{{0, vertex}}; !open.empty();) {
    budget_.poll();
    const auto [label, at] = open.back();
    open.pop_back();
    if (!seen.emplace(label, at).second) continue;
    steps[label].push_back(at);
    for (const auto edge : edgesOf(at, lts_.graph)) {
      const std::uint32_t then = lts_.graph[edge].label;
      if (label == 0 || then == 0) open.emplace_back(std::max(label, then), boost::target(edge, lts_.graph));
    }
  }
  return steps;
}

Separation Partition::separate(Vertex first, Vertex second, FormulaBuilder& formulas) const {
  if (const auto known = separations_.find({first, second}); known != separations_.end())
    return known->second;
  std::size_t level = 0;
  while (levels_[level][first] == levels_[level][second]) ++level;
  if (level == 0) return formulas.byFrames(lts_.graph[first].state, lts_.graph[second].state);
  const std::vector<std::uint32_t>& before = levels_[level - 1];
  for (const auto& [attacker, defender] : {std::pair(first, second), std::pair(second, first)}) {
    auto answers = weakSteps(defender);
    for (const auto& [label, targets] : weakSteps(attacker)) {
      for (const Vertex target : targets) {
        if (std::ranges::any_of(answers[label],
                                [&](Vertex answer) { return before[answer] == before[target]; }))
          continue;
        const Side side = lts_.graph[attacker].state.side;
        std::vector<FormulaId> conjuncts;
        for (const Vertex answer : answers[label]) {
          if (formulas.survives(lts_.graph[answer].state, conjuncts))
            conjuncts.push_back(formulas.on(side, separate(target, answer, formulas)));
        }
        return separations_[{first, second}] = {formulas.can(lts_.labels[label], std::move(conjuncts)), side};
      }
    }
  }
  throw Undecided("internal error: two blocks parted for no reason");
}

std::optional<Separation> separateByTrace(const Lts& lts, FormulaBuilder& formulas) {
  const auto stateOf = [&](const LtsNode& node) -> const State& { return lts.graph[node.vertices[0]].state; };
  const auto has = [&](const LtsNode& node, Side side) {
    return std::ranges::any_of(node.vertices,
                               [&](Vertex vertex) { return lts.graph[vertex].state.side == side; });
  };
  std::vector<std::size_t> depths;
  std::optional<std::size_t> shortest;
  for (const LtsNode& node : lts.nodes) {
    depths.push_back(node.label == 0 ? 0 : depths[node.parent] + 1);
    if (!has(node, opposite(stateOf(node).side)) && (!shortest || depths.back() < depths[*shortest]))
      shortest = depths.size() - 1;
  }
  if (!shortest) return std::nullopt;
  if (depths[*shortest] == 0)
    return formulas.byFrames(lts.graph[lts.roots[0]].state, lts.graph[lts.roots[1]].state);
  const State& survivor = stateOf(lts.nodes[*shortest]);
  std::vector<Label> labels;
  std::vector<FrameId> rivals;
  for (const LtsNode* node = &lts.nodes[*shortest]; node->label != 0; node = &lts.nodes[node->parent]) {
    labels.insert(labels.begin(), lts.labels[node->label]);
    for (const LtsNode& other : lts.nodes) {
      if (&other != node && other.label == node->label && has(other, opposite(survivor.side)))
        rivals.push_back(stateOf(other).frame);
    }
  }
  return formulas.trace(survivor.side, labels, survivor.frame, rivals);
}

}  // namespace pibisim
