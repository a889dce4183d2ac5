#include "frontend/proverif/flow.hpp"

#include <algorithm>

#include "calculus/process_walk.hpp"
#include "support/input_limits.hpp"

namespace pibisim::proverif {
namespace {

void moveExits(Exits& from, Exits& to) {
  if (from.size() > to.size()) from.swap(to);
  to.insert(to.end(), from.begin(), from.end());
  from.clear();
}

}  // namespace

Flow::Flow(Context& context)
    : context_(context), steps_{Process{.next = {ProcessId::Nil}}}, depths_{0}, open_{Exit{}} {}

std::vector<Exits> Flow::fork(Process step, std::size_t count) {
  std::vector<Exits> branches(count);
  if (open_.empty()) return branches;
  const auto index = static_cast<std::uint32_t>(steps_.size());
  std::size_t depth = 0;
  for (const Exit exit : open_) {
    steps_[exit.step].next[exit.branch] = static_cast<ProcessId>(index);
    depth = std::max(depth, depths_[exit.step] + 1);
  }
  open_.clear();
  context_.charge(step.span, 1 + step.binds.size());
  context_.checkNesting(depth, step.span);
  context_.limit(step.span, index, input_limits::unfoldedSize, "prefixes and operators");
  step.next.assign(count, ProcessId::Nil);
  steps_.push_back(std::move(step));
  depths_.push_back(depth);
  for (std::uint32_t i = 0; i < count; ++i) branches[i] = {{index, i}};
  return branches;
}

void Flow::add(Process step) { resume(fork(std::move(step), 1)[0]); }

void Flow::add(Process step, Exits& otherwise) {
  std::vector<Exits> branches = fork(std::move(step), 2);
  resume(branches[0]);
  moveExits(branches[1], otherwise);
}

void Flow::jump(Exits& target) { moveExits(open_, target); }

void Flow::resume(Exits& exits) { moveExits(exits, open_); }

Terms Flow::termsFrom(std::size_t start) const {
  Terms terms;
  for (std::size_t i = start; i < steps_.size(); ++i) {
    std::ranges::copy(termsOf(steps_[i]), std::back_inserter(terms));
  }
  std::erase(terms, Term::None);
  return terms;
}

ProcessId Flow::finish() {
  std::vector<ProcessId> placed(steps_.size(), ProcessId::Nil);
  for (std::size_t i = steps_.size() - 1; i > 0; --i) {
    for (ProcessId& next : steps_[i].next) next = placed[static_cast<std::size_t>(next)];
    placed[i] = context_.model().add(std::move(steps_[i]));
  }
  return placed[static_cast<std::size_t>(steps_[0].next[0])];
}

}  // namespace pibisim::proverif
