#include "bench/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "support/source.hpp"
#include "support/text.hpp"

namespace pibisim::bench {
namespace {

// Shorter times count as this long in a ratio: the clock's noise would decide it otherwise.
constexpr double shortestCost = 1e-5;

using Runs = std::vector<const Run*>;
using RunsBySolver = std::map<std::string, Runs>;

bool areAlike(const Solver& a, const Solver& b) { return a.isWebAssembly() == b.isWebAssembly(); }

Spread spreadOf(const Runs& runs, double Measurement::*field) {
  std::vector<double> values;
  for (const Run* run : runs) values.push_back(run->measurement.*field);
  std::ranges::sort(values);
  return {(values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2, values.front(), values.back()};
}

void add(Spread& sum, const Spread& part) {
  sum = {sum.median + part.median, sum.least + part.least, sum.most + part.most};
}

void addTask(Score& score, const Runs& runs) {
  Cell cell;
  for (const Run* run : runs) {
    cell.outcome = std::max(cell.outcome, run->measurement.outcome);
    cell.queries = std::max(cell.queries, run->measurement.queries);
    score.peakBytes = std::max(score.peakBytes, run->measurement.peakBytes);
  }
  const bool solved = cell.outcome == Outcome::Solved;
  const double penalty = 2 * runs.front()->timeout;
  cell.answer = solved ? runs.front()->measurement.answer : std::string(toString(cell.outcome));
  cell.seconds = spreadOf(runs, &Measurement::seconds);
  cell.solverSeconds = spreadOf(runs, &Measurement::solverSeconds);
  cell.cost = std::max(solved ? cell.solverSeconds.median : penalty, shortestCost);
  score.solved += solved ? 1 : 0;
  score.par2 += solved ? cell.seconds.median : penalty;
  score.queries += cell.queries;
  add(score.seconds, cell.seconds);
  add(score.solverSeconds, cell.solverSeconds);
  score.cells.push_back(std::move(cell));
}

std::size_t baselineOf(const Solver& solver, const std::vector<Solver>& solvers,
                       const ComparisonOptions& options) {
  const auto alike = [&](const Solver& other) { return areAlike(solver, other); };
  auto found = std::ranges::find_if(solvers, [&](const Solver& other) {
    return alike(other) && std::ranges::count(options.baselines, other.name) > 0;
  });
  if (found == solvers.end()) found = std::ranges::find_if(solvers, alike);
  return static_cast<std::size_t>(found - solvers.begin());
}

// Over the tasks that needed the solver, and that at least one of the two solved.
std::optional<double> ratioOf(const Score& score, const Score& baseline) {
  double logSum = 0;
  double count = 0;
  for (std::size_t i = 0; i < score.cells.size(); ++i) {
    const Cell& own = score.cells[i];
    const Cell& base = baseline.cells[i];
    if (own.outcome != Outcome::Solved && base.outcome != Outcome::Solved) continue;
    if (own.queries == 0 && base.queries == 0) continue;
    logSum += std::log(own.cost / base.cost);
    ++count;
  }
  return count == 0 ? std::nullopt : std::optional(std::exp(logSum / count));
}

void findTrouble(const std::string& task, const RunsBySolver& bySolver, Comparison& comparison) {
  std::map<std::string, std::set<std::string>> voices;  // By answer.
  for (const auto& [solver, runs] : bySolver) {
    std::set<Outcome> reported;
    for (const Run* run : runs) {
      const Measurement& measurement = run->measurement;
      if (!run->expected.empty()) voices[run->expected].insert("the file's status");
      if (measurement.outcome == Outcome::Solved) voices[measurement.answer].insert(solver);
      if (!reported.insert(measurement.outcome).second) continue;
      const std::string line = fmt::format("{}: {}: {}", task, solver, measurement.reason);
      if (measurement.outcome == Outcome::Contradiction) comparison.disagreements.push_back(line);
      if (measurement.outcome == Outcome::Error) comparison.failures.push_back(line);
    }
  }
  if (voices.size() < 2) return;
  std::string line;
  for (const auto& [answer, solvers] : voices)
    line += fmt::format("{}{} from {}", line.empty() ? task + ": " : "; ", answer, joined(solvers, ", "));
  comparison.disagreements.push_back(std::move(line));
}

}  // namespace

void requireBaselines(const std::vector<Solver>& solvers, const ComparisonOptions& options) {
  std::vector<Solver> chosen;
  for (const std::string& name : options.baselines) {
    const auto solver = std::ranges::find(solvers, name, &Solver::name);
    if (solver == solvers.end()) {
      std::string names;
      for (const Solver& other : solvers) names += fmt::format(" '{}'", other.name);
      throw InputError(fmt::format("the baseline '{}' is none of the solvers:{}", name, names));
    }
    if (std::ranges::any_of(chosen, [&](const Solver& other) { return areAlike(*solver, other); })) {
      throw InputError("give at most one native baseline and one WebAssembly baseline");
    }
    chosen.push_back(*solver);
  }
}

std::vector<Solver> solversOf(const std::vector<Run>& runs) {
  std::vector<Solver> solvers;
  for (const Run& run : runs) {
    if (std::ranges::count(solvers, run.solver.name, &Solver::name) == 0) solvers.push_back(run.solver);
  }
  return solvers;
}

Comparison compare(const std::vector<Run>& runs, const ComparisonOptions& options) {
  const std::vector<Solver> solvers = solversOf(runs);
  std::map<std::string, RunsBySolver> byTask;
  for (const Run& run : runs) byTask[run.task][run.solver.name].push_back(&run);

  Comparison comparison;
  for (const Solver& solver : solvers) comparison.scores.emplace_back().solver = solver;
  for (const auto& [task, bySolver] : byTask) {
    findTrouble(task, bySolver, comparison);
    if (bySolver.size() < solvers.size()) {
      ++comparison.tasksLeftOut;
      continue;
    }
    comparison.tasks.push_back(task);
    for (Score& score : comparison.scores) addTask(score, bySolver.at(score.solver.name));
  }
  for (Score& score : comparison.scores) {
    score.par2 /= static_cast<double>(std::max<std::size_t>(comparison.tasks.size(), 1));
    score.baseline = baselineOf(score.solver, solvers, options);
    const Score& baseline = comparison.scores[score.baseline];
    if (&baseline == &score) continue;
    score.ratio = ratioOf(score, baseline);
    if (score.ratio && options.maxSlowdown && *score.ratio > *options.maxSlowdown) {
      comparison.slowdowns.push_back(fmt::format("{} takes {:.2f} times as long as {}; the limit is {}",
                                                 score.solver.name, *score.ratio, baseline.solver.name,
                                                 *options.maxSlowdown));
    }
  }
  return comparison;
}

}  // namespace pibisim::bench
