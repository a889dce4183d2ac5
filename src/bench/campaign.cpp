#include "bench/campaign.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace pibisim::bench {
namespace {

Solver identify(const std::string& argument) {
  Solver solver;
  const std::size_t equals = argument.starts_with("smtlib:") ? std::string::npos : argument.find('=');
  if (equals != std::string::npos) solver.name = argument.substr(0, equals);
  solver.spec = equals == std::string::npos ? argument : argument.substr(equals + 1);
  SolverOptions options;
  options.spec = solver.spec;
  probeSolver(options);
  try {
    solver.version = solverVersion(options);
  } catch (const InputError&) {
    solver.version = "no version";  // If the solver is broken, its runs will say how.
  }
  if (solver.spec == SolverOptions().spec) solver.build = Build::Linked;
  if (solver.version.find(toString(Build::WebAssembly)) != std::string::npos) {
    solver.build = Build::WebAssembly;
  }
  return solver;
}

void requireSameSetup(const std::vector<Task>& tasks, double timeout, const std::vector<Run>& runs) {
  std::map<std::string, std::string> digests;
  for (const Task& task : tasks) digests[task.name] = task.digest;
  for (const Run& run : runs) {
    if (run.timeout != timeout) {
      throw InputError(fmt::format(
          "the saved results had --timeout {}: give the same, or another file of results", run.timeout));
    }
    if (const auto digest = digests.find(run.task); digest != digests.end() && digest->second != run.digest) {
      throw InputError(run.task + " has changed since its results were saved: give another file of results");
    }
  }
}

}  // namespace

std::vector<Solver> identifySolvers(const std::vector<std::string>& arguments,
                                    const std::vector<Run>& earlier) {
  std::map<std::string, Solver> named;
  for (const Run& run : earlier) named.emplace(run.solver.name, run.solver);
  const auto isTaken = [&](const Solver& solver) {
    const auto other = named.find(solver.name);
    return other != named.end() &&
           (other->second.spec != solver.spec || other->second.version != solver.version);
  };
  std::vector<Solver> solvers;
  for (const std::string& argument : arguments) {
    Solver solver = identify(argument);
    if (solver.name.empty()) {
      const std::string stem = solver.version + (solver.build == Build::Linked ? " linked" : "");
      solver.name = stem;
      for (int copy = 2; isTaken(solver); ++copy) solver.name = fmt::format("{} #{}", stem, copy);
    }
    if (isTaken(solver)) {
      const Solver& other = named.at(solver.name);
      throw InputError(fmt::format("the name '{}' already stands for {} ({}): choose another", solver.name,
                                   other.spec, other.version));
    }
    if (std::ranges::count(solvers, solver.name, &Solver::name) > 0) {
      throw InputError("the solver '" + argument + "' is given twice: to run it twice, write NAME=SPEC");
    }
    named.emplace(solver.name, solver);
    solvers.push_back(std::move(solver));
  }
  return solvers;
}

void runCampaign(const std::vector<Task>& tasks, const std::vector<Solver>& solvers,
                 std::uint32_t repetitions, const Setup& setup, RunLog& log, const RunListener& listener) {
  requireSameSetup(tasks, setup.timeout, log.runs());
  std::set<std::tuple<std::string, std::string, std::uint32_t>> finished;
  for (const Run& run : log.runs()) finished.emplace(run.solver.name, run.task, run.repetition);

  std::size_t done = 0;
  // Repetitions are outermost, so that a slow spell of the machine does not fall on one solver alone.
  for (std::uint32_t repetition = 1; repetition <= repetitions; ++repetition) {
    for (const Solver& solver : solvers) {
      Meter meter(solver, setup);
      for (const Task& task : tasks) {
        ++done;
        if (finished.contains({solver.name, task.name, repetition})) continue;
        const bool hasStatus = task.dumped && task.dumped->status != smt::Status::Unknown;
        const std::string expected(hasStatus ? toString(task.dumped->status) : "");
        Run run{solver, task.name, task.digest, expected, repetition, setup.timeout, meter.measure(task)};
        if (setup.interrupted()) return;
        log.append(std::move(run));
        listener(log.runs().back(), done, tasks.size() * solvers.size() * repetitions);
      }
    }
  }
}

}  // namespace pibisim::bench
