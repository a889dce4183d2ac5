#include "witness/witness_game.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>
#include <utility>

namespace pibisim {
namespace {

// The verdict is known before the game is played, so it gets little time.
constexpr double mostSeconds = 1;
constexpr std::size_t mostStates = 200000;

}  // namespace

WitnessGame::WitnessGame(const Model& model, const Query& query, Semantics semantics, const Witness& witness)
    : query_(query),
      witness_(witness),
      budget_(Limits{mostSeconds, std::nullopt, nullptr}),
      interpreter_(model, semantics, witness.terms, budget_),
      satisfaction_(interpreter_, witness, budget_) {
  for (const Formula& formula : witness.formulas) {
    std::size_t rounds = 0;
    for (const FormulaId part : formula.parts)
      rounds = std::max(rounds, rounds_[static_cast<std::size_t>(part)]);
    rounds_.push_back(formula.kind == FormulaKind::Can ? rounds + 1 : rounds);
  }
}

WitnessGame::Position WitnessGame::opening() {
  Position position{witness_.holdsOn,
                    witness_.root,
                    {interpreter_.start(query_.left, query_.span)},
                    {interpreter_.start(query_.right, query_.span)}};
  if (position.side == Side::Right) std::swap(position.holding, position.failing);
  const std::vector<Position> found = cases(std::move(position));
  if (found.empty()) throw Undecided("the witness does not separate the two sides");
  return found.front();
}

std::vector<WitnessGame::Position> WitnessGame::cases(Position position) {
  budget_.poll();
  const Formula& formula = witness_[position.formula];
  if (position.failing.empty()) return {};
  if (formula.kind == FormulaKind::Not)
    return cases({opposite(position.side), formula.parts[0], position.failing, position.holding});
  if (formula.kind != FormulaKind::And) return {position};
  std::vector<FormulaId> parts = formula.parts;
  std::ranges::stable_sort(parts, {}, [&](FormulaId id) { return rounds_[static_cast<std::size_t>(id)]; });
  std::vector<Position> found;
  for (const FormulaId part : parts) {
    Position beaten{position.side, part, position.holding, {}};
    for (const StateId state : std::exchange(position.failing, {})) {
      (satisfaction_.holds(state, part) ? position : beaten).failing.push_back(state);
    }
    std::ranges::move(cases(std::move(beaten)), std::back_inserter(found));
  }
  return found;
}

WeakStep WitnessGame::move(StateId from, FormulaId can) {
  std::vector<WeakStep> found = search({from}, can, true);
  if (found.empty()) throw Undecided("the witness does not separate the two sides");
  return std::move(found.front());
}

// Breadth first. Silent steps after the label are left to the next move where that comes to the same.
std::vector<WeakStep> WitnessGame::search(const States& from, FormulaId can, bool toWin) {
  struct Visit {
    Hop hop;
    std::size_t previous;  // Its own number, for a state of `from`.
    bool pastLabel;
  };
  const Label& label = witness_[can].label;
  const bool goesOn = satisfaction_.gainsFromSilence(witness_[can].parts[0]);
  std::vector<Visit> visits;
  std::array<std::unordered_set<StateId>, 2> seen;
  const auto reach = [&](Hop hop, std::size_t previous, bool pastLabel) {
    if (seen[pastLabel ? 1 : 0].insert(hop.step.target).second)
      visits.push_back({std::move(hop), previous, pastLabel});
  };
  for (const StateId state : from) {
    reach({state, Action::Silent, {.target = state}}, visits.size(), label.action == Action::Silent);
  }
  std::vector<WeakStep> found;
  for (std::size_t i = 0; i < visits.size(); ++i) {
    budget_.poll();
    if (interpreter_.stateCount() > mostStates) throw Undecided("the game has too many states");
    const StateId state = visits[i].hop.step.target;
    const bool pastLabel = visits[i].pastLabel;
    if (pastLabel && (!toWin || satisfaction_.holds(state, witness_[can].parts[0]))) {
      WeakStep& way = found.emplace_back(WeakStep{{}, state});
      for (std::size_t at = i; visits[at].previous != at; at = visits[at].previous)
        way.hops.push_back(visits[at].hop);
      std::ranges::reverse(way.hops);
      if (toWin) break;
    }
    const auto follow = [&](const Label& taken, bool past) {
      for (Interpreter::Step& step : interpreter_.steps(state, taken).all) {
        reach({state, taken.action, std::move(step)}, i, past);
      }
    };
    if (!pastLabel) follow(label, true);
    if (!pastLabel || goesOn) follow(Label{}, pastLabel);
  }
  return found;
}

}  // namespace pibisim
