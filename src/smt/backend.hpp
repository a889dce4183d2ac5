// An SMT solver, linked or in a child process, that takes one independent problem after another.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "smt/oracle.hpp"
#include "smt/script.hpp"

namespace pibisim::smt {

// Quantified problems may never end, so each gets this much work, in the solver's own units.
constexpr unsigned quantifiedResourceLimit = 30000;

// How the reason starts when a solver fails.
constexpr std::string_view failurePrefix = "the solver failed: ";

// A solver that fails throws Undecided, and OutOfBudget once the budget is spent.
class Backend {
 public:
  virtual ~Backend() = default;
  virtual Status check(const Problem& problem, const Budget& budget) = 0;
  virtual Status check(const Script& script, const Budget& budget) = 0;
};

std::unique_ptr<Backend> makeBackend(const SolverOptions& options);

std::unique_ptr<Backend> makeLinkedZ3();
std::string linkedZ3Version();

// command[0] is the program's path.
std::unique_ptr<Backend> makeChildSolver(std::vector<std::string> command, double replySeconds);
std::string childSolverVersion(std::vector<std::string> command, double replySeconds);

}  // namespace pibisim::smt
