#include "trusted/symmetry.hpp"

#include <algorithm>

#include "calculus/walk.hpp"

namespace pibisim {

std::vector<Symmetries::ThreadId> Symmetries::waitingAt(ProcessKind kind, std::optional<ThreadId> partner) {
  std::vector<ThreadId> found;
  for (const ThreadId id : state_.threads) {
    const ProcessId node = interpreter_[id].node;
    if (interpreter_.model()[node].kind != kind) continue;
    const auto standsIn = [&](ThreadId other) {
      return other == id || (interpreter_[other].node == node && symmetric(other, id, partner));
    };
    if (std::none_of(found.rbegin(), found.rend(), standsIn)) found.push_back(id);
  }
  return found;
}

void Symmetries::index() {
  const TermStore& terms = rewriter_.terms();
  for (const Terms* messages : {&state_.frame, &state_.rows}) {
    for (const Term part : subtermsOf(terms, *messages)) pinned_.insert(part);
  }
  for (const ThreadId id : state_.threads) {
    const Interpreter::Thread& thread = interpreter_[id];
    if (!threads_.try_emplace({thread.node, thread.values}, id).second) continue;
    for (const Term part : subtermsOf(terms, thread.values)) {
      if (terms.kind(part) == TermKind::Name) holders_[part].insert(id);
    }
  }
}

bool Symmetries::symmetric(ThreadId one, ThreadId other, std::optional<ThreadId> partner) {
  if (threads_.empty()) index();
  Swap swap;
  if (!align(one, other, swap)) return false;
  for (;;) {
    const std::set<ThreadId> touched = touchedBy(swap);
    const auto stray = std::ranges::find_if(touched, [&](ThreadId id) {
      const std::optional<ThreadId> twin = image(id, swap);
      return !twin || copies(*twin) != copies(id);
    });
    if (stray == touched.end())
      return image(one, swap) == other && (!partner || image(*partner, swap) == partner);
    // A thread that shares a name with the two may have further names, which must be swapped too.
    const auto widens = [&](ThreadId twin) {
      Swap wider = swap;
      if (!align(*stray, twin, wider) || wider.size() == swap.size()) return false;
      swap = std::move(wider);
      return true;
    };
    if (std::ranges::none_of(touched, widens)) return false;
  }
}

// Adds to the swap the names in which the two differ.
bool Symmetries::align(ThreadId one, ThreadId other, Swap& swap) const {
  std::set<std::pair<Term, Term>> aligned;
  return interpreter_[one].node == interpreter_[other].node &&
         std::ranges::equal(interpreter_[one].values, interpreter_[other].values,
                            [&](Term left, Term right) { return align(left, right, swap, aligned); });
}

bool Symmetries::align(Term one, Term other, Swap& swap, std::set<std::pair<Term, Term>>& aligned) const {
  const TermStore& terms = rewriter_.terms();
  if (one == other) return !swap.contains(one);
  if (pinned_.contains(one) || pinned_.contains(other)) return false;
  if (terms.kind(one) == TermKind::Name && terms.kind(other) == TermKind::Name) {
    return terms.sort(one, rewriter_.signature()) == terms.sort(other, rewriter_.signature()) &&
           swap.try_emplace(one, other).first->second == other &&
           swap.try_emplace(other, one).first->second == one;
  }
  if (!terms.isApply(one) || !terms.hasHead(other, terms.symbol(one))) return false;
  return !aligned.emplace(one, other).second ||
         std::ranges::equal(terms.arguments(one), terms.arguments(other),
                            [&](Term left, Term right) { return align(left, right, swap, aligned); });
}

std::set<Symmetries::ThreadId> Symmetries::touchedBy(const Swap& swap) const {
  std::set<ThreadId> touched;
  for (const auto& entry : swap) {
    const std::set<ThreadId>& holders = holders_.at(entry.first);
    touched.insert(holders.begin(), holders.end());
  }
  return touched;
}

// The thread of the state that the swap turns this one into.
std::optional<Symmetries::ThreadId> Symmetries::image(ThreadId id, const Swap& swap) const {
  const auto swapped = [&](Term name) {
    const auto found = swap.find(name);
    return found == swap.end() ? name : found->second;
  };
  Terms values = interpreter_[id].values;
  for (Term& value : values) {
    value = rewriter_.normalise(replaceLeaves(rewriter_.terms(), value, TermKind::Name, swapped));
  }
  const auto found = threads_.find({interpreter_[id].node, values});
  return found == threads_.end() ? std::nullopt : std::optional(found->second);
}

std::size_t Symmetries::copies(ThreadId id) const {
  const auto [first, last] = std::equal_range(state_.threads.begin(), state_.threads.end(), id);
  return static_cast<std::size_t>(last - first);
}

}  // namespace pibisim
