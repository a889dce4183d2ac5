// Labelled bisimilarity (Definition 4.4) on the full LTS, by partition refinement.
//
// Level 0 is static equivalence. At each further level, two states stay together if the same labels lead
// them weakly to the same blocks. Two states that first part at level k differ in a formula of depth k and
// in none that is shallower, so the history of levels gives a witness of least depth.
#pragma once

#include "lts/formulas.hpp"
#include "methods/graph/graph.hpp"

namespace pibisim {

class Partition {
 public:
  // Refines until nothing changes or, if `stopEarly`, until the roots part.
  Partition(const Lts& lts, bool stopEarly, const Budget& budget);

  const std::vector<std::uint32_t>& blocks() const { return levels_.back(); }  // By vertex.
  bool together(Vertex first, Vertex second) const { return blocks()[first] == blocks()[second]; }

  // For two states that are not together, and whose sides differ.
  Separation separate(Vertex first, Vertex second, FormulaBuilder& formulas) const;

 private:
  std::vector<std::uint32_t> refined(const std::vector<Vertex>& leavesFirst, std::size_t& count) const;
  std::map<std::uint32_t, std::vector<Vertex>> weakSteps(Vertex vertex) const;

  const Lts& lts_;
  const Budget& budget_;
  std::vector<std::vector<std::uint32_t>> levels_;
  mutable std::map<std::pair<Vertex, Vertex>, Separation> separations_;
};

// A shortest trace of one side that the other cannot follow with an equivalent frame.
std::optional<Separation> separateByTrace(const Lts& lts, FormulaBuilder& formulas);

}  // namespace pibisim
