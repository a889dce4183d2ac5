// Any SMT-LIB 2 solver, as one long-lived child process. Each problem stands between a push and a pop.
// A reply that is not the expected one ends the process: after an error, nothing it says can be trusted.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <system_error>

#include "smt/backend.hpp"
#include "support/child_process.hpp"

namespace pibisim::smt {
namespace {

constexpr std::size_t maxReplyBytes = 1U << 20U;

bool isSpace(char c) { return std::isspace(static_cast<unsigned char>(c)) != 0; }

// Removes the first whole word or S-expression from `text`.
std::optional<std::string> takeReply(std::string& text) {
  std::size_t start = std::string::npos;
  int depth = 0;
  char closer = 0;  // Of the string, quoted symbol or comment that is open.
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (closer != 0) {
      if (c == closer) closer = 0;
    } else if (c == ';' && start == std::string::npos) {
      closer = '\n';
    } else if (!isSpace(c)) {
      start = std::min(start, i);
      if (depth > 0 && (c == '"' || c == '|')) closer = c;
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    }
    if (start != std::string::npos && depth <= 0 && (c == '\n' || c == ')')) {
      std::string reply = text.substr(start, i + 1 - start);
      while (isSpace(reply.back())) reply.pop_back();
      text.erase(0, i + 1);
      return reply;
    }
  }
  return std::nullopt;
}

class ChildSolver final : public Backend {
 public:
  ChildSolver(std::vector<std::string> command, double replySeconds)
      : command_(std::move(command)), replySeconds_(replySeconds) {}

  Status check(const Problem& problem, const Budget& budget) override {
    return check(toScript(problem), budget);
  }

  Status check(const Script& script, const Budget& budget) override {
    // The logic is set once, so the first quantified problem needs a new process.
    if (!child_ || (script.quantified && !quantifiers_)) {
      start();
      quantifiers_ = script.quantified;
      child_->send(fmt::format("(set-logic {})\n", logicOf(quantifiers_)));
    }
    ChildProcess& child = *child_;
    child.send("(push 1)\n");
    child.send(script.commands);
    if (script.quantified) limitResources(quantifiedResourceLimit);
    child.send("(check-sat)\n");
    if (script.quantified) limitResources(0);
    child.send("(pop 1)\n");

    const std::string reply = awaitReply(budget);
    const std::optional<Status> status = parseStatus(reply);
    if (!status) refuse(reply);
    while (const std::optional<std::string> extra = takeMeaningfulReply()) refuse(*extra);
    return *status;
  }

  std::string version() {
    start();
    child_->send("(get-info :name)\n(get-info :version)\n");
    const std::string name = info("(:name");
    return excerpt(name + ' ' + info("(:version"));
  }

 private:
  void start() {
    try {
      child_ = std::make_unique<ChildProcess>(command_);
    } catch (const std::system_error& error) {
      fail(std::string("could not be started: ") + error.what());
    }
    optionalCommands_ = 0;
    child_->send("(set-option :print-success false)\n");
  }

  void limitResources(unsigned limit) {
    child_->send(fmt::format("(set-option :reproducible-resource-limit {})\n", limit));
    ++optionalCommands_;
  }

  std::string info(std::string_view opening) {
    const std::string reply = awaitReply(Budget());
    if (!reply.starts_with(opening)) refuse(reply);
    std::string value = reply.substr(opening.size(), reply.size() - opening.size() - 1);
    std::erase(value, '"');
    return value;
  }

  std::optional<std::string> takeMeaningfulReply() {
    while (std::optional<std::string> reply = takeReply(child_->output())) {
      if (reply == "unsupported" && optionalCommands_ > 0) {
        --optionalCommands_;
      } else if (reply != "success") {
        return reply;
      }
    }
    return std::nullopt;
  }

  std::string awaitReply(const Budget& budget) {
    const double deadline = budget.elapsedSeconds() + replySeconds_;
    while (true) {
      if (std::optional<std::string> reply = takeMeaningfulReply()) return std::move(*reply);
      if (child_->output().size() > maxReplyBytes) refuse(child_->output());
      if (budget.stopped()) {
        child_.reset();
        budget.poll();
      }
      if (budget.elapsedSeconds() > deadline) {
        fail(fmt::format("hangs: it gave no answer in {} s", replySeconds_));
      }
      if (!child_->exchange(std::chrono::milliseconds(50))) {
        const std::string lastWords = excerpt(child_->output() + ' ' + child_->errors());
        fail("ended without an answer, with " + child_->stop().describe() +
             (lastWords.empty() ? "" : ": " + lastWords));
      }
    }
  }

  [[noreturn]] void refuse(const std::string& reply) {
    fail((reply.starts_with("(error") ? "reported an error: " : "gave an unexpected reply: ") +
         excerpt(reply));
  }

  [[noreturn]] void fail(const std::string& what) {
    child_.reset();
    throw Undecided(std::string(failurePrefix) + command_[0] + ' ' + what);
  }

  std::vector<std::string> command_;
  double replySeconds_;
  std::unique_ptr<ChildProcess> child_;
  bool quantifiers_ = false;
  std::size_t optionalCommands_ = 0;  // Those sent that may be answered `unsupported`.
};

}  // namespace

std::unique_ptr<Backend> makeChildSolver(std::vector<std::string> command, double replySeconds) {
  return std::make_unique<ChildSolver>(std::move(command), replySeconds);
}

std::string childSolverVersion(std::vector<std::string> command, double replySeconds) {
  return ChildSolver(std::move(command), replySeconds).version();
}

}  // namespace pibisim::smt
