// From a solver spec to a solver.
#include "smt/backend.hpp"

#include "smt/dump.hpp"
#include "support/child_process.hpp"

namespace pibisim {
namespace {

// Empty for the linked library.
std::vector<std::string> commandOf(const std::string& spec) {
  constexpr std::string_view prefix = "smtlib:";
  if (spec == "z3") return {};
  if (!spec.starts_with(prefix)) {
    throw InputError("unknown solver '" + spec + "': expected z3 or smtlib:COMMAND, as in 'smtlib:z3 -in'");
  }
  const std::string text = spec.substr(prefix.size());
  // The path of a program needs no quotes, whatever it holds.
  if (text.find('/') != std::string::npos && findProgram(text)) return {text};
  std::vector<std::string> command = splitCommand(text);
  if (command.empty()) throw InputError("the solver 'smtlib:' needs a command, as in 'smtlib:z3 -in'");
  const std::optional<std::string> program = findProgram(command[0]);
  if (!program) throw InputError("the solver program '" + command[0] + "' is missing or not executable");
  command[0] = *program;
  return command;
}

}  // namespace

std::unique_ptr<smt::Backend> smt::makeBackend(const SolverOptions& options) {
  try {
    std::vector<std::string> command = commandOf(options.spec);
    if (command.empty()) return makeLinkedZ3();
    return makeChildSolver(std::move(command), options.replySeconds);
  } catch (const InputError& error) {
    throw Undecided(std::string(failurePrefix) + error.what());
  }
}

void probeSolver(const SolverOptions& options) {
  commandOf(options.spec);
  if (!options.dumpFolder.empty()) smt::prepareDumpFolder(options.dumpFolder);
}

std::string solverVersion(const SolverOptions& options) {
  std::vector<std::string> command = commandOf(options.spec);
  if (command.empty()) return smt::linkedZ3Version();
  try {
    return smt::childSolverVersion(std::move(command), options.replySeconds);
  } catch (const Undecided& error) {
    throw InputError(error.what());
  }
}

}  // namespace pibisim
