// A subcommand describes its options here, so that the parsing library is compiled in one file alone.
//
// To add one, derive from Command in src/cli/NAME_command.cpp, define a function there that makes it, and
// list that function in main.cpp.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace pibisim {

enum class ExitStatus : std::uint8_t {
  Success = 0,
  Negative = 1,  // An attack, a witness that fails, a disagreement.
  BadInput = 2,
  Unknown = 3,
};

struct Option {
  enum class Kind : std::uint8_t { Flag, Single, Repeated };
  // Stores one value, or throws InputError with what was expected. A flag's value is empty.
  using Reader = std::function<void(const std::string&)>;

  Kind kind = Kind::Single;
  std::string name;       // "--jobs", "-o,--output", or without a dash for a positional argument.
  std::string valueName;  // As the help shows it: "N", "FILE".
  std::string help;
  Reader read;
  bool required = false;
};

struct Example {
  std::string purpose;
  std::string arguments;  // What follows the program's name.
};

// These throw InputError.
std::uint64_t parseNumber(const std::string& text, std::uint64_t least, std::uint64_t most);
double parsePositiveReal(const std::string& text);
std::uint64_t parseSize(const std::string& text);  // "2G", "1.5GiB", "512m", "1000000": powers of 1024.

// Each target is a member of the command, and keeps its value unless the option is given.
struct Usage {
  std::string name;
  std::string summary;    // One line.
  std::string details{};  // Follows the options in the help.
  std::vector<Example> examples{};
  std::vector<Option> options{};

  void flag(std::string option, bool& target, std::string help);
  void text(std::string option, std::string valueName, std::string& target, std::string help);
  void choice(std::string option, const std::vector<std::string>& choices, std::string& target,
              std::string help);
  // As above, but passes on the position of the word among the choices.
  void choice(std::string option, const std::vector<std::string>& choices,
              std::function<void(std::size_t)> chosen, std::string help);
  // One value for each time that the option is given.
  void list(std::string option, std::string valueName, std::vector<std::string>& target, std::string help);
  void positional(std::string argument, std::string& target, std::string help);
  void positionals(std::string argument, std::vector<std::string>& target, std::string help,
                   bool required = true);
  void custom(std::string option, std::string valueName, Option::Reader read, std::string help);

  // The target is an unsigned integer or an optional one.
  template <class Target>
  void number(const std::string& option, Target& target, std::uint32_t least, std::uint32_t most,
              const std::string& help) {
    const auto read = [&target, least, most](const std::string& value) {
      target = static_cast<std::uint32_t>(parseNumber(value, least, most));
    };
    custom(option, "N", read, help);
  }
  // The target is a double or an optional one.
  template <class Target>
  void positiveReal(const std::string& option, const std::string& valueName, Target& target,
                    const std::string& help) {
    const auto read = [&target](const std::string& value) { target = parsePositiveReal(value); };
    custom(option, valueName, read, help);
  }
};

class Command {
 public:
  virtual ~Command() = default;
  virtual Usage usage() = 0;
  // Runs on a deep stack, once the options are read. The caller reports an InputError with status 2, and
  // Undecided with status 3.
  virtual ExitStatus run() = 0;
};

struct Tool {
  std::string name;
  std::string summary;
  std::function<std::string()> version;            // Called for --version alone.
  std::vector<std::unique_ptr<Command>> commands;  // In the order of the help.
};

// Reads a command line, runs the subcommand that it names, and reports what goes wrong.
ExitStatus runCommandLine(const Tool& program, int argc, const char* const* argv);

}  // namespace pibisim
