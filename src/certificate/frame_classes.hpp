// Tells which of the checker's states have equivalent frames, by the engine's saturation. That is quick, and
// the checker asks the solver about the frames that the certificate ends up using.
#pragma once

#include "knowledge/frames.hpp"
#include "trusted/proof/steps.hpp"

namespace pibisim::proof {

class FrameClasses {
 public:
  explicit FrameClasses(Messages& messages)
      : messages_(messages),
        environment_(messages.model, messages.allowance.budget()),
        frames_(environment_) {}

  bool equivalent(const State& one, const State& other) { return frames_.equivalent(idOf(one), idOf(other)); }
  // The numbers of the states of each class, in order.
  std::vector<Numbers> partition(const std::vector<State>& states);

 private:
  FrameId idOf(const State& state);
  Term copyOf(Term message);

  Messages& messages_;
  Environment environment_;
  Frames frames_;
  FlatMap<Term, Term> copies_;
};

}  // namespace pibisim::proof
