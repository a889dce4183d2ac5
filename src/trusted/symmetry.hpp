// The copies of !^n new k; P differ only in their names, and trying each would cost n! states.
//
// Two threads are symmetric if swapping some restricted names turns one into the other and leaves the
// state as it is. Their steps then lead to states that differ by that swap, and no formula can tell those
// apart. The swap is guessed greedily, and checked in full.
#pragma once

#include <set>

#include "trusted/interpreter.hpp"

namespace pibisim {

class Symmetries {
 public:
  using ThreadId = Interpreter::ThreadId;

  Symmetries(const Interpreter& interpreter, Rewriter& rewriter, const Interpreter::State& state)
      : interpreter_(interpreter), rewriter_(rewriter), state_(state) {}

  // One of each class of the threads that wait at this kind of prefix, under the swaps that keep `partner`.
  std::vector<ThreadId> waitingAt(ProcessKind kind, std::optional<ThreadId> partner = std::nullopt);

 private:
  using Swap = std::map<Term, Term>;

  void index();
  bool symmetric(ThreadId one, ThreadId other, std::optional<ThreadId> partner);
  bool align(ThreadId one, ThreadId other, Swap& swap) const;
  bool align(Term one, Term other, Swap& swap, std::set<std::pair<Term, Term>>& aligned) const;
  std::set<ThreadId> touchedBy(const Swap& swap) const;
  std::optional<ThreadId> image(ThreadId id, const Swap& swap) const;
  std::size_t copies(ThreadId id) const;

  const Interpreter& interpreter_;
  Rewriter& rewriter_;
  const Interpreter::State& state_;
  std::set<Term> pinned_;  // The subterms of the frame and of the tables.
  std::map<Term, std::set<ThreadId>> holders_;
  std::map<std::pair<ProcessId, Terms>, ThreadId> threads_;
};

}  // namespace pibisim
