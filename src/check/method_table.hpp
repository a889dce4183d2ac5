// The methods, when each applies, and how much of the effort it gets.
#pragma once

#include <span>

#include "methods/method.hpp"

namespace pibisim {

enum class Workers : std::uint8_t {
  One,
  EachJob,   // Of the first rank.
  EachRank,  // One for each job of each rank. They share the position table.
};

struct MethodInfo {
  const char* stage = nullptr;  // Its name in the statistics.
  Method method = nullptr;
  bool (*applies)(QueryKind, const CheckOptions&) = nullptr;
  // The milliseconds of effort that it gets alone, in the order of the table, before all take turns.
  double headStart = 0;
  // Its part of the turns, relative to the others'.
  double share = 1;
  // If not 0: after about this many milliseconds its share starts to shrink, as its chances do.
  double fadesAfter = 0;
  Workers workers = Workers::One;
  // If not, it only looks for attacks, and stops when all the others are exhausted.
  bool ends = true;
};

std::span<const MethodInfo> allMethods();

}  // namespace pibisim
