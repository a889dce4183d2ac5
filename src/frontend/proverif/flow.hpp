// Builds a process from its first step to its last, as a compiler emits code with jumps.
//
// The open exits are the continuations that the next step will fill. Several exits may lead to one step,
// so branches that meet again share all that follows. An exit that is never resumed is the null process.
#pragma once

#include <vector>

#include "frontend/proverif/context.hpp"

namespace pibisim::proverif {

struct Exit {
  std::uint32_t step = 0;
  std::uint32_t branch = 0;
};
using Exits = std::vector<Exit>;

class Flow {
 public:
  explicit Flow(Context& context);

  // Adds a step with one continuation, which is then open. With no exit open, nothing is added.
  void add(Process step);
  // The same for a test, whose second continuation joins `otherwise`.
  void add(Process step, Exits& otherwise);
  // Adds a step with `count` continuations, and leaves none open.
  std::vector<Exits> fork(Process step, std::size_t count);

  // Moves the open exits to `target`.
  void jump(Exits& target);
  // Moves these exits to the open ones.
  void resume(Exits& exits);
  // Ends the open exits in the null process.
  void stop() { open_.clear(); }

  std::size_t size() const { return steps_.size(); }
  // The terms of the steps that were added since the size was `start`.
  Terms termsFrom(std::size_t start) const;
  // Moves the steps to the model, each after its continuations.
  ProcessId finish();

 private:
  Context& context_;
  std::vector<Process> steps_;  // Continuations are indices here. The first step only holds the entry.
  std::vector<std::size_t> depths_;
  Exits open_;
};

}  // namespace pibisim::proverif
