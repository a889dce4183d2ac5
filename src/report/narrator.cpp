#include "report/narrator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "support/text.hpp"
#include "trusted/shape.hpp"

namespace pibisim {
namespace {

constexpr std::size_t longestSideName = 16;
constexpr std::size_t mostHeldNames = 4;
constexpr std::size_t mostSilentSteps = 3;
constexpr std::size_t mostFailures = 3;
constexpr std::size_t longestBrief = 64;
constexpr std::uint32_t deepestBrief = 5;

// The term down to `depth`, with a variable in place of each application below.
Term pruned(TermStore& terms, Term term, std::uint32_t depth,
            std::map<std::pair<Term, std::uint32_t>, Term>& done) {
  if (terms.arguments(term).empty()) return term;
  if (depth == 0) return terms.variable(0);
  Term& result = done[{term, depth}];
  if (result != Term::None) return result;
  Terms arguments;
  for (const Term argument : terms.arguments(term))
    arguments.push_back(pruned(terms, argument, depth - 1, done));
  return result = terms.apply(terms.symbol(term), arguments);
}

}  // namespace

std::array<std::string, 2> sideNames(const Query& query) {
  const auto fit = [](const std::string& title) {
    const auto inName = [](unsigned char letter) {
      return std::isalnum(letter) != 0 || letter == '_' || letter == '\'';
    };
    return !title.empty() && title != "0" && title.size() <= longestSideName &&
           std::ranges::all_of(title, inName);
  };
  if (fit(query.leftTitle) && fit(query.rightTitle) && query.leftTitle != query.rightTitle) {
    return {query.leftTitle, query.rightTitle};
  }
  return {"Left", "Right"};
}

std::string Narrator::name(Side side, Term restricted) {
  Names& names = names_[indexOf(side)];
  const auto [entry, isNew] = names.given.try_emplace(restricted);
  if (!isNew) return entry->second;
  const Model& model = interpreter_.model();
  const Term variable = interpreter_.evaluator().originOf(restricted).variable;
  const std::string& text = model.variableNames[model.terms.index(variable)];
  const bool shadows = std::ranges::count(model.signature.symbols, text, &SymbolInfo::name) > 0;
  const std::size_t number = ++names.bearers[text] + (shadows ? 1 : 0);
  return entry->second = number == 1 ? text : fmt::format("{}[{}]", text, number);
}

std::string Narrator::message(Side side, Term value) {
  const TermStore& terms = interpreter_.evaluator().terms();
  return naming_.print(terms, value, [&](Term leaf) {
    if (terms.kind(leaf) == TermKind::Variable) return std::string("...");
    return terms.kind(leaf) == TermKind::Name ? name(side, leaf) : std::string();
  });
}

std::string Narrator::brief(Side side, Term value) {
  std::string text = message(side, value);
  std::map<std::pair<Term, std::uint32_t>, Term> done;
  for (std::uint32_t depth = deepestBrief; depth > 0 && text.size() > longestBrief; --depth) {
    text = message(side, pruned(interpreter_.evaluator().terms(), value, depth, done));
  }
  return text;
}

std::string Narrator::place(ProcessId node) const {
  const Model& model = interpreter_.model();
  const SourceSpan span = model[node].span;
  if (span.line == 0) return "the query";
  if (span.file == 0) return fmt::format("line {}", span.line);
  const std::string& path = model.sources[span.file].path;
  return fmt::format("line {} of {}", span.line, path.substr(path.rfind('/') + 1));
}

// Threads that wait on one line are told apart by the column, or else by the names that they hold.
std::string Narrator::thread(Side side, Interpreter::ThreadId id, Interpreter::StateId state) {
  const Model& model = interpreter_.model();
  const Interpreter::Thread& self = interpreter_[id];
  const SourceSpan span = model[self.node].span;
  bool sameLine = false;
  bool sameColumn = false;
  for (const Interpreter::ThreadId other : interpreter_[state].threads) {
    const Process& node = model[interpreter_[other].node];
    if (other == id || node.kind != model[self.node].kind) continue;
    if (node.span.file != span.file || node.span.line != span.line) continue;
    (node.span.column == span.column ? sameColumn : sameLine) = true;
  }
  std::string text = place(self.node);
  if (sameLine) text += fmt::format(", column {}", span.column);
  std::vector<std::string> held;
  for (const Term value : sameColumn ? self.values : Terms()) {
    const bool isName = interpreter_.evaluator().terms().kind(value) == TermKind::Name;
    if (isName && held.size() < mostHeldNames) held.push_back(name(side, value));
  }
  return held.empty() ? text : fmt::format("{} (holding {})", text, joined(held, ", "));
}

std::string Narrator::silentStep(Side side, const Interpreter::Step& step) {
  const Process& node = interpreter_.model()[step.actor];
  const std::string where = place(step.actor);
  switch (node.kind) {
    case ProcessKind::Choice:
      return fmt::format("the choice at {} takes branch {}", where,
                         std::ranges::find(node.next, step.branch) - node.next.begin() + 1);
    case ProcessKind::Insert:
      return fmt::format("{} inserts {}", where, brief(side, step.message));
    case ProcessKind::Get:
      return fmt::format("{} finds {}", where,
                         step.message == Term::None ? "no row" : brief(side, step.message));
    default:
      return fmt::format("{} passes {} to {} on {}", where, brief(side, step.message), place(step.receiver),
                         message(side, step.channel));
  }
}

std::string Narrator::describe(Side side, const Hop& hop) {
  const Interpreter::Step& step = hop.step;
  std::string text;
  if (hop.action == Action::Input) {
    text = thread(side, step.thread, hop.source) + " takes it";
  } else if (hop.action == Action::Output) {
    text = fmt::format("{} sends {}", place(step.actor), brief(side, step.message));
  } else if (hop.action == Action::Phase) {
    text = fmt::format("phase {} starts", interpreter_[step.target].phase);
  } else {
    text = silentStep(side, step);
  }
  std::set<std::string> failures;
  for (const ProcessId failed : step.failures) {
    const bool isTest = interpreter_.model()[failed].kind == ProcessKind::Let;
    const std::string failure = fmt::format("{} at {} fails", isTest ? "a test" : "a term", place(failed));
    if (failures.size() < mostFailures && failures.insert(failure).second) text += ", and " + failure;
  }
  return text;
}

std::string Narrator::describe(Side side, const WeakStep& way) {
  if (way.hops.empty()) return "stays as it is";
  std::vector<std::string> clauses;
  for (auto hop = way.hops.begin(); hop != way.hops.end();) {
    const auto seen =
        std::find_if(hop, way.hops.end(), [](const Hop& next) { return next.action != Action::Silent; });
    if (static_cast<std::size_t>(seen - hop) > mostSilentSteps) {
      clauses.push_back(fmt::format("{} silent steps", seen - hop));
      hop = seen;
    } else {
      clauses.push_back(describe(side, *hop++));
    }
  }
  return joined(clauses, "; then ");
}

std::string Narrator::describe(Side side, Interpreter::ThreadId id, Interpreter::StateId state) {
  const Interpreter::Thread& self = interpreter_[id];
  const Process& node = interpreter_.model()[self.node];
  const std::string who = thread(side, id, state);
  switch (node.kind) {
    case ProcessKind::Input:
      return fmt::format("{} waits for a message on {}", who, message(side, self.channel));
    case ProcessKind::Output:
      return fmt::format("{} offers {} on {}", who, message(side, self.message), message(side, self.channel));
    case ProcessKind::Phase:
      return fmt::format("{} waits for phase {}", who, node.number);
    case ProcessKind::Choice:
      return who + " has a choice to make";
    default:
      return who + " is about to use a table";
  }
}

std::string Narrator::outcome(Side side, Interpreter::StateId state, const Formula& test) {
  Terms values = recipesOf(test);
  for (Term& value : values) value = interpreter_.evaluator().valueOfRecipe(value, interpreter_[state].frame);
  if (values.size() == 1)
    return values[0] == Term::None ? "it fails" : "it gives " + message(side, values[0]);
  if (values[0] == Term::None) return values[1] == Term::None ? "both terms fail" : "the first term fails";
  if (values[1] == Term::None) return "the second term fails";
  if (values[0] == values[1]) return "both are " + message(side, values[0]);
  const std::string first = message(side, values[0]);
  return fmt::format("{} is not {}", first, message(side, values[1]));
}

std::vector<SourceSpan> Narrator::places(const WeakStep& way) const {
  std::vector<SourceSpan> spans;
  for (const Hop& hop : way.hops) {
    std::vector<ProcessId> nodes{hop.step.actor, hop.step.receiver};
    nodes.insert(nodes.end(), hop.step.failures.begin(), hop.step.failures.end());
    for (const ProcessId node : nodes) {
      if (interpreter_.model()[node].span.line != 0) spans.push_back(interpreter_.model()[node].span);
    }
  }
  return spans;
}

}  // namespace pibisim
