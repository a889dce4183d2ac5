// The labelled semantics (Section 4.3) on concrete messages, read straight off the model's processes.
//
// Tests, restrictions, parallel composition and replication run at once, so every thread of a state
// waits at a prefix. A state is a sorted multiset of threads, a thread keeps only the variables that it
// still needs, and the k-th run of a binder always makes the same name: interleavings meet.
#pragma once

#include <unordered_map>

#include "calculus/label.hpp"
#include "trusted/channel_deduction.hpp"
#include "trusted/concrete_evaluator.hpp"
#include "trusted/process_summary.hpp"

namespace pibisim {

class Interpreter {
 public:
  struct Thread {
    ProcessId node = ProcessId::Nil;
    Terms values;               // Of the node's free variables.
    Term channel = Term::None;  // Of an input or an output.
    Term message = Term::None;  // Of an output; the row of an insertion.
    bool operator==(const Thread&) const = default;
  };
  enum class ThreadId : std::uint32_t {};

  struct State {
    Terms frame;
    std::vector<ThreadId> threads;
    Terms rows;     // Of all tables, sorted.
    Terms binders;  // Sorted: the variable of each name made so far.
    std::uint32_t phase = 0;
    // If messages with different normal forms could be equal, there might be further threads with the
    // abilities `missed`; and if `guessed`, some of the threads that are here might not be.
    Abilities missed;
    bool guessed = false;
    bool operator==(const State&) const = default;
  };
  enum class StateId : std::uint32_t {};

  struct Step {
    StateId target{};
    ThreadId thread{};                    // Of an exchange with the attacker.
    ProcessId actor = ProcessId::Nil;     // The prefix taken; of a communication, the output.
    ProcessId receiver = ProcessId::Nil;  // The input of a communication.
    ProcessId branch = ProcessId::Nil;    // Where a choice or a look-up goes on.
    Term channel = Term::None;
    Term message = Term::None;
    std::vector<ProcessId> failures{};  // The tests and terms that failed as the threads ran on.
  };
  struct Steps {
    std::vector<Step> all;
    bool exhaustive = true;  // No disequality ruled a step out.
  };

  Interpreter(const Model& model, Semantics semantics, TermStore terms, const Budget& budget);

  // Throws InputError if an entry of the frame fails. Leaves process.names bound in the evaluator.
  StateId start(const ExtendedProcess& process, SourceSpan where);
  // The single steps with this label. Identical or symmetric threads give one step between them.
  Steps steps(StateId from, const Label& label);
  // False if the text of the threads, in all their branches, has no such action.
  bool mightEver(StateId from, Action action);

  const State& operator[](StateId id) const { return *states_[static_cast<std::size_t>(id)]; }
  const Thread& operator[](ThreadId id) const { return *threads_[static_cast<std::size_t>(id)]; }
  std::size_t stateCount() const { return states_.size(); }
  const Model& model() const { return model_; }
  ConcreteEvaluator& evaluator() { return evaluator_; }
  Deduction& deduction() { return deduction_; }

 private:
  struct Hash {
    std::size_t operator()(const Thread& thread) const;
    std::size_t operator()(const State& state) const;
  };
  // A step in the making.
  struct Draft {
    State state;
    Step step;
  };

  void run(ProcessId id, Draft& draft);
  void park(ProcessId id, Draft& draft);
  void fail(ProcessId id, Draft& draft);
  void makeName(Term variable, State& state);
  const Process& resume(ThreadId id, Draft& draft);
  Step finish(Draft draft);

  void addExchanges(const State& state, const Label& label, Steps& steps);
  void addCommunications(const State& state, const Label& label, Steps& steps);
  void addLocalSteps(const State& state, Steps& steps);
  void addLookUps(const State& state, ThreadId id, Steps& steps);
  Step startPhase(const State& state, std::uint32_t phase);

  const Model& model_;
  Semantics semantics_;
  const Budget& budget_;
  ConcreteEvaluator evaluator_;
  Deduction deduction_;
  ProcessSummaries summaries_;
  std::unordered_map<Thread, ThreadId, Hash> threadIds_;
  std::vector<const Thread*> threads_;
  std::unordered_map<State, StateId, Hash> stateIds_;
  std::vector<const State*> states_;
};

}  // namespace pibisim
