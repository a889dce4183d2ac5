// What the command line says about how to read a model.
#pragma once

#include <cstdint>

#include "calculus/model.hpp"
#include "support/budget.hpp"

namespace pibisim {

struct LoadOptions {
  std::uint32_t sessions = 2;  // The copies for a bare `!P`.
  const Budget* budget = nullptr;
  Reading reading{};

  LoadOptions within(const Budget& limits) const { return {sessions, &limits, reading}; }
};

}  // namespace pibisim
