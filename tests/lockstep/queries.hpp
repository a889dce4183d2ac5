// Pairs of processes under common declarations, put to the lockstep test.
#pragma once

#include <string>

#include "frontend/load.hpp"
#include "methods/lockstep/lockstep.hpp"

namespace pibisim {

// About two seconds' worth.
constexpr std::uint64_t ampleEffort = 2000000;

inline Model nativePair(const std::string& declarations, const std::string& left, const std::string& right) {
  return loadModelText("pair.apc", declarations + "\nquery obs_equiv(" + left + ",\n" + right + ").");
}

inline Model proVerifPair(const std::string& declarations, const std::string& left,
                          const std::string& right) {
  return loadModelText("pair.pv", declarations + "\nequivalence (" + left + ")\n(" + right + ")");
}

inline LockstepOutcome tryLockstep(const Model& model, std::uint64_t effort = ampleEffort) {
  const Budget budget;
  return proveLockstep(model, model.queries.at(0), effort, budget);
}

}  // namespace pibisim
