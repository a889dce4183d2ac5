#include "lts/trace_attack.hpp"

#include "calculus/walk.hpp"

namespace pibisim {
namespace {

constexpr std::uint64_t shorteningEffort = 200 * effortPerMillisecond;

bool addsHandle(const Label& label) {
  return label.action == Action::Output || label.action == Action::Eavesdrop;
}

// Nothing if a remaining recipe uses the handle of a label that goes.
std::optional<Trace> without(TermStore& terms, const Trace& trace, std::size_t begin, std::size_t end,
                             std::uint32_t firstHandle) {
  const auto handlesBefore = [&](std::size_t place) {
    return firstHandle +
           static_cast<std::uint32_t>(std::ranges::count_if(std::span(trace).first(place), addsHandle));
  };
  const std::uint32_t low = handlesBefore(begin);
  const std::uint32_t high = handlesBefore(end);
  bool used = false;
  const auto shift = [&](Term handle) {
    used = used || (terms.index(handle) >= low && terms.index(handle) < high);
    return terms.index(handle) < high ? handle : terms.handle(terms.index(handle) - (high - low));
  };
  Trace shorter(trace.begin(), trace.begin() + static_cast<std::ptrdiff_t>(begin));
  for (Label label : std::span(trace).subspan(end)) {
    for (Term* recipe : {&label.channel, &label.message})
      *recipe = replaceLeaves(terms, *recipe, TermKind::Handle, shift);
    shorter.push_back(label);
  }
  return used ? std::nullopt : std::optional(shorter);
}

void shorten(Unfolder& unfolder, const Position& start, Trace& trace) {
  const Budget& budget = unfolder.env.budget;
  const std::uint64_t stop = budget.spent() + shorteningEffort;
  const std::uint32_t firstHandle = unfolder.frames.length(start.states[0].frame);
  for (std::size_t before = trace.size() + 1; trace.size() < before;) {
    before = trace.size();
    for (const std::size_t width : {2, 1}) {
      for (std::size_t end = trace.size(); end >= width && budget.spent() < stop;
           end = std::min(end - 1, trace.size())) {
        std::optional<Trace> shorter = without(unfolder.env.terms, trace, end - width, end, firstHandle);
        budget.poll(5 * trace.size());
        if (!shorter) continue;
        const TraceEnd reached = follow(unfolder, start, *shorter);
        shorter->resize(reached.length);
        if (reached.separates) trace = std::move(*shorter);
      }
    }
  }
}

}  // namespace

TraceEnd follow(Unfolder& unfolder, const Position& start, const Trace& trace) {
  TraceEnd end{{start}};
  for (; end.length < trace.size() && !end.separates; ++end.length) {
    for (const Position& position : std::exchange(end.classes, {})) {
      Successors successors = unfolder.advance(position, trace[end.length]);
      for (Position& next : unfolder.splitIntoClasses(std::move(successors.states), 0)) {
        if (next.states.size() > 2) unfolder.canonicaliser.canonicalise(next);  // Removes repeats.
        end.separates = end.separates || !hasBothSides(next);
        end.classes.push_back(std::move(next));
      }
    }
  }
  return end;
}

Separation traceFormula(Unfolder& unfolder, FormulaBuilder& formulas, const Position& start, Trace trace) {
  trace.resize(follow(unfolder, start, trace).length);
  shorten(unfolder, start, trace);
  const TraceEnd end = follow(unfolder, start, trace);
  const auto lonely = std::ranges::find_if_not(end.classes, hasBothSides);
  if (lonely == end.classes.end()) throw Undecided("internal error: a losing trace separates nothing");
  const State& survivor = lonely->states[0];
  std::vector<FrameId> rivals;
  for (const Position& other : end.classes) {
    if (std::ranges::count(other.states, opposite(survivor.side), &State::side) != 0)
      rivals.push_back(other.states[0].frame);
  }
  return formulas.trace(survivor.side, trace, survivor.frame, rivals);
}

}  // namespace pibisim
