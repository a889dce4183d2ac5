// One clause subsumes another if an instance of it has the same conclusion, some of the hypotheses,
// and weaker disequations. A mask of the symbols in a clause rules out most pairs at once.
#pragma once

#include "methods/lockstep/disequations.hpp"

namespace pibisim::lockstep {

class Subsumption {
 public:
  struct Features {
    std::uint64_t conclusion = 0;
    std::uint64_t left = 0;
    std::uint64_t right = 0;

    // Necessary for this clause to subsume the other.
    bool within(const Features& other) const {
      return ((conclusion & ~other.conclusion) | (left & ~other.left) | (right & ~other.right)) == 0;
    }
  };

  explicit Subsumption(Workspace& space)
      : space_(space),
        solver_(space),
        matcher_(space.terms, space.effort),
        walker_(space.terms, space.effort) {}

  Features featuresOf(const Clause& clause);
  bool subsumes(const Clause& general, const Clause& special);

 private:
  std::uint64_t symbolsOf(Term term) const { return symbols_[static_cast<std::size_t>(term)]; }
  bool matchFrom(std::size_t next, const Premises& general, const Premises& special);
  bool disequationsFollow(const Premises& general, const Premises& special);

  Workspace& space_;
  DisequationSolver solver_;
  Matcher matcher_;
  TermWalker walker_;
  std::vector<std::uint64_t> symbols_{0};  // By term.
  std::vector<bool> taken_;                // By hypothesis of the special clause.
};

}  // namespace pibisim::lockstep
