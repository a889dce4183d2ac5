// What a solver is measured on: one query of a model, or one dumped SMT query.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "bench/run.hpp"
#include "smt/backend.hpp"

namespace pibisim::bench {

struct Task {
  std::string name;
  std::string digest;
  std::string path;
  std::size_t query = 0;                   // Of a model, from 1.
  std::optional<smt::DumpedQuery> dumped;  // Set instead, for a dumped query.
};

// The file itself, or the models and dumped queries under a folder, in order of name. Throws InputError.
std::vector<std::string> benchmarkFiles(const std::string& path);
// Reads every file before anything is run. Throws InputError.
std::vector<Task> collectTasks(const std::vector<std::string>& paths, std::uint32_t sessions);

struct Setup {
  double timeout = 60;
  std::uint32_t sessions = 2;
  const std::atomic<bool>* interrupt = nullptr;

  bool interrupted() const { return interrupt != nullptr && interrupt->load(); }
};

// A model is checked by a process of its own, with presolving off. Dumped queries go to one solver, which
// is started before the clock is.
class Meter {
 public:
  Meter(const Solver& solver, const Setup& setup);

  // The result means nothing once the run is interrupted.
  Measurement measure(const Task& task);

 private:
  Measurement check(const Task& task) const;
  Measurement replay(const smt::Script& script);

  SolverOptions options_;
  Setup setup_;
  std::unique_ptr<smt::Backend> backend_;
};

}  // namespace pibisim::bench
