// Disequations are reasoned about through their unifiers: one fails exactly where a unifier holds.
// Everything here reads terms under the workspace's unifier, and leaves it as it was.
#pragma once

#include <functional>

#include "methods/lockstep/workspace.hpp"

namespace pibisim::lockstep {

class DisequationSolver {
 public:
  explicit DisequationSolver(Workspace& space) : space_(space), walker_(space.terms, space.effort) {}

  // Drops those that always hold, and brings the others to the form (x1, ..., xn) != (M1, ..., Mn).
  // False if one of them never holds.
  bool normalise(std::vector<Disequation>& disequations);

  // True only if `wanted` holds wherever all of `known` do.
  bool implies(const std::vector<Disequation>& known, Disequation wanted);

 private:
  using Goals = std::vector<std::pair<Term, Term>>;
  using Found = std::function<bool()>;

  // Calls `found` under each unifier of a complete set, modulo the permutations, until it returns
  // true. The leaves that it has to make up are of the kind `invented`.
  bool anyUnifier(Disequation disequation, TermKind invented, const Found& found);
  bool solve(Goals goals, TermKind invented, const Found& found);
  bool solvePermuted(Goals goals, Term first, Term second, TermKind invented, const Found& found);
  bool neverHolds(Disequation disequation);
  Terms variablesBoundIn(const Bindings::Trial& trial) const;
  Disequation excluding(Terms variables);
  Term invent(TermKind kind);

  Workspace& space_;
  TermWalker walker_;
  std::uint32_t invented_ = 0;
};

}  // namespace pibisim::lockstep
