#include "cli/check_output.hpp"

#include <utility>

#include "cli/console.hpp"
#include "support/output_file.hpp"
#include "witness/certificate_file.hpp"

namespace pibisim {
namespace {

void printNote(std::string message) {
  printDiagnostic(diagnose({}, {}, std::move(message), {}, Diagnostic::Severity::Note));
}

ExitStatus statusOf(const Tally& tally, bool interrupted) {
  if (tally.errors > 0) return ExitStatus::BadInput;
  if (tally.attack > 0) return ExitStatus::Negative;
  return tally.unknown > 0 || interrupted ? ExitStatus::Unknown : ExitStatus::Success;
}

}  // namespace

CheckOutput::CheckOutput(OutputOptions options)
    : options_(std::move(options)),
      style_{paletteFor(Stream::Out), options_.quiet, options_.stats},
      progress_(!options_.quiet) {}

void CheckOutput::beginModel(const std::string& file, std::shared_ptr<const Model> model) {
  const std::lock_guard lock(mutex_);
  if (!options_.quiet) {
    for (const Diagnostic& remark : model->remarks) printDiagnostic(remark);
  }
  file_ = file;
  model_ = std::move(model);
}

void CheckOutput::beginQuery(std::size_t query) {
  const std::lock_guard lock(mutex_);
  progress_.start("query " + std::to_string(query + 1));
}

void CheckOutput::redrawProgress() {
  const std::lock_guard lock(mutex_);
  progress_.redraw();
}

void CheckOutput::addResult(Result result) {
  const std::lock_guard lock(mutex_);
  progress_.stop();
  tally_.count(result.verdict);
  if (options_.json) {
    json_.add(file_, *model_, result);
  } else {
    printBlock(describeResult(file_, *model_, result, style_));
  }
  const Claim claim{result.query, result.kind, result.semantics};
  if (result.witness && !options_.witnessPath.empty())
    witnesses_.push_back(savedWitness(*model_, claim, *result.witness));
  if (const std::optional<proof::Certificate> certificate = std::exchange(result.certificate, {}))
    certificates_.push_back(savedCertificate(*model_, claim, *certificate));
  if (!options_.htmlPath.empty()) forPage_.push_back({model_, std::move(result)});
}

void CheckOutput::addUnread(const std::string& file, std::optional<std::uint32_t> query,
                            const std::string& reason, double seconds) {
  const std::lock_guard lock(mutex_);
  tally_.count(Verdict::Unknown);
  if (options_.json) {
    json_.addUnread(file, query, reason, seconds);
  } else {
    printBlock(describeUnread(file, reason, style_));
  }
}

void CheckOutput::addError(const Diagnostic& error) {
  const std::lock_guard lock(mutex_);
  recordError(error);
}

ExitStatus CheckOutput::finish(bool interrupted) {
  const std::lock_guard lock(mutex_);
  if (status_) return *status_;
  progress_.stop();
  saveFiles();
  if (interrupted) printNote("interrupted; the remaining queries were not checked");
  if (options_.json) {
    printBlock(json_.text(interrupted));
  } else if (!options_.quiet && tally_.results() > 0 && tally_.results() + tally_.errors > 1) {
    printBlock(describeTally(tally_, style_.palette));
  }
  return *(status_ = statusOf(tally_, interrupted));
}

void CheckOutput::printBlock(const std::string& text) {
  try {
    printToStdout(printedBlock_ && !options_.quiet ? "\n" + text : text);
    printedBlock_ = true;
  } catch (const InputError& error) {
    recordError(error.diagnostic());
  }
}

void CheckOutput::recordError(const Diagnostic& error) {
  progress_.stop();
  ++tally_.errors;
  printDiagnostic(error);
  if (options_.json) json_.addError(error);
}

void CheckOutput::save(const std::string& path, const std::string& contents) {
  try {
    writeFileAtomically(path == "-" ? "/dev/stdout" : path, contents);
  } catch (const InputError& error) {
    recordError(error.diagnostic());
  }
}

void CheckOutput::saveFiles() {
  if (!witnesses_.empty()) {
    save(options_.witnessPath, fileOfWitnesses(witnesses_));
  } else if (!options_.witnessPath.empty() && !options_.quiet) {
    printNote("there is no attack to save, so '" + options_.witnessPath + "' was not written");
  }
  if (!certificates_.empty()) {
    save(options_.certificatePath, fileOfCertificates(certificates_));
  } else if (!options_.certificatePath.empty() && !options_.quiet) {
    printNote("there is no certified proof to save, so '" + options_.certificatePath + "' was not written");
  }
  if (!forPage_.empty()) save(options_.htmlPath, htmlReport(forPage_));
}

}  // namespace pibisim
