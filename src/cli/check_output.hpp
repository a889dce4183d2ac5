// Everything that one run of `check` prints and saves, and its exit status. Any thread may call it.
#pragma once

#include <memory>
#include <mutex>

#include "cli/command.hpp"
#include "cli/progress_line.hpp"
#include "report/html.hpp"
#include "report/results_json.hpp"
#include "report/results_text.hpp"

namespace pibisim {

struct OutputOptions {
  bool json = false;
  bool quiet = false;
  bool stats = false;
  std::string witnessPath;
  std::string certificatePath;
  std::string htmlPath;
};

class CheckOutput {
 public:
  explicit CheckOutput(OutputOptions options);

  // The results that follow are this model's. Prints its warnings.
  void beginModel(const std::string& file, std::shared_ptr<const Model> model);
  void beginQuery(std::size_t query);
  void setProgress(const Progress& progress) { progress_.setStates(progress.states); }
  void redrawProgress();
  void addResult(Result result);
  void addUnread(const std::string& file, std::optional<std::uint32_t> query, const std::string& reason,
                 double seconds);
  void addError(const Diagnostic& error);

  // Saves the files, and prints the summary or the JSON object. Later calls only repeat the status.
  ExitStatus finish(bool interrupted);

 private:
  void printBlock(const std::string& text);
  void recordError(const Diagnostic& error);
  void save(const std::string& path, const std::string& contents);
  void saveFiles();

  OutputOptions options_;
  TextStyle style_;
  std::mutex mutex_;
  ProgressLine progress_;
  std::string file_;  // The current model's, as it was given.
  std::shared_ptr<const Model> model_;
  std::vector<CheckedQuery> forPage_;
  std::vector<std::string> witnesses_;  // As they are saved, like the next.
  std::vector<std::string> certificates_;
  JsonResults json_;
  Tally tally_;
  bool printedBlock_ = false;
  std::optional<ExitStatus> status_;
};

}  // namespace pibisim
