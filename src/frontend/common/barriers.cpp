#include "frontend/common/barriers.hpp"

#include <algorithm>

#include "calculus/process_walk.hpp"

namespace pibisim {

Process Barriers::send(Term channel, SourceSpan span) const {
  return {.kind = ProcessKind::Output, .channel = channel, .value = channel, .span = span};
}

Process Barriers::receive(Term channel, SourceSpan span) const {
  return {.kind = ProcessKind::Input,
          .channel = channel,
          .binds = {context_.model().addVariable("signal")},
          .span = span};
}

std::array<Process, 2> Barriers::steps(std::uint32_t number, SourceSpan span) {
  if (number == 0) context_.fail(span, "barriers are numbered from 1");
  const auto declare = [&](const char* suffix) {
    SymbolInfo info;
    info.name = "barrier_" + std::to_string(number) + suffix;
    info.kind = SymbolKind::FreeName;
    info.isPublic = false;
    info.resultSort = channelSort_;
    return context_.model().terms.apply(context_.model().signature.add(std::move(info)));
  };
  Channels& channels = channels_[number];
  if (channels.report == Term::None) channels = {declare("_reached"), declare("_open")};
  numbers_[channels.report] = number;
  return {send(channels.report, span), receive(channels.answer, span)};
}

const Barriers::Counts& Barriers::countsIn(ProcessId id) {
  if (channels_.empty()) return counts_[ProcessId::Nil];
  if (const auto known = counts_.find(id); known != counts_.end()) return known->second;
  const Process& process = context_.model()[id];
  const std::size_t copies = process.kind == ProcessKind::Replicate ? process.number : 1;
  Counts counts;
  for (const ProcessId next : process.next) {
    for (const auto& [number, count] : countsIn(next)) {
      context_.charge(process.span);
      std::size_t& total = counts[number];
      total = process.kind == ProcessKind::Parallel ? total + count : std::max(total, count * copies);
      context_.checkNesting(total, process.span);
    }
  }
  if (const auto own = numbers_.find(process.channel); own != numbers_.end()) {
    if (!counts.empty() && counts.begin()->first <= own->second) {
      context_.fail(process.span, "barrier " + std::to_string(counts.begin()->first) + " follows this one",
                    "a thread must meet barriers in increasing order");
    }
    counts[own->second] = 1;
  }
  return counts_[id] = std::move(counts);
}

ProcessId Barriers::withKeeper(ProcessId body, const Counts& counts, SourceSpan span) {
  if (counts.empty()) return body;
  Model& model = context_.model();
  for (const ProcessId id : processesUnder(model, std::array{body})) {
    if (model[id].kind == ProcessKind::Phase)
      context_.fail(model[id].span, "a process cannot have both phases and barriers");
  }
  ProcessId keeper = ProcessId::Nil;
  std::size_t length = 0;
  for (auto entry = counts.rbegin(); entry != counts.rend(); ++entry) {
    const auto& [number, count] = *entry;
    for (std::size_t i = 0; i < 2 * count; ++i) {
      context_.checkNesting(++length, span);
      Process step =
          i < count ? send(channels_[number].answer, span) : receive(channels_[number].report, span);
      step.next = {keeper};
      keeper = model.add(std::move(step));
    }
  }
  return model.add({.kind = ProcessKind::Parallel, .next = {body, keeper}, .span = span});
}

}  // namespace pibisim
