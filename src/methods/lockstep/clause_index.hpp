// Finds the kept clauses that may subsume a clause, or that it may subsume.
//
// The marks of a clause are the predicate of its conclusion and the symbols of its facts. A clause has all
// the marks of each clause that subsumes it. Every thread's names are symbols of their own, so with many
// threads most marks are rare.
#pragma once

#include <span>

#include "methods/lockstep/workspace.hpp"

namespace pibisim::lockstep {

using ClauseId = std::uint32_t;

class ClauseIndex {
 public:
  explicit ClauseIndex(Workspace& space) : space_(space) {}

  // The rest is about this clause.
  void lookAt(const Clause& clause);

  template <class Test>
  bool anyPossibleSubsumer(const Test& test) const {
    return std::ranges::any_of(
        marks_, [&](std::uint32_t mark) { return std::ranges::any_of(shelves_[mark].filed, test); });
  }
  std::span<const ClauseId> possiblySubsumed() const { return shelves_[rarest_].all; }
  void add(ClauseId id);

 private:
  // The clauses that have one mark, and those of them for which it was the rarest.
  struct Shelf {
    std::vector<ClauseId> all;
    std::vector<ClauseId> filed;
    std::uint32_t lastLook = 0;
  };

  void addMark(std::uint32_t mark);
  void addSymbolsOf(Term term);

  Workspace& space_;
  std::vector<Shelf> shelves_;           // By mark.
  std::vector<std::uint32_t> lastLook_;  // By term.
  std::uint32_t look_ = 0;
  std::vector<std::uint32_t> marks_;
  std::uint32_t rarest_ = 0;
};

}  // namespace pibisim::lockstep
