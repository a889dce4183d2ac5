// Solvers side by side: what each solved, how fast, and where their answers differ.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/run.hpp"

namespace pibisim::bench {

// Over the repetitions.
struct Spread {
  double median = 0;
  double least = 0;
  double most = 0;
};

// One solver on one task.
struct Cell {
  Outcome outcome = Outcome::Solved;  // Solved only if every repetition was.
  std::string answer;
  Spread seconds;
  Spread solverSeconds;
  double cost = 0;  // The median solver time if solved, and twice the time limit if not.
  std::uint64_t queries = 0;
};

struct Score {
  Solver solver;
  std::vector<Cell> cells;  // In the order of Comparison::tasks.
  std::size_t solved = 0;
  double par2 = 0;  // The mean whole time, with an unsolved task at twice the time limit.
  Spread seconds;   // Sums over the tasks.
  Spread solverSeconds;
  std::uint64_t queries = 0;
  std::uint64_t peakBytes = 0;
  std::size_t baseline = 0;     // The index of a solver of the same kind; its own, for a baseline.
  std::optional<double> ratio;  // The geometric mean of its costs over the baseline's.
};

struct Comparison {
  std::vector<std::string> tasks;  // Those that every solver has run.
  std::size_t tasksLeftOut = 0;
  std::vector<Score> scores;
  std::vector<std::string> disagreements;
  std::vector<std::string> slowdowns;
  std::vector<std::string> failures;
};

struct ComparisonOptions {
  // At most one native and one WebAssembly solver, by name. The default is the first of each kind.
  std::vector<std::string> baselines;
  std::optional<double> maxSlowdown;
};

// Throws InputError for a baseline that is not among the solvers.
void requireBaselines(const std::vector<Solver>& solvers, const ComparisonOptions& options);
std::vector<Solver> solversOf(const std::vector<Run>& runs);
Comparison compare(const std::vector<Run>& runs, const ComparisonOptions& options);

}  // namespace pibisim::bench
