// The pibisim program.
#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <cstdio>
#include <exception>

#include "cli/command.hpp"
#include "smt/oracle.hpp"

namespace pibisim {

// Each is defined in its own NAME_command.cpp.
std::unique_ptr<Command> makeCheckCommand();
std::unique_ptr<Command> makeTheoryCommand();
std::unique_ptr<Command> makeVerifyCommand();
std::unique_ptr<Command> makeSimulateCommand();
std::unique_ptr<Command> makeLtsCommand();
std::unique_ptr<Command> makeBenchCommand();

}  // namespace pibisim

int main(int argc, char** argv) try {
  using namespace pibisim;
#ifdef __GLIBC__
  // By default a thread's heap grows a page at a time, with a system call for each. Setting this stops
  // glibc from adapting the two thresholds, so they get the values that it would reach.
  mallopt(M_TOP_PAD, 16 << 20);
  mallopt(M_MMAP_THRESHOLD, 24 << 20);
  mallopt(M_TRIM_THRESHOLD, 48 << 20);
#endif
  const auto version = [] { return "pibisim " PIBISIM_VERSION "\nsolver: " + solverVersion({}); };
  Tool program{"pibisim", "Checks observational equivalence in the applied pi calculus.", version, {}};
  for (const auto make : {makeCheckCommand, makeTheoryCommand, makeVerifyCommand, makeSimulateCommand,
                          makeLtsCommand, makeBenchCommand}) {
    program.commands.push_back(make());
  }
  return static_cast<int>(runCommandLine(program, argc, argv));
} catch (const std::exception& failure) {
  std::fprintf(stderr, "pibisim: internal error: %s\n", failure.what());
  return static_cast<int>(pibisim::ExitStatus::BadInput);
}
