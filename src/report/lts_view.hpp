// The part of an LTS that is exported: one side or both, state by state or with each block as one node.
#pragma once

#include "methods/graph/quotient.hpp"

namespace pibisim::quotient {

struct ViewOptions {
  std::optional<Side> side;  // Both, if empty.
  bool merged = false;
};

struct View {
  View(const Classes& classes, ViewOptions options);

  // The first state of a node; the others have its block and its class of frames.
  const State& first(std::uint32_t node) const { return classes.states[nodes[node].front()]; }

  const Classes& classes;
  std::vector<std::vector<std::uint32_t>> nodes;  // The states that each stands for.
  std::vector<Transition> transitions;            // Between nodes; none repeats, and no silent one is a loop.
  std::vector<std::pair<Side, std::uint32_t>> roots;
};

// For Graphviz.
std::string toDot(const View& view, const Model& model, const Query& query);

// In Aldebaran format, with `silent` as the label of a silent step. Each visible label ends in the class of
// the frame that it leads to, so the two sides' files are weakly bisimilar, or have the same weak traces,
// exactly if the processes are so related.
std::string toAldebaran(const View& view, std::string_view silent);

}  // namespace pibisim::quotient
