// The labelled semantics (Section 4.3) of the generic instance of a state.
#pragma once

#include "lts/skeletons.hpp"
#include "lts/threads.hpp"

namespace pibisim {

class Transitions {
 public:
  // With `symmetry`, only the first of several threads moves if they differ just in names that occur
  // nowhere else: the others would lead to the same state, up to the order of threads and those names.
  Transitions(Environment& environment, const Program& program, Frames& frames, Skeletons& skeletons,
              bool symmetry)
      : env_(environment),
        program_(program),
        frames_(frames),
        skeletons_(skeletons),
        runner_(environment, program),
        symmetry_(symmetry) {}

  State initialState(Side side, Term* secret = nullptr) {
    return runner_.initialState(side, frames_, secret);
  }

  std::vector<Step> silentSteps(const State& state);
  std::vector<Step> visibleSteps(const State& state);
  // The steps with this visible label, and the value of its message.
  std::vector<Step> stepsFor(const State& state, const Label& label, Term& message);
  // The label of a step, but for an input's message.
  Label labelOf(const State& state, Step step);
  Sort inputSort(const State& state, Step step) const;

  // Nothing if the step is not possible. `message` is the value that an input receives.
  std::optional<State> take(const State& state, Step step, Term message, Conditions& conditions);
  // The conditions under which an instance of the state has other steps or other knowledge.
  void addConditionsOf(const State& state, Conditions& conditions);

  // What a thread sends, if one output is all that is left of it.
  struct Sending {
    Term channel = Term::None;
    Term message = Term::None;
  };
  std::optional<Sending> lastOutput(const Thread& thread) const;
  bool isDeterminate(const State& state) const;
  ThreadRunner::Failures failures() const { return runner_.failures(); }
  ProcessKind kindOf(const Thread& thread) const { return runner_.codeOf(thread).kind; }
  const ThreadRunner& runner() const { return runner_; }

 private:
  bool repeats(const State& state, std::size_t thread);
  bool isOwnName(const State& state, std::size_t thread, Term atom);
  bool isPublic(const State& state, const Thread& thread);
  // Whether the thread waits at an input or an output of this kind in which the attacker may take part.
  bool offers(const Thread& thread, ProcessKind kind) const {
    return kindOf(thread) == kind && !runner_.codeOf(thread).fromThreadsOnly;
  }
  bool accepts(const Thread& receiver, Term message) const;
  void addCommunications(const State& state, Action action, std::vector<Step>& steps);
  bool gets(const State& state, const Thread& thread, const Thread& row, Conditions& conditions);
  void receive(const Thread& thread, Term message, State& next, Conditions& conditions);
  bool takeSilent(const State& state, Step step, State& next, Conditions& conditions);

  Environment& env_;
  const Program& program_;
  Frames& frames_;
  Skeletons& skeletons_;
  ThreadRunner runner_;
  bool symmetry_;
};

}  // namespace pibisim
