// A method is one way to decide a query: a plain function from a Task to a Finding.
//
// It need not know that other methods run. It only polls its budget in every long loop, with the effort that
// it has spent, and the schedule in check/ pauses it there and resumes it later.
#pragma once

#include "lts/unfolder.hpp"
#include "methods/options.hpp"

namespace pibisim {

// A query, as one worker of one method sees it.
struct Task {
  const Model& model;
  const Program& program;
  QueryKind kind;
  const CheckOptions& options;  // With a position table.
  SolverStats& solverStats;
  const Budget& budget;
  std::uint32_t worker = 0;  // From 0, among all that run this method on any rank.
  Counts counts{};
  bool hasAttack = false;  // All that is left to do is to build its witness.
  std::string covered{};   // What the method has shown so far, in case the time runs out.

  std::unique_ptr<Unfolder> makeUnfolder(bool presolve);
  std::unique_ptr<Unfolder> makeUnfolder() { return makeUnfolder(options.presolve); }
  std::uint32_t firstDepth() const;
};

struct Finding {
  enum class Status : std::uint8_t {
    Exhausted,  // The method can do no more.
    Paused,     // Its turn is over. Only the schedule reports this.
    Proved,
    Attack,  // Not yet replayed.
  };
  Status status = Status::Exhausted;
  std::string method{};  // For a verdict: the name that the result gives.
  std::optional<Witness> witness{};
};

// Throws Undecided to end the whole query.
using Method = Finding (*)(Task&);

inline Finding proved(std::string method) { return {Finding::Status::Proved, std::move(method)}; }
inline Finding attack(Witness witness, std::string method) {
  return {Finding::Status::Attack, std::move(method), std::move(witness)};
}

// An attack, if the initial frames are not statically equivalent.
std::optional<Finding> attackOnFrames(Unfolder& unfolder);

// One search with patterns of bounded depth and a bounded number of steps, past which it throws OutOfSteps.
// Where it reports a proof, `doubts` says what that leaves out.
using BoundedSearch = std::function<Finding(std::uint32_t depth, std::uint64_t steps, Doubts& doubts)>;
// Raises the depth until a search gives a verdict that is free of doubt, or until that looks hopeless.
Finding deepen(Task& task, const BoundedSearch& search);

}  // namespace pibisim
