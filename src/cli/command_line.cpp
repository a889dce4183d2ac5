// The only file that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>
#include <algorithm>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "support/budget.hpp"
#include "support/deep_stack.hpp"

namespace pibisim {
namespace {

constexpr std::size_t helpColumn = 28;

void declare(CLI::App& app, const Option& option) {
  if (option.kind == Option::Kind::Flag) {
    app.add_flag_callback(
        option.name, [read = option.read] { read(""); }, option.help);
    return;
  }
  const auto readAll = [option](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) option.read(value);
    } catch (const InputError& error) {
      throw CLI::ValidationError(option.name, error.what());
    }
    return true;
  };
  CLI::Option* declared = app.add_option(option.name, readAll, option.help);
  declared->required(option.required)->option_text(option.valueName.empty() ? " " : option.valueName);
  if (option.kind == Option::Kind::Single) {
    // A script may append an option to override an earlier one.
    if (!declared->get_positional()) declared->take_last();
  } else if (declared->get_positional()) {
    declared->expected(1, -1)->allow_extra_args()->take_all();
  } else {
    declared->take_all();
  }
}

std::string describeExamples(const std::string& program, const std::vector<Example>& examples) {
  if (examples.empty()) return {};
  std::string text = "Examples:\n";
  for (const Example& example : examples) {
    text += "  " + example.purpose + ":\n    " + program + " " + example.arguments + "\n";
  }
  return text;
}

void declare(CLI::App& app, const Tool& program, Command*& chosen) {
  app.get_formatter()->column_width(helpColumn);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", program.version, "Print the version");
  app.require_subcommand(0, 1);
  std::vector<Example> firstExamples;
  for (const std::unique_ptr<Command>& command : program.commands) {
    const Usage usage = command->usage();
    CLI::App* subcommand = app.add_subcommand(usage.name, usage.summary)->group("Commands");
    for (const Option& option : usage.options) declare(*subcommand, option);
    subcommand->footer((usage.details.empty() ? "" : usage.details + "\n\n") +
                       describeExamples(program.name, usage.examples));
    subcommand->callback([&chosen, &command] { chosen = command.get(); });
    if (!usage.examples.empty()) firstExamples.push_back(usage.examples.front());
  }
  app.footer(describeExamples(program.name, firstExamples) + "\nSee '" + program.name +
             " COMMAND --help' for a command's options.");
}

ExitStatus refuseUsage(const CLI::App& app, const std::string& message) {
  const std::vector<CLI::App*> given = app.get_subcommands();
  const std::string command = app.get_name() + (given.empty() ? "" : " " + given[0]->get_name());
  printDiagnostic(diagnose({}, {}, message, "see '" + command + " --help'"));
  return ExitStatus::BadInput;
}

// ProVerif's `-lib FILE` and `-set NAME VALUE` are --lib FILE and --set NAME=VALUE.
std::vector<std::string> inOwnSpelling(std::vector<std::string> arguments) {
  for (std::size_t i = 0; i < arguments.size() && arguments[i] != "--"; ++i) {
    const bool isSetting = arguments[i] == "-set" || arguments[i] == "--set";
    if (arguments[i] == "-lib" || arguments[i] == "-set") arguments[i].insert(0, 1, '-');
    if (isSetting && i + 2 < arguments.size() && arguments[i + 1].find('=') == std::string::npos) {
      arguments[i + 1] += '=' + arguments[i + 2];
      arguments.erase(arguments.begin() + static_cast<std::ptrdiff_t>(i + 2));
    }
  }
  return arguments;
}

ExitStatus runReportingFailures(Command& command) {
  ExitStatus status = ExitStatus::Unknown;
  try {
    runOnDeepStacks(1, [&](std::size_t) { status = command.run(); });
  } catch (const InputError& error) {
    printDiagnostic(error.diagnostic());
    status = ExitStatus::BadInput;
  } catch (const Undecided& error) {
    printError(error.what());
  } catch (const std::bad_alloc&) {
    printError("out of memory");
  } catch (const std::exception& error) {
    printError(std::string("internal error: ") + error.what());
  }
  return status;
}

}  // namespace

ExitStatus runCommandLine(const Tool& program, int argc, const char* const* argv) {
  CLI::App app(program.summary, program.name);
  Command* chosen = nullptr;
  declare(app, program, chosen);
  try {
    std::vector<std::string> arguments = inOwnSpelling({argv + std::min(argc, 1), argv + argc});
    std::ranges::reverse(arguments);  // As CLI11 takes them.
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return ExitStatus::Success;
  } catch (const CLI::ParseError& error) {
    return refuseUsage(app, error.what());
  }
  if (chosen == nullptr) {
    printToStderr(app.help());
    return ExitStatus::BadInput;
  }
  return runReportingFailures(*chosen);
}

}  // namespace pibisim
