// The ways in which the search saves work. Each can be switched off, and none changes a verdict.
#pragma once

#include <array>
#include <string_view>

namespace pibisim {

struct Reductions {
  bool lazy = true;
  bool lockstep = true;
  bool canonical = true;
  bool symmetry = true;
  bool forget = true;
  bool partialOrder = true;
  bool bisimilarityFirst = true;
  bool eagerFirst = true;
  bool scout = true;  // The random runs.
};

struct ReductionInfo {
  std::string_view name;
  bool Reductions::*flag;
  std::string_view summary;
};

inline constexpr std::array<ReductionInfo, 9> allReductions{{
    {"lazy", &Reductions::lazy, "unfold only what a proof or an attack needs, and split inputs late"},
    {"lockstep", &Reductions::lockstep, "first try to prove that paired threads step together"},
    {"canonical", &Reductions::canonical, "merge states up to renaming and reordering"},
    {"symmetry", &Reductions::symmetry, "move only one of several identical threads"},
    {"forget", &Reductions::forget, "ignore frame entries that no longer matter"},
    {"partial-order", &Reductions::partialOrder, "skip interleavings of action-determinate processes"},
    {"bisimilarity-first", &Reductions::bisimilarityFirst, "try bisimilarity on a trace_equiv query"},
    {"eager-first", &Reductions::eagerFirst, "unfold a small model in full before searching lazily"},
    {"scout", &Reductions::scout, "look for attacks by random runs too"},
}};

}  // namespace pibisim
