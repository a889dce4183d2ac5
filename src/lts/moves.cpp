#include "lts/moves.hpp"

namespace pibisim {
namespace {

std::vector<Move> determinateMoves(Unfolder& unfolder, const Position& position) {
  const std::vector<Label> first = unfolder.labelsOf({{position.states[0]}, position.nextHole});
  const std::vector<Label> second = unfolder.labelsOf({{position.states[1]}, position.nextHole});
  std::vector<Move> moves;
  for (const auto& [own, other] : {std::pair(&first, &second), std::pair(&second, &first)}) {
    for (const Label& label : *own) {
      if (std::ranges::count(*other, label) == 0) moves.push_back({label, std::nullopt});
    }
  }
  const bool alike = moves.empty();
  for (const Label& label : first) {
    moves.push_back({label, std::nullopt, 0, alike});
    if (alike && label.action == Action::Output) return {moves.back()};
  }
  return moves;
}

}  // namespace

bool isDeterminate(Unfolder& unfolder, const Position& position) {
  return position.states.size() == 2 && unfolder.transitions.isDeterminate(position.states[0]) &&
         unfolder.transitions.isDeterminate(position.states[1]);
}

std::vector<Move> movesOf(Unfolder& unfolder, const Position& position, Relation relation, bool determinate) {
  if (determinate) return determinateMoves(unfolder, position);
  std::vector<Move> moves;
  if (relation == Relation::Traces) {
    for (const Label& label : unfolder.labelsOf(position)) moves.push_back({label, std::nullopt});
    return moves;
  }
  for (const bool visible : {true, false}) {
    for (std::uint32_t mover = 0; mover < 2; ++mover) {
      const State& state = position.states[mover];
      for (const Step step :
           visible ? unfolder.transitions.visibleSteps(state) : unfolder.transitions.silentSteps(state)) {
        Label label = unfolder.transitions.labelOf(state, step);
        if (step.action == Action::Input)
          label.message = unfolder.nextInput(position, unfolder.transitions.inputSort(state, step));
        moves.push_back({label, step, mover});
      }
    }
  }
  return moves;
}

bool isDeadEnd(Unfolder& unfolder, const Move& move, const Position& before, const Position& after) {
  if (!move.determinate || move.label.action != Action::Input || after.states.size() != 2) return false;
  const State& first = after.states[0];
  const State& second = after.states[1];
  if (first.threads.size() < before.states[0].threads.size() &&
      second.threads.size() < before.states[1].threads.size()) {
    return true;
  }
  if (first.threads.size() != before.states[0].threads.size() ||
      second.threads.size() != before.states[1].threads.size())
    return false;
  // A step puts the threads that it starts last.
  const auto one = unfolder.transitions.lastOutput(first.threads.back());
  const auto other = unfolder.transitions.lastOutput(second.threads.back());
  if (!one || !other || one->channel != other->channel) return false;
  const Term recipe = unfolder.frames.recipe(first.frame, one->message);
  return recipe != Term::None &&
         unfolder.frames.evaluate(unfolder.frames.entries(second.frame), recipe) == other->message;
}

}  // namespace pibisim
