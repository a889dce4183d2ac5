// What the text of a process says about its future: the variables it needs and the actions it has.
#pragma once

#include <optional>

#include "calculus/model.hpp"

namespace pibisim {

// The kinds of prefix through which a process can affect the attacker or another thread.
struct Abilities {
  bool input = false;
  bool output = false;
  bool insert = false;

  bool any() const { return input || output || insert; }
  Abilities& operator|=(Abilities other) {
    return *this = {input || other.input, output || other.output, insert || other.insert};
  }
  bool operator==(const Abilities&) const = default;
};

struct ProcessSummary {
  Terms freeVariables;  // Sorted.
  Abilities abilities;  // In any branch.
};

class ProcessSummaries {
 public:
  explicit ProcessSummaries(const Model& model) : model_(model), summaries_(model.processes.size()) {}
  const ProcessSummary& operator[](ProcessId id);

 private:
  const Model& model_;
  std::vector<std::optional<ProcessSummary>> summaries_;
};

}  // namespace pibisim
