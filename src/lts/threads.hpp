// Runs a thread up to its next action. Restriction, parallel composition, replication and tests are
// deterministic and invisible, and nothing can disable them, so a state is bisimilar to the one that they
// lead to, and they are not steps of the LTS.
#pragma once

#include "lts/generic_evaluator.hpp"
#include "lts/program.hpp"
#include "lts/state.hpp"

namespace pibisim {

class ThreadRunner {
 public:
  ThreadRunner(Environment& environment, const Program& program)
      : env_(environment), program_(program), evaluator_(environment) {}

  // Also sets `secret`, if given, to the value of the query's secret.
  State initialState(Side side, Frames& frames, Term* secret = nullptr);

  // Gives the evaluator the thread's variables.
  GenericEvaluator& load(const Thread& thread, FrameId frame, Conditions& conditions);
  // Runs branch `branch` of the loaded thread, and adds the threads that result to `state`.
  void resume(const Thread& thread, std::size_t branch, State& state);
  void addRow(Term row, State& state);

  const Process& codeOf(const Thread& thread) const { return env_.model[thread.code]; }
  Term channelOf(const Thread& thread) const { return env_.terms.arguments(thread.closure)[0]; }
  Term messageOf(const Thread& thread) const { return env_.terms.arguments(thread.closure)[1]; }
  Term rowOf(const Thread& thread) const { return env_.terms.arguments(thread.closure)[0]; }
  Term binderOf(Term name) const { return binders_[env_.terms.index(name) - 1]; }  // A variable.
  GenericEvaluator& evaluator() { return evaluator_; }

  // The tests that have failed so far, and those of them that ended their thread.
  struct Failures {
    std::uint64_t all = 0;
    std::uint64_t fatal = 0;
  };
  Failures failures() const { return failures_; }

 private:
  void run(Thread thread, State& state);
  void wait(Thread thread, std::initializer_list<Term> operands, State& state);

  Term freshName(std::uint32_t path, Term variable);

  Environment& env_;
  const Program& program_;
  GenericEvaluator evaluator_;
  FlatMap<std::uint64_t, std::uint32_t> paths_;
  FlatMap<std::uint64_t, std::uint32_t> names_;
  Terms binders_;
  std::uint32_t spawned_ = 0;
  Failures failures_;
};

}  // namespace pibisim
