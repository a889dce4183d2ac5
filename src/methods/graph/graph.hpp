// The symbolic LTS of a query, unfolded in full: every state that the same labels lead to is offered the
// same patterns, and each pattern is a label of its own. The graph is finite and acyclic.
#pragma once

#include <boost/graph/adjacency_list.hpp>

#include "lts/unfolder.hpp"

namespace pibisim {

struct LtsVertex {
  State state;
  std::uint32_t node = 0;
};

struct LtsEdge {
  std::uint32_t label = 0;  // An index into Lts::labels. The silent label is 0.
};

using LtsGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, LtsVertex, LtsEdge>;
using Vertex = LtsGraph::vertex_descriptor;

// The states with one history and statically equivalent frames. Only these are ever compared.
struct LtsNode {
  std::vector<Vertex> vertices;
  std::uint32_t parent = 0;
  std::uint32_t label = 0;  // From the parent.
};

struct Lts {
  LtsGraph graph;
  std::vector<Label> labels{Label{}};
  std::vector<LtsNode> nodes;
  std::array<Vertex, 2> roots{};  // By side.
  std::uint64_t edges = 0;
};

// Null if the graph takes more than `maxSteps` steps.
std::unique_ptr<Lts> unfoldInFull(Unfolder& unfolder, std::uint64_t maxSteps, std::uint32_t patternDepth);

}  // namespace pibisim
