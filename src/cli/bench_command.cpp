// pibisim bench: measures SMT solvers on the checker's own queries, and compares them.
#include <fmt/core.h>

#include "bench/campaign.hpp"
#include "bench/page.hpp"
#include "bench/table.hpp"
#include "cli/common_options.hpp"
#include "cli/console.hpp"
#include "support/output_file.hpp"

namespace pibisim {
namespace {

class BenchCommand final : public Command {
 public:
  Usage usage() override {
    Usage usage{"bench", "Compare SMT solvers on the checker's own queries"};
    usage.details =
        "Exit status: 2 for bad input, else 1 for a disagreement or a slowdown, else 3 if a solver failed\n"
        "or the run was interrupted, else 0.";
    usage.examples = {
        {"Compare the linked Z3 with cvc5",
         "bench bench/solvers --solver z3 --solver 'smtlib:cvc5 --incremental' --html solvers.html"},
        {"Replay dumped queries, and fail if a new build is a fifth slower",
         "bench dumped --solver 'old=smtlib:z3 -in' --solver 'new=smtlib:./z3 -in' --max-slowdown 1.2"},
        {"Export saved results", "bench --results runs.jsonl --csv runs.csv"}};
    usage.positionals("PATH", paths_, "Models, dumped .smt2 queries, or folders of them", false);
    usage.list("--solver", "[NAME=]SPEC", solvers_,
               "A solver to measure: z3 (the default) or smtlib:COMMAND");
    usage.number("--repetitions", repetitions_, 1, 1000, "Runs of each solver on each task (default: 3)");
    usage.positiveReal("--timeout", "SECONDS", setup_.timeout, "Time limit for each run (default: 60)");
    addSessionsOption(usage, setup_.sessions);
    usage.text("--results", "FILE", results_, "Save runs as JSON lines, and skip those that the file holds");
    usage.text("--csv", "FILE", csv_, "Write every run as CSV");
    usage.text("--html", "FILE", html_, "Write the comparison as a page with plots");
    usage.list("--baseline", "NAME", comparing_.baselines,
               "The solver that ratios refer to (default: the first)");
    usage.positiveReal("--max-slowdown", "RATIO", comparing_.maxSlowdown,
                       "Fail if a solver's ratio to its baseline is greater");
    return usage;
  }

  ExitStatus run() override {
    const std::vector<bench::Run> runs = paths_.empty() ? savedRuns() : measure();
    const bench::Comparison comparison = bench::compare(runs, comparing_);
    printToStdout(bench::toText(comparison));
    if (!csv_.empty()) writeFileAtomically(csv_, bench::toCsv(runs));
    if (!html_.empty()) writeFileAtomically(html_, bench::toHtml(comparison));
    if (setup_.interrupted()) {
      printToStderr(results_.empty() ? "Interrupted.\n" : "Interrupted: the same command resumes.\n");
    }
    if (!comparison.disagreements.empty() || !comparison.slowdowns.empty()) return ExitStatus::Negative;
    const bool complete = comparison.failures.empty() && !comparison.tasks.empty() && !setup_.interrupted();
    return complete ? ExitStatus::Success : ExitStatus::Unknown;
  }

 private:
  std::vector<bench::Run> savedRuns() const {
    if (results_.empty() || !solvers_.empty()) {
      throw InputError(
          "give models or dumped queries to measure, or only --results FILE to compare saved runs");
    }
    std::vector<bench::Run> runs = bench::readRuns(results_);
    if (runs.empty()) throw InputError("'" + results_ + "' holds no results");
    bench::requireBaselines(bench::solversOf(runs), comparing_);
    return runs;
  }

  std::vector<bench::Run> measure() {
    const std::vector<bench::Task> tasks = bench::collectTasks(paths_, setup_.sessions);
    bench::RunLog log(results_);
    if (solvers_.empty()) solvers_.push_back(SolverOptions().spec);
    const std::vector<bench::Solver> solvers = bench::identifySolvers(solvers_, log.runs());
    std::vector<bench::Solver> all = bench::solversOf(log.runs());
    all.insert(all.end(), solvers.begin(), solvers.end());
    bench::requireBaselines(all, comparing_);

    setup_.interrupt = &catchInterrupts();
    const bool showsProgress = isTerminal(Stream::Error);
    const auto report = [&](const bench::Run& run, std::size_t done, std::size_t total) {
      if (showsProgress) printToStderr(fmt::format("\r\x1b[K{}/{} runs: {}", done, total, run.solver.name));
    };
    bench::runCampaign(tasks, solvers, repetitions_, setup_, log, report);
    if (showsProgress) printToStderr("\r\x1b[K");
    return log.runs();
  }

  std::vector<std::string> paths_;
  std::vector<std::string> solvers_;
  std::uint32_t repetitions_ = 3;
  bench::Setup setup_;
  bench::ComparisonOptions comparing_;
  std::string results_;
  std::string csv_;
  std::string html_;
};

}  // namespace

std::unique_ptr<Command> makeBenchCommand() { return std::make_unique<BenchCommand>(); }

}  // namespace pibisim
