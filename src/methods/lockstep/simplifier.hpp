// Simplification of clauses. It may assume that the testing axioms do not yet give `bad`: that the
// attacker's pairs of messages form a bijection, and that both sides of a pair are data alike.
#pragma once

#include "methods/lockstep/disequations.hpp"

namespace pibisim::lockstep {

class Simplifier {
 public:
  explicit Simplifier(Workspace& space)
      : space_(space),
        solver_(space),
        renamer_(space.terms, space.effort),
        searcher_(space.terms, space.effort) {}

  // Takes data apart, and binds in the unifier what the premises force. False if they cannot hold.
  bool tighten(Premises& premises);

  // Appends the clauses that stand for this one under the unifier, which is left as it was.
  void simplify(Premises premises, const Fact& conclusion, std::vector<Clause>& clauses);

 private:
  bool tightenOnce(std::vector<Fact>& facts);
  bool makeAlike(Fact& fact);
  void conclude(const Premises& premises, const Fact& conclusion, std::vector<Clause>& clauses);
  Clause withoutIdleParts(const Premises& premises, const Fact& conclusion);
  bool isRenamed(Term term);

  Workspace& space_;
  DisequationSolver solver_;
  TermWalker renamer_;
  TermWalker searcher_;
};

}  // namespace pibisim::lockstep
