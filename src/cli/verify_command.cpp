// pibisim verify: evaluates saved witnesses with the concrete interpreter alone.
#include <fmt/core.h>

#include "cli/common_options.hpp"
#include "cli/console.hpp"
#include "frontend/load.hpp"
#include "support/decode.hpp"
#include "trusted/replay.hpp"
#include "witness/file.hpp"

namespace pibisim {
namespace {

// What was checked, with each difference from what the model itself asks.
std::string subject(const Model& model, const Claim& claim) {
  const Query& query = model.queries[claim.query];
  std::string text = fmt::format("query {}, {}", claim.query + 1, toString(claim.kind));
  if (claim.kind != query.kind) text += fmt::format(" (the model asks {})", toString(query.kind));
  text += fmt::format(", {} semantics", toString(claim.semantics));
  if (claim.semantics != model.semantics)
    text += fmt::format(" (the model has {})", toString(model.semantics));
  if (query.sessions) text += fmt::format(", --sessions {}", *query.sessions);
  return text;
}

class VerifyCommand : public Command {
 public:
  Usage usage() override {
    Usage usage{"verify", "Check saved attacks, without the search or the solver"};
    usage.details =
        "Exit status: 0 if every witness in FILE separates the two sides of its query, 1 if one does not or\n"
        "there is none, 2 for a malformed file or model, 3 if a limit or the theory leaves it open.";
    usage.examples = {
        {"Check what `check model.apc --witness attack.json` saved", "verify model.apc attack.json"}};
    usage.positional("MODEL", modelPath_, "The model, or - for standard input");
    usage.positional("FILE", witnessPath_, "The witness file, or - for standard input");
    addLimitOptions(usage, limits_);
    return usage;
  }

  ExitStatus run() override {
    if (modelPath_ == "-" && witnessPath_ == "-") throw InputError("only one file can be standard input");
    modelBytes_ = readModelBytes(modelPath_);
    const SourceFile file = decodeSource(witnessPath_, readModelBytes(witnessPath_));
    const auto models = [&](std::optional<std::uint32_t> sessions) -> const Model& { return load(sessions); };
    readWitnesses(file, models, [&](const Model& model, const Claim& claim, const Witness& witness) {
      printToStdout(fmt::format("{}: {}\n", subject(model, claim), judge(model, claim, witness)));
    });
    if (!model_) {
      load(std::nullopt);
      printToStdout("the file holds no witness\n");
      return ExitStatus::Negative;
    }
    return refuted_ ? ExitStatus::Negative : open_ ? ExitStatus::Unknown : ExitStatus::Success;
  }

 private:
  const Model& load(std::optional<std::uint32_t> sessions) {
    const Budget budget(limits_);
    const std::uint32_t wanted = sessions.value_or(LoadOptions{}.sessions);
    if (!model_ || wanted != sessions_) {
      model_ = std::make_unique<Model>(loadModelText(modelPath_, modelBytes_, {wanted, &budget}));
    }
    sessions_ = wanted;
    return *model_;
  }

  std::string judge(const Model& model, const Claim& claim, const Witness& witness) {
    const Palette palette = paletteFor(Stream::Out);
    try {
      const Budget budget(limits_);
      const Replay outcome =
          replay(model, model.queries[claim.query], claim.kind, claim.semantics, witness, budget);
      if (outcome.restsOnDisequality && !model.theory.whyNotCanonical.empty()) {
        const std::string doubt = outcome.separates ? "the witness needs two messages to differ"
                                                    : outcome.whyNot + " if two messages differ";
        throw Undecided(doubt + ", but " + model.theory.whyNotCanonical);
      }
      if (!outcome.separates) {
        refuted_ = true;
        return fmt::format("{}: {}", palette.red("the witness is rejected"), harmless(outcome.whyNot));
      }
      return palette.green(claim.kind == QueryKind::Deducible ? "the recipe gives the secret"
                                                              : "the witness separates the two sides");
    } catch (const Undecided& why) {
      open_ = true;
      return fmt::format("{}: {}", palette.yellow("unknown"), harmless(why.what()));
    }
  }

  std::string modelPath_;
  std::string witnessPath_;
  Limits limits_;
  std::string modelBytes_;
  std::unique_ptr<Model> model_;
  std::uint32_t sessions_ = 0;
  bool refuted_ = false;
  bool open_ = false;
};

}  // namespace

std::unique_ptr<Command> makeVerifyCommand() { return std::make_unique<VerifyCommand>(); }

}  // namespace pibisim
