#include "frontend/common/lint.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_map>

#include "calculus/print.hpp"
#include "calculus/process_walk.hpp"
#include "calculus/rewriter.hpp"
#include "calculus/walk.hpp"
#include "frontend/common/scanner.hpp"
#include "support/suggest.hpp"

namespace pibisim {
namespace {

constexpr std::size_t mostRemarks = 100;
constexpr std::size_t stepsPerProcess = 100;  // A check gives up after these, which keeps the pass linear.

enum class Slip : std::uint8_t { None, Mismatch, Failure, NoPartner };

// How a term is used over all the queries.
struct Usage {
  bool restricted = false;
  bool otherwiseBound = false;
  bool sentOn = false;
  bool receivedOn = false;
  bool inMessage = false;  // It occurs in some other way than as a whole channel.
};

class DeadCodeFinder {
 public:
  explicit DeadCodeFinder(Model& model)
      : model_(model),
        terms_(model.terms),
        rewriter_(model.signature, model.theory, model.terms),
        usage_(model.terms.size()) {}

  void run() {
    std::vector<ProcessId> roots;
    for (const Query& query : model_.queries) roots.insert(roots.end(), {query.left.body, query.right.body});
    const std::vector<ProcessId> processes = processesUnder(model_, roots);
    recordUsage(processes);
    // A line of a macro is reported only if it is dead in every expansion.
    std::map<std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>, std::pair<ProcessId, Slip>> places;
    for (const ProcessId id : processes) {
      const Process& process = model_[id];
      if (process.span.line == 0 || (process.kind != ProcessKind::Let && process.channel == Term::None))
        continue;
      const Slip slip = slipOf(process);
      const auto& [file, line, column, length] = process.span;
      Slip& known = places.try_emplace({file, line, column}, id, slip).first->second.second;
      if (known != slip) known = Slip::None;
    }
    for (const auto& [place, finding] : places) {
      if (finding.second != Slip::None) report(model_[finding.first], finding.second);
    }
  }

 private:
  Usage& usage(Term term) { return usage_[static_cast<std::size_t>(term)]; }

  void recordUsage(const std::vector<ProcessId>& processes) {
    Terms messages;
    for (const ProcessId id : processes) {
      const Process& process = model_[id];
      for (const Term variable : process.binds) {
        (process.kind == ProcessKind::New ? usage(variable).restricted : usage(variable).otherwiseBound) =
            true;
      }
      messages.insert(messages.end(), {process.value, process.pattern, process.expected});
      if (process.channel == Term::None) continue;
      Usage& channel = usage(process.channel);
      (process.kind == ProcessKind::Input ? channel.receivedOn : channel.sentOn) = true;
      const TermSpan parts = terms_.arguments(process.channel);
      messages.insert(messages.end(), parts.begin(), parts.end());
    }
    for (const Query& query : model_.queries) {
      for (const ExtendedProcess* side : {&query.left, &query.right}) {
        for (const Term name : side->names) usage(name).restricted = true;
        messages.insert(messages.end(), side->frame.begin(), side->frame.end());
      }
    }
    // Rules number their variables on their own, so only their constants count.
    Terms sides;
    for (const auto* rules : {&model_.destructorRules, &model_.equations}) {
      for (const Rule& rule : *rules) sides.insert(sides.end(), {rule.left, rule.right});
    }
    for (const Term part : subtermsOf(terms_, sides)) usage(part).inMessage = terms_.isApply(part);
    std::erase(messages, Term::None);
    for (const Term part : subtermsOf(terms_, messages)) usage(part).inMessage = true;
  }

  bool spend() { return steps_ > 0 && steps_-- > 0; }
  bool isName(Term term) { return usage(term).restricted && !usage(term).otherwiseBound; }
  bool isDestructor(Term term) const {
    return terms_.isApply(term) && model_.signature[terms_.symbol(term)].kind == SymbolKind::Destructor;
  }
  // Whether every value of the term has the term's own root.
  bool isRigid(Term term) {
    if (!terms_.isApply(term)) return isName(term);
    return !isDestructor(term) && rewriter_.isFree(terms_.symbol(term));
  }

  // Whether no value of `term` matches `pattern`, which is a process's term or part of a rule's left side.
  bool clash(Term term, Term pattern, bool inRule) {
    if (!spend() || (inRule && !terms_.isApply(pattern)) || !isRigid(term) || !isRigid(pattern)) return false;
    if (!terms_.isApply(term) || !terms_.isApply(pattern)) return term != pattern;
    return terms_.symbol(term) != terms_.symbol(pattern) || argumentsClash(term, pattern, inRule);
  }

  bool argumentsClash(Term term, Term pattern, bool inRule) {
    const TermSpan arguments = terms_.arguments(term);
    for (std::size_t i = 0; i < arguments.size() && steps_ > 0; ++i) {
      if (clash(arguments[i], terms_.arguments(pattern)[i], inRule)) return true;
    }
    return false;
  }

  bool alwaysFails(Term term) {
    if (term == Term::None || !spend()) return false;
    const auto cannotApply = [&](const Rule& rule) { return argumentsClash(term, rule.left, true); };
    if (isDestructor(term) && std::ranges::all_of(rewriter_.rulesOf(terms_.symbol(term)), cannotApply))
      return true;
    for (const Term argument : terms_.arguments(term)) {
      if (steps_ == 0) break;
      if (alwaysFails(argument)) return true;
    }
    return false;
  }

  bool hasNoPartner(Term channel) {
    const bool isPrivate = terms_.isApply(channel) ? terms_.arguments(channel).empty() && isRigid(channel) &&
                                                         !model_.signature[terms_.symbol(channel)].isPublic
                                                   : isName(channel);
    const Usage& used = usage(channel);
    return isPrivate && !used.inMessage && used.sentOn != used.receivedOn;
  }

  Slip slipOf(const Process& process) {
    steps_ = stepsPerProcess;
    if (process.kind != ProcessKind::Let && hasNoPartner(process.channel)) return Slip::NoPartner;
    if (!model_.theory.whyNotCanonical.empty()) return Slip::None;
    if (process.kind == ProcessKind::Let && clash(process.value, process.pattern, false))
      return Slip::Mismatch;
    return std::ranges::any_of(termsOf(process), [&](Term term) { return alwaysFails(term); }) ? Slip::Failure
                                                                                               : Slip::None;
  }

  std::string show(Term term) const {
    const LeafNamer namer = [&](Term leaf) { return model_.variableNames[terms_.index(leaf)]; };
    return quote(printTerm(model_.signature, terms_, term, namer, 80));
  }

  void report(const Process& process, Slip slip) {
    const bool isInput = process.kind == ProcessKind::Input;
    std::string message = process.kind == ProcessKind::Let ? "this test can never pass"
                          : isInput                        ? "this input can never happen"
                                                           : "this output can never happen";
    std::string hint = "a destructor in it has no rule for its arguments";
    if (slip == Slip::Mismatch) hint = show(process.value) + " never matches " + show(process.pattern);
    if (slip == Slip::NoPartner) {
      hint = show(process.channel) + " stays private, and nothing " + (isInput ? "sends" : "receives") +
             " on it";
    }
    warn(model_, process.span, std::move(message), std::move(hint));
  }

  Model& model_;
  const TermStore& terms_;
  Rewriter rewriter_;
  std::vector<Usage> usage_;  // By term.
  std::size_t steps_ = 0;
};

}  // namespace

void warn(Model& model, SourceSpan span, std::string message, std::string hint) {
  if (model.remarks.size() >= mostRemarks) return;
  model.remarks.push_back(
      diagnose(model.sources, span, std::move(message), std::move(hint), Diagnostic::Severity::Warning));
}

void warnOfUnused(Model& model, std::string_view name, SourceSpan declaration) {
  warn(model, declaration, quote(name) + " is declared but never used");
}

void warnOfUnmentioned(Model& model) {
  std::unordered_map<std::string_view, std::vector<std::uint32_t>> lines;  // Of the first two mentions.
  for (const SymbolInfo& info : model.signature.symbols) lines[info.name] = {};
  for (Scanner scanner(model.sources.front(), 0, {}); !scanner.atEnd();) {
    const std::string_view word = scanner.takeIdentifier();
    if (word.empty()) {
      scanner.take(1);
    } else if (const auto known = lines.find(word); known != lines.end() && known->second.size() < 2) {
      known->second.push_back(scanner.here().line);
    }
  }
  for (const SymbolInfo& info : model.signature.symbols) {
    if (info.span.file == 0 && lines[info.name] == std::vector{info.span.line} && !servesAttacker(info)) {
      warnOfUnused(model, info.name, info.span);
    }
  }
}

void warnOfDeadCode(Model& model) { DeadCodeFinder(model).run(); }

}  // namespace pibisim
