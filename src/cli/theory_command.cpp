// `pibisim theory`: says which class a model's theory is in, and what that guarantees.
#include "cli/common_options.hpp"
#include "cli/console.hpp"
#include "frontend/load.hpp"
#include "theory/summary.hpp"

namespace pibisim {
namespace {

class TheoryCommand : public Command {
 public:
  Usage usage() override {
    Usage usage{.name = "theory",
                .summary = "Say which class a model's equations are in, and what that guarantees",
                .details = "The classes are subterm, finite-variant, xor, recursive and unoriented.",
                .examples = {{"See how the equations of a model were understood", "theory model.apc"}}};
    usage.positional("FILE", path_, "A model or a theory, or - for standard input");
    addReadingOptions(usage, load_.reading);
    return usage;
  }

  ExitStatus run() override {
    printToStdout(summariseTheory(loadModel(path_, load_)));
    return ExitStatus::Success;
  }

 private:
  std::string path_;
  LoadOptions load_{.sessions = 1};
};

}  // namespace

std::unique_ptr<Command> makeTheoryCommand() { return std::make_unique<TheoryCommand>(); }

}  // namespace pibisim
