// pibisim verify: checks saved witnesses and certificates, with the trusted part alone.
#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "cli/common_options.hpp"
#include "cli/console.hpp"
#include "frontend/load.hpp"
#include "support/decode.hpp"
#include "support/input_limits.hpp"
#include "trusted/proof/check_proof.hpp"
#include "trusted/replay.hpp"
#include "witness/certificate_file.hpp"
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
  const Reading& reading = model.reading;
  if (reading != Reading{}) text += ",";
  if (reading.language) text += fmt::format(" --language {}", toString(*reading.language));
  for (const std::string& library : reading.libraries) text += " --lib " + harmless(library);
  for (const auto& [name, value] : reading.settings)
    text += fmt::format(" --set {}={}", harmless(name), harmless(value));
  return text;
}

// A certificate may be larger than a model. Such a file is taken as it was written, in UTF-8.
SourceFile readSavedFile(const std::string& path) {
  constexpr std::uintmax_t mostBytes = std::uintmax_t{1} << 30U;
  std::error_code error;
  const std::uintmax_t bytes = path == "-" ? 0 : std::filesystem::file_size(path, error);
  if (!error && bytes > input_limits::fileBytes && bytes <= mostBytes) {
    SourceFile file{path, std::string(bytes, ' ')};
    std::ifstream(path, std::ios::binary).read(file.text.data(), std::ssize(file.text));
    if (holdsCertificates(file)) return file;
  }
  return decodeSource(path, readModelBytes(path));
}

class VerifyCommand : public Command {
 public:
  Usage usage() override {
    Usage usage{"verify", "Check saved attacks or proofs, without the search"};
    usage.details =
        "Exit status: 0 if every witness in FILE separates the two sides of its query, or every certificate\n"
        "proves its query; 1 if one does not or there is none; 2 for a malformed file or model; 3 if a "
        "limit\n"
        "or the theory leaves it open.";
    usage.examples = {
        {"Check what `check model.apc --witness attack.json` saved", "verify model.apc attack.json"},
        {"Check what `check model.apc --certificate proof.json` saved, with another solver",
         "verify model.apc proof.json --solver 'smtlib:cvc5 --incremental'"}};
    usage.positional("MODEL", modelPath_, "The model, or - for standard input");
    usage.positional("FILE", savedPath_, "The file of witnesses or of certificates, or - for standard input");
    addReadingOptions(usage, given_);
    addLimitOptions(usage, limits_);
    addSolverOptions(usage, solver_);
    return usage;
  }

  ExitStatus run() override {
    if (modelPath_ == "-" && savedPath_ == "-") throw InputError("only one file can be standard input");
    modelBytes_ = readModelBytes(modelPath_);
    probeSolver(solver_);
    const SourceFile file = readSavedFile(savedPath_);
    const auto models = [&](std::optional<std::uint32_t> sessions, const Reading& recorded) -> const Model& {
      return load(sessions, recorded);
    };
    const auto report = [&](const Model& model, const Claim& claim, const auto& evidence) {
      std::string outcome;
      try {
        outcome = judge(model, claim, evidence, Budget(limits_));
      } catch (const Undecided& why) {
        open_ = true;
        outcome = fmt::format("{}: {}", palette_.yellow("unknown"), harmless(why.what()));
      }
      printToStdout(fmt::format("{}: {}\n", subject(model, claim), outcome));
    };
    if (holdsCertificates(file)) {
      readCertificates(file, models, report);
    } else {
      readWitnesses(file, models, report);
    }
    if (!model_) {
      load(std::nullopt, {});
      printToStdout(holdsCertificates(file) ? "the file holds no certificate\n"
                                            : "the file holds no witness\n");
      return ExitStatus::Negative;
    }
    return refuted_ ? ExitStatus::Negative : open_ ? ExitStatus::Unknown : ExitStatus::Success;
  }

 private:
  // What the command line says of the language, the libraries or the settings overrides what is recorded.
  const Model& load(std::optional<std::uint32_t> sessions, const Reading& recorded) {
    const Budget budget(limits_);
    LoadOptions wanted{.sessions = sessions.value_or(LoadOptions{}.sessions), .reading = recorded};
    if (given_.language) wanted.reading.language = given_.language;
    if (!given_.libraries.empty()) wanted.reading.libraries = given_.libraries;
    if (!given_.settings.empty()) wanted.reading.settings = given_.settings;
    if (!model_ || wanted.sessions != loaded_.sessions || wanted.reading != loaded_.reading) {
      model_ = std::make_unique<Model>(loadModelText(modelPath_, modelBytes_, wanted.within(budget)));
    }
    loaded_ = std::move(wanted);
    return *model_;
  }

  std::string reject(std::string_view what, const std::string& why) {
    refuted_ = true;
    return fmt::format("{}: {}", palette_.red(fmt::format("the {} is rejected", what)), harmless(why));
  }

  std::string judge(const Model& model, const Claim& claim, const Witness& witness, const Budget& budget) {
    const Replay outcome =
        replay(model, model.queries[claim.query], claim.kind, claim.semantics, witness, budget);
    if (outcome.restsOnDisequality && !model.theory.whyNotCanonical.empty()) {
      const std::string doubt = outcome.separates ? "the witness needs two messages to differ"
                                                  : outcome.whyNot + " if two messages differ";
      throw Undecided(doubt + ", but " + model.theory.whyNotCanonical);
    }
    if (!outcome.separates) return reject("witness", outcome.whyNot);
    return palette_.green(claim.kind == QueryKind::Deducible ? "the recipe gives the secret"
                                                             : "the witness separates the two sides");
  }

  std::string judge(const Model& model, const Claim& claim, const proof::Certificate& certificate,
                    const Budget& budget) {
    SolverStats stats;
    proof::Allowance allowance(proof::Allowance::unlimited, budget);
    try {
      proof::checkProof({model, model.queries[claim.query], claim.kind, claim.semantics}, certificate,
                        solver_, stats, allowance);
    } catch (const proof::Rejected& why) {
      return reject("certificate", why.what());
    }
    return palette_.green("the certificate proves the query");
  }

  std::string modelPath_;
  std::string savedPath_;
  Limits limits_;
  SolverOptions solver_;
  Palette palette_ = paletteFor(Stream::Out);
  std::string modelBytes_;
  std::unique_ptr<Model> model_;
  Reading given_;
  LoadOptions loaded_;  // How `model_` was read.
  bool refuted_ = false;
  bool open_ = false;
};

}  // namespace

std::unique_ptr<Command> makeVerifyCommand() { return std::make_unique<VerifyCommand>(); }

}  // namespace pibisim
