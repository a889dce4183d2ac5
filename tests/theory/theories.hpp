// Models that consist of a theory, for the tests of this folder.
#pragma once

#include <string>

#include "frontend/load.hpp"

namespace pibisim {

// The names a, b, c, k and l are declared.
inline Model theoryOf(const std::string& declarations) {
  return loadModelText("theory.apc", "free a, b, c, k, l.\n" + declarations + "\n");
}

}  // namespace pibisim
