#include "support/cycles.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace pibisim {

bool anyOnCycle(std::span<const Arc> arcs, std::size_t count) {
  boost::adjacency_list<> graph;
  for (const auto& [from, to] : arcs) boost::add_edge(from, to, graph);
  std::vector<std::size_t> components(boost::num_vertices(graph));
  boost::strong_components(graph, components.data());
  return std::ranges::any_of(arcs.first(count),
                             [&](Arc arc) { return components[arc.first] == components[arc.second]; });
}

}  // namespace pibisim
