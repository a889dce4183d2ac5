#include "cli/console.hpp"

#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <system_error>

#include "report/diagnostic.hpp"
#include "support/output_file.hpp"

namespace pibisim {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<bool> interrupted{false};
std::atomic<std::time_t> interruptedAt{0};

// A later signal ends the process. One that follows at once does not: timeout(1) and job schedulers send
// the same signal to the process and to its group.
void onInterrupt(int signal) {
  const std::time_t now = std::time(nullptr);
  if (!interrupted.exchange(true)) {
    interruptedAt = now;
  } else if (interruptedAt != 0 && now - interruptedAt >= 2) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

bool isTerminal(Stream stream) { return isatty(static_cast<int>(stream)) == 1; }

// mpirun gives each rank a pseudo-terminal, wherever its own output goes.
bool obeysEscapes(Stream stream) {
  return isTerminal(stream) && environment("TERM") != "dumb" && environment("OMPI_COMM_WORLD_SIZE").empty();
}

Palette paletteFor(Stream stream) { return {obeysEscapes(stream) && environment("NO_COLOR").empty()}; }

void printToStdout(std::string_view text) {
  if (!writeAll(STDOUT_FILENO, text)) {
    throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

void printToStderr(std::string_view text) { writeAll(STDERR_FILENO, text); }

void printDiagnostic(const Diagnostic& diagnostic) {
  printToStderr(renderDiagnostic(diagnostic, paletteFor(Stream::Error)));
}

const std::atomic<bool>& catchInterrupts() {
  struct sigaction action {};
  action.sa_handler = onInterrupt;
  sigemptyset(&action.sa_mask);
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  return interrupted;
}

}  // namespace pibisim
