#include "report/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/suggest.hpp"
#include "trusted/shape.hpp"
#include "witness/recipe_reader.hpp"

namespace pibisim {
namespace {

constexpr std::size_t mostListed = 40;
constexpr std::array<std::string_view, 13> commandWords{"in",    "out",  "tau",   "eavesdrop", "phase",
                                                        "test",  "show", "trace", "undo",      "left",
                                                        "right", "help", "quit"};

void expectEnd(Scanner& scanner) {
  scanner.skipBlanks();
  if (!scanner.atEnd()) scanner.fail(scanner.here(), "expected the end of the line");
}

std::uint32_t number(Scanner& scanner) {
  scanner.skipBlanks();
  const std::string_view digits = scanner.takeDigits();
  if (digits.empty()) scanner.fail(scanner.here(), "expected a number");
  return saturatedNumber(digits);
}

template <class Item, class Describe>
std::string section(const std::vector<Item>& items, const Describe& describe) {
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), mostListed); ++i)
    text += fmt::format("  {}\n", describe(i));
  return items.size() > mostListed ? fmt::format("{}  and {} more\n", text, items.size() - mostListed) : text;
}

}  // namespace

const std::string_view Simulation::help = R"(Commands, one on each line:
  out(C)         receive a message on the channel C
  in(C,M)        send the message M on C
  tau            take a silent step
  eavesdrop(C)   overhear two threads on C, in the eavesdrop semantics
  phase N        start a later phase
  STEP @N        take the N-th, where several steps have the same label
  test M = N     compare two recipes on the frame; test M shows the value of one
  show, trace    print the state, or the steps so far
  undo           take the last step back
  left, right    start again on that side of the query
  help, quit
C, M and N are recipes: terms over the public symbols, the frame's variables and fresh names such as #n.
)";

Simulation::Simulation(const Model& model, const Query& query, Semantics semantics, Side side,
                       const Budget& budget)
    : query_(query),
      semantics_(semantics),
      interpreter_(model, semantics, model.terms, budget),
      naming_(model, query),
      narrator_(interpreter_, naming_) {
  restart(side);
}

void Simulation::restart(Side side) {
  if (side == Side::Right && query_.kind == QueryKind::Deducible) {
    throw InputError("a deducibility query has no right side");
  }
  const auto start = interpreter_.start(side == Side::Left ? query_.left : query_.right, query_.span);
  side_ = side;
  history_.clear();
  history_.push_back({start, DetailedLabels(interpreter_.evaluator(), naming_), ""});
}

std::string Simulation::state() {
  const Interpreter::StateId id = history_.back().state;
  const Interpreter::State& now = interpreter_[id];
  std::string text = now.frame.empty() ? "frame: empty\n" : "frame:\n";
  for (std::size_t i = 0; i < now.frame.size(); ++i) {
    text += fmt::format("  {} = {}\n", naming_.handle(i), narrator_.message(side_, now.frame[i]));
  }
  if (!now.rows.empty()) {
    text +=
        "tables:\n" + section(now.rows, [&](std::size_t i) { return narrator_.message(side_, now.rows[i]); });
  }
  text += now.threads.empty() ? "threads: none\n" : "threads:\n";
  text += section(now.threads, [&](std::size_t i) { return narrator_.describe(side_, now.threads[i], id); });
  try {
    const std::vector<Interpreter::Step> silent = interpreter_.steps(id, Label{}).all;
    return silent.empty() ? text : text + "silent steps:\n" + listed(Action::Silent, silent);
  } catch (const OutOfBudget&) {
    throw;
  } catch (const Undecided& why) {
    return fmt::format("{}silent steps: unknown, as {}\n", text, why.what());
  }
}

std::string Simulation::listed(Action action, const std::vector<Interpreter::Step>& steps) {
  return section(steps, [&](std::size_t i) {
    return fmt::format("@{} {}", i + 1,
                       narrator_.describe(side_, Hop{history_.back().state, action, steps[i]}));
  });
}

std::string Simulation::execute(const SourceFile& line) {
  Scanner scanner(line, 0, {.slashes = true});
  scanner.skipBlanks();
  if (scanner.atEnd()) return {};
  const SourceSpan start = scanner.here();
  const std::string_view word = scanner.takeIdentifier();
  const SourceSpan command = scanner.since(start);
  if (const auto* action = std::ranges::find(actionWords, word); action != actionWords.end()) {
    return step(line, scanner, command, static_cast<Action>(action - actionWords.begin()));
  }
  if (word == "test") return test(scanner);
  if (std::ranges::count(commandWords, word) == 0) {
    const std::string hint = didYouMean(word, commandWords);
    scanner.fail(command, word.empty() ? "expected a command" : quote(word) + " is no command",
                 hint.empty() ? "'help' lists the commands" : hint);
  }
  expectEnd(scanner);
  if (word == "help") return std::string(help);
  if (word == "trace") return trace();
  if (word == "quit") {
    finished_ = true;
    return {};
  }
  if (word == "undo") {
    if (history_.size() == 1) scanner.fail(command, "there is no step to take back");
    history_.pop_back();
  } else if (word != "show") {
    restart(word == "left" ? Side::Left : Side::Right);
  }
  return state();
}

Term Simulation::recipe(Scanner& scanner) {
  return readTypedRecipe(scanner, interpreter_.evaluator(), naming_, frame(),
                         [&](std::string_view name) { return history_.back().labels.recipeOf(name); });
}

Label Simulation::label(Scanner& scanner, Action action) {
  Label label{.action = action};
  if (action == Action::Phase) label.phase = number(scanner);
  if (action == Action::Phase || action == Action::Silent) return label;
  expect(scanner, "(");
  label.channel = recipe(scanner);
  if (action == Action::Input) {
    expect(scanner, ",");
    label.message = recipe(scanner);
  }
  scanner.skipBlanks();
  // As a formula prints it, an output also names the variable that it binds.
  if (extendsFrame(action) && scanner.accept(",")) expect(scanner, naming_.handle(frame().size()));
  expect(scanner, ")");
  return label;
}

std::string Simulation::step(const SourceFile& line, Scanner& scanner, SourceSpan command, Action action) {
  const Label taken = label(scanner, action);
  scanner.skipBlanks();
  const SourceSpan at = scanner.here();
  const std::optional<std::uint32_t> chosen =
      scanner.accept("@") ? std::optional(number(scanner)) : std::nullopt;
  expectEnd(scanner);

  const Interpreter::StateId source = history_.back().state;
  const std::vector<Interpreter::Step> steps = interpreter_.steps(source, taken).all;
  if (steps.empty()) throw StepRefused(diagnose({line}, command, whyNoStep(taken)));
  if (chosen ? *chosen < 1 || *chosen > steps.size() : steps.size() > 1) {
    std::string choices = listed(action, steps);
    choices.pop_back();
    scanner.fail(chosen ? at : command, chosen ? "no step has this number" : "several steps have this label",
                 "end the command with one of\n" + choices);
  }
  const Interpreter::Step& next = steps[chosen.value_or(1) - 1];
  Moment moment{next.target, history_.back().labels, ""};
  moment.label = moment.labels.advance(taken, {interpreter_[next.target].frame});
  const std::string told = fmt::format("{}. {}\n  {}\n", history_.size(), moment.label,
                                       narrator_.describe(side_, Hop{source, action, next}));
  history_.push_back(std::move(moment));
  return told + state();
}

std::string Simulation::whyNoStep(const Label& label) {
  if (label.action == Action::Silent) return "there is no silent step";
  if (label.action == Action::Phase) {
    return fmt::format("this is phase {}, and only a later one can start",
                       interpreter_[history_.back().state].phase);
  }
  if (label.action == Action::Eavesdrop && semantics_ != Semantics::Eavesdrop) {
    return fmt::format("the attacker does not eavesdrop in the {} semantics", toString(semantics_));
  }
  const Term channel = valueOf(label.channel);
  if (channel == Term::None) return "the recipe for the channel fails";
  const std::string name = narrator_.message(side_, channel);
  if (label.action == Action::Output) return "no thread offers a message on " + name;
  if (label.action == Action::Eavesdrop) return "no two threads can communicate on " + name;
  if (valueOf(label.message) == Term::None) return "the recipe for the message fails";
  return fmt::format("no thread waits for a message{} on {}",
                     interpreter_.model().signature.sorted() ? " of this sort" : "", name);
}

std::string Simulation::test(Scanner& scanner) {
  Formula formula{.kind = FormulaKind::Succeeds, .left = recipe(scanner)};
  scanner.skipBlanks();
  if (scanner.accept("=")) {
    formula.kind = FormulaKind::Equal;
    formula.right = recipe(scanner);
  }
  expectEnd(scanner);
  const std::string outcome = narrator_.outcome(side_, history_.back().state, formula);
  if (formula.kind == FormulaKind::Succeeds) return outcome + "\n";
  const Term value = valueOf(formula.left);
  const bool holds = value != Term::None && value == valueOf(formula.right);
  return fmt::format("{}: {}\n", holds, outcome);
}

std::string Simulation::trace() const {
  std::string text = history_.size() == 1 ? "no steps yet\n" : "";
  for (std::size_t i = 1; i < history_.size(); ++i) text += fmt::format("{}. {}\n", i, history_[i].label);
  return text;
}

}  // namespace pibisim
