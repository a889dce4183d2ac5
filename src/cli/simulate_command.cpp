// pibisim simulate: steps through the labelled semantics by hand or from a script.
#include <fmt/core.h>

#include <iostream>
#include <sstream>

#include "cli/common_options.hpp"
#include "cli/console.hpp"
#include "frontend/load.hpp"
#include "report/simulation.hpp"
#include "support/decode.hpp"

namespace pibisim {
namespace {

class SimulateCommand : public Command {
 public:
  Usage usage() override {
    Usage usage{"simulate", "Step through one side of a query, by hand or from a script"};
    usage.details =
        std::string(Simulation::help) +
        "\nA script stops at its first error, with status 1 if a step is not possible, and 2 otherwise.";
    usage.examples = {{"Play the attacker by hand", "simulate model.apc"},
                      {"Run a script on the right side of query 2",
                       "simulate model.apc --query 2 --side right --script steps.txt"}};
    usage.positional("MODEL", modelPath_, "The model");
    addQueryOption(usage, query_, "The query, counted from 1 (default: 1)");
    usage.choice("--side", {"left", "right"}, side_, "The side of the query (default: left)");
    usage.text("--script", "FILE", scriptPath_, "Read the commands from FILE, not from standard input");
    addSemanticsOption(usage, semantics_);
    addSessionsOption(usage, load_.sessions);
    addReadingOptions(usage, load_.reading);
    return usage;
  }

  ExitStatus run() override {
    if (modelPath_ == "-" && scriptPath_ == "-")
      throw InputError("the model is standard input, so give --script");
    const Model model = loadModel(modelPath_, load_);
    const Query& query = model.queries[queryIndex(model, query_.value_or(1))];
    const Semantics semantics = semantics_.value_or(model.semantics);
    const Budget budget;
    Simulation simulation(model, query, semantics, side_ == "left" ? Side::Left : Side::Right, budget);
    byHand_ = scriptPath_ == "-" && isTerminal(Stream::In);
    std::istringstream script(byHand_ ? "" : decodeSource(scriptPath_, readModelBytes(scriptPath_)).text);
    printToStdout(fmt::format("The {} side of query {}, in the {} semantics.{}\n", side_, query_.value_or(1),
                              toString(semantics), byHand_ ? " Type 'help' for the commands." : ""));
    printToStdout(harmlessLines(simulation.state()));
    return converse(simulation, byHand_ ? std::cin : script);
  }

 private:
  ExitStatus converse(Simulation& simulation, std::istream& input) const {
    const Palette palette = paletteFor(Stream::Out);
    SourceFile line{scriptPath_ == "-" ? "<stdin>" : scriptPath_, ""};
    for (std::uint32_t number = 1; !simulation.finished(); ++number) {
      if (byHand_) printToStdout("\n" + palette.bold("> "));
      if (!std::getline(input, line.text)) break;
      if (!byHand_ && !line.text.empty())
        printToStdout("\n" + palette.bold("> " + harmless(line.text)) + "\n");
      const ExitStatus status = execute(simulation, line, number);
      if (status != ExitStatus::Success && !byHand_) return status;
    }
    return ExitStatus::Success;
  }

  static ExitStatus execute(Simulation& simulation, const SourceFile& line, std::uint32_t number) {
    std::string output;
    try {
      output = simulation.execute(line);
    } catch (const InputError& error) {
      Diagnostic diagnostic = error.diagnostic();
      if (diagnostic.path == line.path) diagnostic.span.line = number;
      printDiagnostic(diagnostic);
      return dynamic_cast<const StepRefused*>(&error) != nullptr ? ExitStatus::Negative
                                                                 : ExitStatus::BadInput;
    } catch (const Undecided& why) {
      printError(why.what());
      return ExitStatus::Unknown;
    }
    printToStdout(harmlessLines(output));
    return ExitStatus::Success;
  }

  std::string modelPath_;
  std::string scriptPath_ = "-";
  std::string side_ = "left";
  std::optional<std::uint32_t> query_;
  std::optional<Semantics> semantics_;
  LoadOptions load_;
  bool byHand_ = false;
};

}  // namespace

std::unique_ptr<Command> makeSimulateCommand() { return std::make_unique<SimulateCommand>(); }

}  // namespace pibisim
