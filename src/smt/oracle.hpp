// The one interface through which side conditions reach an SMT solver.
#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "calculus/rewriter.hpp"
#include "support/budget.hpp"

namespace pibisim {

struct SolverOptions {
  std::string spec = "z3";   // `z3`, or `smtlib:COMMAND`.
  std::string dumpFolder;    // If set, each distinct query is written there.
  double replySeconds = 20;  // A child process that is silent for longer has hung.
};

// Shared by the oracles of one query.
struct SolverStats {
  std::atomic<std::uint64_t> queries{0};  // Real calls alone.
  std::atomic<std::uint64_t> cacheHits{0};
  std::atomic<std::uint64_t> nanoseconds{0};
};

// Unknown: the theory has no locality argument, and the solver found no proof.
enum class Answer : std::uint8_t { No, Yes, Unknown };

// One for each thread. The solver starts at the first question that needs it. A solver that is missing,
// dies, hangs or reports an error makes a question throw Undecided. Frames and messages are normal
// forms; in them, names are secret and holes are public.
class Oracle {
 public:
  virtual ~Oracle() = default;
  virtual Answer equal(TermSpan frame, Term leftRecipe, Term rightRecipe) = 0;  // And both succeed.
  virtual Answer succeeds(TermSpan frame, Term recipe) = 0;
  virtual Answer deducible(TermSpan frame, Term message) = 0;
  virtual Answer equivalent(TermSpan left, TermSpan right) = 0;  // Statically, for frames of one length.
};

std::unique_ptr<Oracle> makeOracle(Rewriter& rewriter, const SolverOptions& options, SolverStats& stats,
                                   const Budget& budget);

// Throws InputError for a bad spec, a missing program, or a dump folder that cannot be made. Starts nothing.
void probeSolver(const SolverOptions& options);

// The solver's own name and version, such as "Z3 4.8.12". Throws InputError if it gives none.
std::string solverVersion(const SolverOptions& options);

}  // namespace pibisim
