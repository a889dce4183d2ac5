#include "certificate/frame_classes.hpp"

#include <algorithm>

namespace pibisim::proof {

std::vector<Numbers> FrameClasses::partition(const std::vector<State>& states) {
  std::vector<FrameId> firsts;
  std::vector<Numbers> classes;
  for (std::uint32_t i = 0; i < states.size(); ++i) {
    const FrameId frame = idOf(states[i]);
    const std::size_t number =
        std::ranges::find_if(firsts, [&](FrameId first) { return frames_.equivalent(first, frame); }) -
        firsts.begin();
    if (number == firsts.size()) firsts.push_back(frame);
    classes.resize(firsts.size());
    classes[number].push_back(i);
  }
  return classes;
}

FrameId FrameClasses::idOf(const State& state) {
  messages_.allowance.spend(2 * state.frame.size());
  FrameId frame = FrameId::Empty;
  for (const Term entry : state.frame) frame = frames_.extend(frame, copyOf(entry));
  return frame;
}

Term FrameClasses::copyOf(Term message) {
  const TermStore& from = messages_.terms;
  TermStore& to = environment_.terms;
  const Sort sort = from.sort(message, environment_.signature);
  if (from.kind(message) == TermKind::Name) return to.name(from.index(message), sort);
  if (from.kind(message) == TermKind::Hole) return to.hole(from.index(message), from.level(message), sort);
  if (const Term* known = copies_.find(message)) return *known;
  Terms arguments;
  for (const Term argument : from.arguments(message)) arguments.push_back(copyOf(argument));
  const Term copy = environment_.rewriter.apply(from.symbol(message), arguments);
  copies_.insert(message, copy);
  return copy;
}

}  // namespace pibisim::proof
