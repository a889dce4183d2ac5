// `pibisim check`: its options. batch.cpp does the work, and check_output.cpp reports it.
#include <fmt/core.h>

#include <algorithm>

#include "cli/batch.hpp"
#include "cli/common_options.hpp"
#include "cli/console.hpp"
#include "cluster/follower.hpp"
#include "cluster/launcher.hpp"
#include "support/output_file.hpp"
#include "support/suggest.hpp"

namespace pibisim {
namespace {

constexpr std::uint32_t deepest = 1000;

void switchOff(std::string_view name, Reductions& reductions) {
  std::vector<std::string_view> names{"all"};
  for (const ReductionInfo& reduction : allReductions) {
    names.push_back(reduction.name);
    if (name == reduction.name || name == "all") reductions.*reduction.flag = false;
  }
  if (std::find(names.begin(), names.end(), name) != names.end()) return;
  const std::string hint = didYouMean(name, names);
  throw InputError(fmt::format("{} is not a reduction{}{}", quote(name), hint.empty() ? "" : "; ", hint));
}

void switchOffEach(std::string_view names, Reductions& reductions) {
  const std::size_t comma = names.find(',');
  switchOff(names.substr(0, comma), reductions);
  if (comma != std::string_view::npos) switchOffEach(names.substr(comma + 1), reductions);
}

std::string details() {
  std::string text = "Reductions, for --off; none changes a verdict:\n";
  for (const ReductionInfo& reduction : allReductions) {
    text += fmt::format("  {:20}{}\n", reduction.name, reduction.summary);
  }
  return text +
         "\nExit status:\n"
         "  0  every query is equivalent: proved, for attacker messages of every size\n"
         "  1  a query has an attack, which was replayed\n"
         "  2  bad input or usage\n"
         "  3  no attack, but a query is unknown";
}

class CheckCommand : public Command {
 public:
  CheckCommand() {
    batch_.options.jobs = cluster::defaultJobs(availableCores());
#ifdef NDEBUG
    batch_.options.assertions = false;
#endif
  }

  Usage usage() override {
    Usage usage{"check", "Decide the queries of models", details()};
    usage.positionals("FILE", batch_.files,
                      "Models: .apc, .dps (DeepSec) or .pv (ProVerif); - for standard input");
    describeQuestion(usage);
    describeOutput(usage);
    describeSearch(usage);
    usage.examples = {
        {"Check every query of a model", "check models/privacy/bac_readers.apc"},
        {"Ask bisimilarity of a DeepSec model, for at most a minute",
         "check model.dps --as obs_equiv --timeout 60"},
        {"Check a ProVerif biprocess with one copy of each role", "check model.pv --sessions 1"},
        {"Check a ProVerif model that needs a library", "check model.pv --lib crypto.pvl"},
        {"Draw an attack, and save it for 'pibisim verify'",
         "check model.apc --html attack.html --witness attack.json"},
        {"Check many models from a script", "check models/paper/*.apc --json --memory 2G"},
        {"Make a long run resumable; under mpirun, the ranks share it",
         "check hard.apc --checkpoint hard.ckpt"},
    };
    return usage;
  }

  ExitStatus run() override {
    batch_.options.keepCertificate = !output_.certificatePath.empty();
    std::unique_ptr<cluster::Transport> transport;
    if (!withoutMpi_ && cluster::launchedWithOthers()) {
      transport = cluster::joinRanks(batch_.files, batch_.query.value_or(0));
      if (transport->rank() != 0) return follow(*transport);
    }
    batch_.options.limits.interrupt = &catchInterrupts();
    std::optional<cluster::Leader> leader;
    if (transport || !batch_.checkpointPath.empty())
      batch_.leader = &leader.emplace(transport.get(), batch_.options.limits.interrupt);
    refuseConflicts();
    probeSolver(batch_.options.solver);
    CheckOutput output(output_);
    return runBatch(batch_, output);
  }

 private:
  // The ranks other than 0 print no result and give status 0, so that the launcher's status is that of rank
  // 0. A signal ends such a rank at once, and the launcher then ends the run.
  ExitStatus follow(cluster::Transport& transport) const {
    cluster::follow(transport, batch_.options, batch_.load, [&](const std::string& why) {
      printDiagnostic(diagnose({}, {}, fmt::format("rank {} cannot help: {}", transport.rank(), why), {},
                               Diagnostic::Severity::Warning));
    });
    return ExitStatus::Success;
  }

  void describeQuestion(Usage& usage) {
    addQueryOption(usage, batch_.query, "Check this query alone, counting from 1");
    addKindOption(usage, batch_.options.kind);
    addSemanticsOption(usage, batch_.options.semantics);
    addSessionsOption(usage, batch_.load.sessions);
    addReadingOptions(usage, batch_.load.reading);
    addLimitOptions(usage, batch_.options.limits);
  }

  void describeOutput(Usage& usage) {
    usage.flag("--json", output_.json, "Print the results as one JSON object");
    usage.flag("-q,--quiet", output_.quiet, "Print one line for each query, and no warnings");
    usage.flag("--stats", output_.stats, "Print the size of the search and the time of each stage");
    usage.text("--html", "FILE", output_.htmlPath, "Save the results as a page, with the attacks drawn");
    usage.text("--witness", "FILE", output_.witnessPath, "Save the attacks for 'pibisim verify'");
    usage.text("--certificate", "FILE", output_.certificatePath, "Save the proofs for 'pibisim verify'");
  }

  void describeSearch(Usage& usage) {
    CheckOptions& options = batch_.options;
    addJobsOption(usage, options.jobs, "Threads for each query");
    usage.text("--checkpoint", "FILE", batch_.checkpointPath,
               "Record finished subproblems there, and resume from them");
    usage.flag("--no-mpi", withoutMpi_, "Work alone, even if an MPI launcher started this process");
    usage.number("--depth", options.depth, 0, deepest, "Narrow an input at most this often at one step");
    const auto setPresolve = [&options](std::size_t choice) { options.presolve = choice == 0; };
    usage.choice("--presolve", {"on", "off"}, setPresolve,
                 "With off, the solver decides every side condition");
    const auto setCertify = [&options](std::size_t choice) {
      options.certify = static_cast<Certify>(choice);
    };
    usage.choice("--certify", {"off", "auto", "always"}, setCertify,
                 "Check each proof separately: never, within a budget (default), or else say unknown");
    addSolverOptions(usage, options.solver);
    const auto readOff = [&options](const std::string& names) { switchOffEach(names, options.reductions); };
    usage.options.push_back(
        {Option::Kind::Repeated, "--off", "NAME[,NAME]|all", "Switch reductions off", readOff});
  }

  void refuseConflicts() const {
    if (!output_.witnessPath.empty() && batch_.files.size() > 1) {
      throw InputError("--witness saves the attacks on one model, but several files were given");
    }
    if (!output_.witnessPath.empty() && output_.witnessPath == output_.htmlPath) {
      throw InputError("--witness and --html name the same file");
    }
    if (const std::string& proofs = output_.certificatePath; !proofs.empty()) {
      if (batch_.files.size() > 1)
        throw InputError("--certificate saves the proofs of one model, but several files were given");
      if (batch_.options.certify == Certify::Off)
        throw InputError("--certificate has nothing to save with --certify off");
      if (proofs == output_.witnessPath || proofs == output_.htmlPath)
        throw InputError("--certificate names the same file as another option");
    }
    const std::string& checkpoint = batch_.checkpointPath;
    if (!checkpoint.empty() && batch_.files.size() > 1) {
      throw InputError("--checkpoint records the work on one model, but several files were given");
    }
    if (checkpoint == "-") throw InputError("--checkpoint needs a file; it cannot be a standard stream");
    if (std::count(batch_.files.begin(), batch_.files.end(), "-") > 1) {
      throw InputError("standard input can be read only once, but - was given twice");
    }
    for (const std::string& path : {output_.witnessPath, output_.htmlPath, output_.certificatePath}) {
      if (!path.empty() && (path == checkpoint || isSameFile(path, checkpoint)))
        throw InputError(fmt::format("saving to '{}' would overwrite the checkpoint", path));
      for (const std::string& library : batch_.load.reading.libraries) {
        if (isSameFile(path, library) || isSameFile(path, library + ".pvl"))
          throw InputError(fmt::format("saving to '{}' would overwrite a library", path));
      }
      for (const std::string& file : batch_.files) {
        if (isSameFile(path, file))
          throw InputError(fmt::format("saving to '{}' would overwrite the model", path));
      }
    }
  }

  Batch batch_;
  OutputOptions output_;
  bool withoutMpi_ = false;
};

}  // namespace

std::unique_ptr<Command> makeCheckCommand() { return std::make_unique<CheckCommand>(); }

}  // namespace pibisim
