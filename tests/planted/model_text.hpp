// Writes a pair as a model, which is all that the checker sees of it.
#pragma once

#include "planted/attack.hpp"

namespace pibisim::planted {

// It has one obs_equiv query.
std::string modelText(const Planted& planted);

inline std::string fileName(const Planted& planted) {
  return planted.syntax == Syntax::Native ? "planted.apc" : "planted.pv";
}

}  // namespace pibisim::planted
