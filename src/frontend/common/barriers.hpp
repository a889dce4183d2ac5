// Barriers, as communications on private channels. At `sync n` a thread reports to a keeper, and waits for
// its answer. The keeper answers only when all the threads of barrier n have reported, and then turns to the
// next.
//
// Nothing can disable these silent steps, and they disable nothing, so the process is bisimilar to one in
// which the threads pass each barrier in a single step. That holds in every semantics.
#pragma once

#include <array>
#include <map>

#include "frontend/common/context.hpp"

namespace pibisim {

class Barriers {
 public:
  using Counts = std::map<std::uint32_t, std::size_t>;  // Of threads, by barrier.

  Barriers(ReadContext& context, Sort channelSort) : context_(context), channelSort_(channelSort) {}

  // The two prefixes that stand for `sync number`, without their continuations.
  std::array<Process, 2> steps(std::uint32_t number, SourceSpan span);
  // The most threads of the process that can reach each barrier. Throws InputError if barriers are out of
  // order.
  const Counts& countsIn(ProcessId id);
  // The process beside a keeper that waits for these counts. Throws InputError if it also has phases.
  ProcessId withKeeper(ProcessId body, const Counts& counts, SourceSpan span);

 private:
  struct Channels {
    Term report = Term::None;
    Term answer = Term::None;
  };

  Process send(Term channel, SourceSpan span) const;
  Process receive(Term channel, SourceSpan span) const;

  ReadContext& context_;
  Sort channelSort_;
  std::map<std::uint32_t, Channels> channels_;
  std::map<Term, std::uint32_t> numbers_;  // By the channel for reports.
  std::map<ProcessId, Counts> counts_;
};

}  // namespace pibisim
