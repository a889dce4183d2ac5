#include "cli/shared_batch.hpp"

#include <fmt/core.h>

#include <utility>

#include "cli/console.hpp"
#include "cluster/follower.hpp"
#include "cluster/launcher.hpp"
#include "cluster/leader.hpp"
#include "cluster/wire.hpp"
#include "support/checksum.hpp"

namespace pibisim {
namespace {

// A rank that was given other files would end with status 0 without having checked them.
void requireOneCommand(cluster::Transport& transport, const Batch& batch) {
  std::string command = cluster::engineDigest();
  for (const std::string& file : batch.files) cluster::putText(command, file);
  cluster::putNumber(command, batch.query.value_or(0));
  if (transport.agree(cluster::Reader(checksumOf(command)).word())) return;
  transport.close();
  throw InputError(diagnose({}, {}, "the ranks were not all started with the same program, files and query",
                            "pass --no-mpi for independent runs under one launcher"));
}

// A signal ends such a rank at once, and the launcher then ends the run.
ExitStatus follow(cluster::Transport& transport, const Batch& batch) {
  cluster::follow(transport, batch.options, batch.load, [&](const std::string& why) {
    printDiagnostic(diagnose({}, {}, fmt::format("rank {} cannot help: {}", transport.rank(), why), {},
                             Diagnostic::Severity::Warning));
  });
  return ExitStatus::Success;
}

void delegate(Batch& batch, cluster::Leader& leader, const std::string& checkpointPath, CheckOutput& output) {
  if (!checkpointPath.empty()) {
    batch.onLoad = [&](const Model& model) {
      if (const auto warning = leader.useCheckpoint(checkpointPath, model, batch.options))
        printDiagnostic(*warning);
    };
  }
  batch.decide = [&, reported = false](const Model& model, std::size_t query,
                                       const CheckOptions& options) mutable {
    Result result = leader.decide(model, query, options);
    if (const std::string failure = leader.checkpointFailure();
        !failure.empty() && !std::exchange(reported, true))
      output.addError(diagnose({}, {}, failure));
    return result;
  };
}

}  // namespace

ExitStatus runSharedBatch(Batch batch, const SharingOptions& sharing, const OutputOptions& outputOptions,
                          const std::function<void()>& prepare) {
  std::unique_ptr<cluster::Transport> transport;
  if (!sharing.withoutMpi && cluster::launchedWithOthers()) {
    transport = cluster::joinRanks();
    requireOneCommand(*transport, batch);
    if (transport->rank() != 0) return follow(*transport, batch);
  }
  batch.options.limits.interrupt = &catchInterrupts();
  std::optional<cluster::Leader> leader;
  if (transport || !sharing.checkpointPath.empty())
    leader.emplace(transport.get(), batch.options.limits.interrupt);
  prepare();
  CheckOutput output(outputOptions);
  if (leader) delegate(batch, *leader, sharing.checkpointPath, output);
  return runBatch(batch, output);
}

}  // namespace pibisim
