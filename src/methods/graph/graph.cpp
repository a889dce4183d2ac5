#include "methods/graph/graph.hpp"

namespace pibisim {
namespace {

class Unfolding {
 public:
  Unfolding(Unfolder& unfolder, std::uint32_t patternDepth, Lts& lts)
      : unfolder_(unfolder), patternDepth_(patternDepth), lts_(lts) {}

  void run() {
    lts_.roots = {0, 1};
    SpecialCases none;
    enter(unfolder_.closeUnderSilentSteps(unfolder_.initialPair().states), 0, 0, 0, none);
  }

 private:
  // Adds the states with all that follows them, and the special cases that they call for.
  void enter(const Successors& successors, std::uint32_t parent, std::uint32_t label, std::uint32_t nextHole,
             SpecialCases& wanted) {
    lts_.edges += successors.labelled.size() + successors.silent.size();
    const Vertex first = boost::num_vertices(lts_.graph);
    for (const State& state : successors.states) boost::add_vertex({state, 0}, lts_.graph);
    for (const auto [source, target] : successors.labelled) {
      boost::add_edge(lts_.nodes[parent].vertices[source], first + target, {label}, lts_.graph);
    }
    for (const auto [source, target] : successors.silent)
      boost::add_edge(first + source, first + target, {0}, lts_.graph);
    for (const auto& members : unfolder_.staticClasses(successors.states)) {
      const auto node = static_cast<std::uint32_t>(lts_.nodes.size());
      lts_.nodes.push_back({{}, parent, label});
      Position position{{}, nextHole};
      for (const std::uint32_t member : members) {
        lts_.nodes[node].vertices.push_back(first + member);
        lts_.graph[first + member].node = node;
        position.states.push_back(successors.states[member]);
      }
      const Terms holes = unfolder_.holesOf(position);
      for (const Label& next : unfolder_.labelsOf(position)) offer(position, holes, node, next, wanted);
    }
  }

  // Follows one label with each of its patterns. A special case that touches an earlier input is passed up.
  void offer(const Position& position, TermSpan holes, std::uint32_t node, const Label& move,
             SpecialCases& wanted) {
    Patterns patterns = unfolder_.patternsOf(position, holes, move.message);
    std::vector<Pattern> queue{patterns.first()};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const Pattern pattern = queue[i];
      if (patterns.restricts(pattern)) {
        addOnce(wanted, patterns.restriction(pattern));
        continue;
      }
      if (!patterns.instantiate(pattern)) continue;
      unfolder_.counts.patterns += i > 0 ? 1 : 0;
      const Label label = patterns.label(pattern, move);
      lts_.labels.push_back(label);
      const Successors successors = unfolder_.advance(position, label);
      SpecialCases narrower = unfolder_.casesBeyond(position, successors.conditions);
      enter(successors, node, static_cast<std::uint32_t>(lts_.labels.size() - 1), pattern.nextHole, narrower);
      for (const SpecialCase special : narrower) {
        std::optional<Pattern> next = patterns.specialise(pattern, special);
        if (!next) continue;
        if (next->depth > patternDepth_) {
          unfolder_.env.doubts.cutShort = true;
        } else {
          queue.push_back(std::move(*next));
        }
      }
    }
  }

  Unfolder& unfolder_;

  std::uint32_t patternDepth_;
  Lts& lts_;
};

}  // namespace

std::unique_ptr<Lts> unfoldInFull(Unfolder& unfolder, std::uint64_t maxSteps, std::uint32_t patternDepth) {
  try {
    auto lts = std::make_unique<Lts>();
    const StepLimit limit(unfolder, maxSteps);
    Unfolding(unfolder, patternDepth, *lts).run();
    return lts;
  } catch (const OutOfSteps&) {
    return nullptr;
  }
}

}  // namespace pibisim
