// The full LTS of a small query with the classes of its bisimulation, as plain data in the model's own names.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "calculus/model.hpp"
#include "support/budget.hpp"
#include "trusted/formula.hpp"

namespace pibisim::quotient {

struct State {
  Side side = Side::Left;
  // Shared by the states with one history and statically equivalent frames. Only these are compared.
  std::uint32_t frameClass = 0;
  std::uint32_t block = 0;          // Shared by those of them that are labelled bisimilar.
  std::vector<std::string> frame;   // The messages, in the order of Classes::handles.
  std::vector<SourceSpan> threads;  // The actions at which its threads wait, in the order of the text.
  std::vector<std::string> rows;    // Of its tables.
};

struct Transition {
  std::uint32_t source = 0;
  std::uint32_t target = 0;
  std::string label;  // Empty for a silent step.
};

struct Classes {
  std::vector<State> states;  // The first two are the left and the right process.
  std::vector<Transition> transitions;
  // The states of each block. A block comes after those that lead to it by a visible step.
  std::vector<std::vector<std::uint32_t>> blocks;
  // For each class of frames, the visible labels that lead to it.
  std::vector<std::vector<std::string>> histories;
  std::vector<std::string> handles;
  std::string doubt;  // Why the graph may lack behaviour; empty if it has all.

  bool bisimilar() const { return states[0].block == states[1].block; }
};

// Nothing if the graph takes more than `maxSteps` steps. The query must have two sides. Throws Undecided.
std::optional<Classes> classesOf(const Model& model, std::size_t query, Semantics semantics,
                                 std::uint64_t maxSteps, const Budget& budget);

}  // namespace pibisim::quotient
