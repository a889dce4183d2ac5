#include "bench/task.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>
#include <system_error>

#include "frontend/load.hpp"
#include "support/checksum.hpp"
#include "support/child_process.hpp"
#include "support/decode.hpp"

namespace pibisim::bench {
namespace {

namespace fs = std::filesystem;

// What a checker is given, past its own time limit, to stop and report.
constexpr double graceSeconds = 5;

void addQueries(const std::string& path, std::uint32_t sessions, std::vector<Task>& tasks) {
  const Model model = loadModel(path, {.sessions = sessions});
  std::string text;
  for (const SourceFile& source : model.sources) text += source.text;
  for (std::size_t i = 0; i < model.queries.size(); ++i) {
    const std::string bound = std::to_string(model.queries[i].sessions.value_or(0));
    tasks.push_back({fmt::format("{}:{}", path, i + 1), checksumOf(text + bound), path, i + 1, std::nullopt});
  }
}

Outcome outcomeOf(std::string_view reason) {
  if (reason.starts_with("the solver contradicts")) return Outcome::Contradiction;
  if (reason.starts_with(smt::failurePrefix)) return Outcome::Error;
  return reason.starts_with("timeout") ? Outcome::Timeout : Outcome::Unknown;
}

// Leaves `measurement` an error unless the text is the checker's report of one query.
void readReport(const std::string& text, Measurement& measurement) {
  try {
    const nlohmann::json result = nlohmann::json::parse(text).at("results").at(0);
    const auto verdict = result.at("verdict").get<std::string>();
    measurement.queries = result.at("stats").at("solver_queries").get<std::uint64_t>();
    measurement.solverSeconds = result.at("stats").at("solver_seconds").get<double>();
    const bool solved = verdict != "unknown";
    measurement.answer = solved ? verdict : "";
    measurement.reason = solved ? "" : result.at("reason").get<std::string>();
    measurement.outcome = solved ? Outcome::Solved : outcomeOf(measurement.reason);
  } catch (const nlohmann::json::exception&) {
    measurement.outcome = Outcome::Error;
  }
}

}  // namespace

std::vector<std::string> benchmarkFiles(const std::string& path) {
  std::vector<std::string> files;
  try {
    if (!fs::is_directory(path)) return {fs::path(path).lexically_normal()};
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path)) {
      const fs::path ending = entry.path().extension();
      const bool isWanted = ending == ".apc" || ending == ".dps" || ending == ".pv" || ending == ".smt2";
      if (isWanted && entry.is_regular_file()) files.push_back(entry.path().lexically_normal());
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError("cannot read '" + path + "': " + error.code().message());
  }
  if (files.empty()) throw InputError("the folder '" + path + "' holds no model and no .smt2 file");
  std::ranges::sort(files);
  return files;
}

std::vector<Task> collectTasks(const std::vector<std::string>& paths, std::uint32_t sessions) {
  std::vector<Task> tasks;
  std::set<std::string> seen;
  for (const std::string& path : paths) {
    if (path == "-") throw InputError("a benchmark reads each model many times, so not from standard input");
    for (const std::string& file : benchmarkFiles(path)) {
      if (!seen.insert(file).second) continue;
      if (file.ends_with(".smt2")) {
        smt::DumpedQuery dumped = smt::parseFileText(file, readFile(file));
        tasks.push_back({file, checksumOf(dumped.script.commands), file, 0, std::move(dumped)});
      } else {
        addQueries(file, sessions, tasks);
      }
    }
  }
  if (tasks.empty()) throw InputError("the models have no queries");
  return tasks;
}

Meter::Meter(const Solver& solver, const Setup& setup) : setup_(setup) {
  options_.spec = solver.spec;
  options_.replySeconds = setup.timeout + graceSeconds;  // The time limit comes first.
}

Measurement Meter::measure(const Task& task) {
  return task.dumped ? replay(task.dumped->script) : check(task);
}

Measurement Meter::check(const Task& task) const try {
  const Budget budget({setup_.timeout + graceSeconds, std::nullopt, setup_.interrupt});
  ChildProcess checker({fs::read_symlink("/proc/self/exe"), "check", "--json", "--presolve=off", "--jobs=1",
                        fmt::format("--query={}", task.query), "--solver=" + options_.spec,
                        fmt::format("--timeout={}", setup_.timeout),
                        fmt::format("--solver-timeout={}", options_.replySeconds),
                        fmt::format("--sessions={}", setup_.sessions), "--", task.path});
  while (!budget.stopped() && checker.exchange(std::chrono::milliseconds(50))) {
  }
  Measurement measurement;
  measurement.seconds = budget.elapsedSeconds();
  const ChildExit exit = checker.stop();
  measurement.peakBytes = exit.peakBytes;
  measurement.reason = "the checker gave no result, and ended with " + exit.describe();
  if (!checker.errors().empty()) measurement.reason += ": " + excerpt(checker.errors());
  readReport(checker.output(), measurement);
  return measurement;
} catch (const std::system_error& error) {
  throw InputError(std::string("cannot start the checker: ") + error.what());
}

Measurement Meter::replay(const smt::Script& script) {
  Measurement measurement;
  std::optional<Budget> budget;
  try {
    budget.emplace(Limits{std::nullopt, std::nullopt, setup_.interrupt});
    if (!backend_) backend_ = smt::makeBackend(options_);
    backend_->check(smt::Script{script.quantified, {}}, *budget);

    budget.emplace(Limits{setup_.timeout, std::nullopt, setup_.interrupt});
    measurement.queries = 1;
    const double start = budget->elapsedSeconds();
    const smt::Status status = backend_->check(script, *budget);
    measurement.seconds = budget->elapsedSeconds() - start;
    const bool solved = status != smt::Status::Unknown;
    measurement.outcome = solved ? Outcome::Solved : Outcome::Unknown;
    (solved ? measurement.answer : measurement.reason) = toString(status);
  } catch (const Undecided& failure) {
    measurement.seconds = budget ? budget->elapsedSeconds() : 0;
    measurement.reason = failure.what();
    measurement.outcome = outcomeOf(measurement.reason);
    backend_.reset();
  }
  measurement.solverSeconds = measurement.seconds;
  return measurement;
}

}  // namespace pibisim::bench
