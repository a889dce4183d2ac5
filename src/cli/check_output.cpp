#include "cli/check_output.hpp"

#include <utility>

#include "cli/console.hpp"
#include "report/explain.hpp"
#include "report/html.hpp"
#include "support/output_file.hpp"
#include "witness/certificate_file.hpp"

namespace pibisim {
namespace {

void printNote(std::string message) {
  Diagnostic note;
  note.severity = Diagnostic::Severity::Note;
  note.message = std::move(message);
  printDiagnostic(note);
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
  if (!savesFiles()) checked_.clear();
  checked_.push_back({file, std::move(model), {}});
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
  Checked& current = checked_.back();
  tally_.count(result.verdict);
  if (options_.json) {
    json_.add(current.file, *current.model, result);
  } else {
    printBlock(describeResult(current.file, *current.model, result, style_));
  }
  if (const std::optional<proof::Certificate> certificate = std::exchange(result.certificate, {})) {
    certificates_.push_back(
        savedCertificate(*current.model, {result.query, result.kind, result.semantics}, *certificate));
  }
  if (savesFiles()) current.results.push_back(std::move(result));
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
  if (!options_.witnessPath.empty() && tally_.attack > 0) {
    save(options_.witnessPath, witnessFile(*checked_.front().model, checked_.front().results));
  } else if (!options_.witnessPath.empty() && !options_.quiet) {
    printNote("there is no attack to save, so '" + options_.witnessPath + "' was not written");
  }
  if (!certificates_.empty()) {
    save(options_.certificatePath, fileOfCertificates(certificates_));
  } else if (!options_.certificatePath.empty() && !options_.quiet) {
    printNote("there is no certified proof to save, so '" + options_.certificatePath + "' was not written");
  }
  std::vector<CheckedModel> models;
  for (const Checked& checked : checked_) {
    if (!checked.results.empty()) models.push_back({checked.model.get(), checked.results});
  }
  if (!options_.htmlPath.empty() && !models.empty()) save(options_.htmlPath, htmlReport(models));
}

}  // namespace pibisim
