// A walk through the labelled semantics of one side of a query, driven by typed commands.
#pragma once

#include "frontend/common/scanner.hpp"
#include "report/narrator.hpp"
#include "witness/detailed_labels.hpp"

namespace pibisim {

// The command is well formed, but the process cannot do the step.
class StepRefused : public InputError {
 public:
  using InputError::InputError;
};

class Simulation {
 public:
  static const std::string_view help;

  Simulation(const Model& model, const Query& query, Semantics semantics, Side side, const Budget& budget);

  // The frame, the threads and the silent steps.
  std::string state();
  // Runs the command on one line, and gives its output. After an InputError, whose place is on line 1
  // of `line`, the state is as before.
  std::string execute(const SourceFile& line);
  bool finished() const { return finished_; }

 private:
  struct Moment {
    Interpreter::StateId state;
    DetailedLabels labels;
    std::string label;  // Of the step that led here.
  };

  void restart(Side side);
  Term recipe(Scanner& scanner);
  Label label(Scanner& scanner, Action action);
  std::string step(const SourceFile& line, Scanner& scanner, SourceSpan command, Action action);
  std::string whyNoStep(const Label& label);
  std::string listed(Action action, const std::vector<Interpreter::Step>& steps);
  std::string test(Scanner& scanner);
  std::string trace() const;
  const Terms& frame() const { return interpreter_[history_.back().state].frame; }
  Term valueOf(Term recipe) { return interpreter_.evaluator().valueOfRecipe(recipe, frame()); }

  const Query& query_;
  Semantics semantics_;
  Side side_ = Side::Left;
  Interpreter interpreter_;
  Naming naming_;
  Narrator narrator_;
  std::vector<Moment> history_;
  bool finished_ = false;
};

}  // namespace pibisim
