// Pairs of processes under common declarations, put to the lockstep test.
#pragma once

#include <string>

#include "frontend/load.hpp"
#include "methods/lockstep/method.hpp"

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

enum class LockstepOutcome : std::uint8_t { Proved, Failed, TooCostly };

inline LockstepOutcome tryLockstep(const Model& model, std::uint64_t microseconds = ampleEffort) try {
  const Budget whole;
  Budget part(whole, [] { throw OutOfSteps{}; });
  part.grant(microseconds * (effortPerMillisecond / 1000));
  return proveLockstep(model, model.queries.at(0), part) ? LockstepOutcome::Proved : LockstepOutcome::Failed;
} catch (const OutOfSteps&) {
  return LockstepOutcome::TooCostly;
}

}  // namespace pibisim
