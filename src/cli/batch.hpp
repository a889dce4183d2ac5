// Checks the queries of several files in turn. No failure in one file or query costs the others' results.
#pragma once

#include "cli/check_output.hpp"
#include "cluster/leader.hpp"
#include "frontend/load.hpp"

namespace pibisim {

struct Batch {
  std::vector<std::string> files;
  std::optional<std::uint32_t> query;  // From 1.
  LoadOptions load;
  CheckOptions options;  // The limits hold for the reading of each file too.
  std::string checkpointPath;
  cluster::Leader* leader = nullptr;  // Decides the queries if there is a checkpoint, or other ranks.
};

// Runs until the batch is done or options.limits.interrupt is set, and finishes the output. If the work does
// not stop soon after an interrupt, as when it waits for standard input, this ends the process.
ExitStatus runBatch(const Batch& batch, CheckOutput& output);

}  // namespace pibisim
