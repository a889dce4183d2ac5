#include "cluster/launcher.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "cluster/identity.hpp"
#include "cluster/wire.hpp"
#include "support/checksum.hpp"

namespace pibisim::cluster {
namespace {

// 0 if the variable is not set.
unsigned long setting(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? 0 : std::strtoul(value, nullptr, 10);
}

// Beside the program in a build folder, or in an installed tree.
std::optional<std::string> findPlugin() {
  std::error_code error;
  const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
  if (error) return std::nullopt;
  for (const char* relative : {"pibisim_mpi.so", "../lib/pibisim/pibisim_mpi.so"}) {
    if (std::filesystem::exists(folder / relative, error)) return folder / relative;
  }
  return std::nullopt;
}

[[noreturn]] void refuse(const std::string& why) {
  throw InputError(diagnose({}, {}, "an MPI launcher started several ranks, but " + why,
                            "build with Open MPI (libopenmpi-dev), or pass --no-mpi for independent runs"));
}

}  // namespace

bool launchedWithOthers() {
  return setting("OMPI_COMM_WORLD_SIZE") > 1 || setting("PMI_SIZE") > 1 ||
         (std::getenv("PMIX_RANK") != nullptr && setting("SLURM_STEP_NUM_TASKS") > 1);
}

unsigned defaultJobs(unsigned cores) {
  if (!launchedWithOthers() || setting("OMPI_COMM_WORLD_LOCAL_SIZE") == 1) return cores;
  return static_cast<unsigned>(std::clamp<unsigned long>(setting("SLURM_CPUS_PER_TASK"), 1, cores));
}

std::unique_ptr<Transport> joinRanks(std::span<const std::string> files, std::uint32_t query) {
  const std::optional<std::string> path = findPlugin();
  if (!path) refuse("this pibisim was built without MPI");
  // Open MPI's own plug-ins look its symbols up globally. The library is never unloaded.
  void* plugin = dlopen(path->c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* symbol = plugin == nullptr ? nullptr : dlsym(plugin, openTransportName);
  if (symbol == nullptr) refuse(std::string("the MPI plug-in cannot be loaded: ") + dlerror());
  std::unique_ptr<Transport> transport(reinterpret_cast<OpenTransport>(symbol)());
  if (!transport) refuse("the MPI library does not support threads");

  std::string command = engineDigest();
  for (const std::string& file : files) putText(command, file);
  putNumber(command, query);
  if (transport->agree(Reader(checksumOf(command)).word())) return transport;
  transport->close();
  throw InputError(diagnose({}, {}, "the ranks were not all started with the same program, files and query",
                            "pass --no-mpi for independent runs under one launcher"));
}

}  // namespace pibisim::cluster
