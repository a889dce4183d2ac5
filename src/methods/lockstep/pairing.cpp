#include "methods/lockstep/pairing.hpp"

#include <map>

#include "methods/lockstep/thread_text.hpp"

namespace pibisim::lockstep {
namespace {

std::uint64_t combine(std::uint64_t state, std::uint64_t word) {
  state = (state * 31 + word + 1) * 0x9e3779b97f4a7c15ULL;
  return state ^ (state >> 31U);
}

}  // namespace

const Shape& Pairer::shapeOf(ProcessId id) {
  std::optional<Shape>& known = shapes_[static_cast<std::size_t>(id)];
  if (known) return *known;
  const Effort::Level level(space_.effort);
  const Process& process = space_.model[id];
  space_.effort.spend(4 + process.next.size());
  Shape shape;
  for (const ProcessId next : process.next) {
    const Shape& part = shapeOf(next);
    if (part.inert) continue;
    shape.forks = shape.forks || part.forks || (process.kind == ProcessKind::Parallel && !shape.inert);
    if (shape.inert || process.kind == ProcessKind::Parallel) {
      shape.opening += part.opening;
      shape.outline += part.outline;
    }
    shape.inert = false;
  }
  const auto actsFirst = [&](std::uint64_t detail) {
    shape.forks = false;
    shape.opening = combine(static_cast<std::uint64_t>(process.kind), detail);
    shape.outline = combine(shape.opening, shape.outline);
  };
  switch (process.kind) {
    case ProcessKind::Replicate:
      shape = {shape.inert || process.number == 0, shape.forks || process.number > 1,
               shape.opening * process.number, shape.outline * process.number};
      break;
    case ProcessKind::Input:
    case ProcessKind::Output:
      shape.inert = false;
      actsFirst(isPublicConstant(space_, process.channel) ? static_cast<std::uint64_t>(process.channel) : 0);
      break;
    case ProcessKind::Insert:
      shape.inert = false;
      actsFirst(0);
      break;
    case ProcessKind::Choice:
    case ProcessKind::Phase:
    case ProcessKind::Get:
      actsFirst(process.number);
      break;
    default:
      break;
  }
  return known.emplace(shape);
}

Pairing Pairer::pair(const Threads& left, const Threads& right) {
  Pairing pairing{.site = left[0].origin, .partner = choosePartners(left, right, rule_.byText)};
  pairing.textMattered = rule_.byText && pairing.partner != choosePartners(left, right, false);
  if (rule_.swap && rule_.swap->site == pairing.site && rule_.swap->second < left.size()) {
    std::swap(pairing.partner[rule_.swap->first], pairing.partner[rule_.swap->second]);
  }
  std::map<ThreadText, std::size_t> originals;
  for (std::size_t i = 0; i < left.size(); ++i) {
    pairing.outline.push_back(shapeOf(left[i].process).outline);
    ThreadText text = exactText(space_, scopes_, left[i], right[pairing.partner[i]]);
    pairing.original.push_back(originals.try_emplace(std::move(text), i).first->second);
  }
  return pairing;
}

// By ever weaker likenesses, and within each by position first.
std::vector<std::size_t> Pairer::choosePartners(const Threads& left, const Threads& right, bool byText) {
  const std::size_t size = left.size();
  std::vector<std::size_t> partner(size, size);
  std::vector<bool> taken(size);
  const auto pairAlike = [&](const auto& traitOf) {
    std::multimap<decltype(traitOf(left[0])), std::size_t> waiting;
    for (std::size_t i = 0; i < size; ++i) {
      space_.effort.spend(4);
      if (taken[i]) continue;
      auto trait = traitOf(right[i]);
      if (partner[i] == size && traitOf(left[i]) == trait) {
        partner[i] = i;
        taken[i] = true;
      } else {
        waiting.emplace(std::move(trait), i);
      }
    }
    for (std::size_t i = 0; i < size; ++i) {
      if (partner[i] != size) continue;
      const auto [first, last] = waiting.equal_range(traitOf(left[i]));
      if (first == last) continue;
      partner[i] = first->second;
      taken[first->second] = true;
      waiting.erase(first);
    }
  };
  if (byText) pairAlike([&](const Thread& thread) { return roughText(space_, scopes_, thread); });
  pairAlike([&](const Thread& thread) { return shapeOf(thread.process).outline; });
  pairAlike([&](const Thread& thread) { return shapeOf(thread.process).opening; });
  pairAlike([](const Thread&) { return std::uint64_t{0}; });
  return partner;
}

}  // namespace pibisim::lockstep
