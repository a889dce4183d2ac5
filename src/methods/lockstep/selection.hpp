// Chooses the hypothesis of a clause that resolution works on. Any choice is sound; a good one makes
// saturation end, and soon. A clause with no selected hypothesis is solved.
#pragma once

#include <optional>

#include "methods/lockstep/workspace.hpp"

namespace pibisim::lockstep {

class Selection {
 public:
  explicit Selection(Workspace& space)
      : space_(space), matcher_(space.terms, space.effort), walker_(space.terms, space.effort) {}

  std::optional<std::size_t> select(const Clause& clause);

 private:
  // The hypothesis of a clause that concludes a larger instance of it, with variables of its own.
  struct Loop {
    Fact hypothesis;
    Terms growing;  // The variables that the conclusion wraps in more symbols.
  };

  std::optional<Loop> loopThrough(const Fact& hypothesis, const Fact& conclusion);
  bool entersLoop(const Fact& hypothesis);
  std::uint32_t promise(const Fact& hypothesis) const;

  Workspace& space_;
  Matcher matcher_;
  TermWalker walker_;
  std::vector<Loop> loops_;  // Of the solved clauses.
};

}  // namespace pibisim::lockstep
