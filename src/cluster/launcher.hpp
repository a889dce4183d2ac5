// Whether an MPI launcher started this process as one of several, and the way to reach the others.
#pragma once

#include <memory>
#include <span>

#include "cluster/transport.hpp"

namespace pibisim::cluster {

// From the environment that mpirun sets, or srun with PMIx or PMI-2.
bool launchedWithOthers();

// The threads for a rank that may run on `cores`: one if other ranks may be running on the same ones.
unsigned defaultJobs(unsigned cores);

// Loads the plug-in and joins the other ranks. Throws InputError if this build has no MPI, or if they were
// not all given these files and this query: such a rank would end with status 0 without having checked them.
std::unique_ptr<Transport> joinRanks(std::span<const std::string> files, std::uint32_t query);

}  // namespace pibisim::cluster
