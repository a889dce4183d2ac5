// What the command line says about how to read a model.
#pragma once

#include <cstdint>

#include "support/budget.hpp"

namespace pibisim {

struct LoadOptions {
  std::uint32_t sessions = 2;  // The copies for a bare `!P`.
  const Budget* budget = nullptr;
};

}  // namespace pibisim
