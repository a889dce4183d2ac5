#include "methods/game/trial.hpp"

namespace pibisim {

Trial::Trial(Unfolder& unfolder, Position position, const Move& move, const Label& label)
    : unfolder_(unfolder), position_(std::move(position)) {
  if (!move.step) {
    Successors successors = unfolder.advance(position_, label);
    conditions_ = std::move(successors.conditions);
    for (Position& next : unfolder.splitIntoClasses(std::move(successors.states), position_.nextHole)) {
      lostAtOnce_ = lostAtOnce_ || !hasBothSides(next);
      if (!isDeadEnd(unfolder, move, position_, next)) classes_.push_back(std::move(next));
    }
    std::ranges::reverse(classes_);
    return;
  }
  const State& attacker = position_.states[move.mover];
  attacked_ = unfolder.take(attacker, *move.step, label, conditions_);
  if (!attacked_) return;
  answers_ = std::make_unique<Answers>(unfolder, attacker, *move.step, *attacked_,
                                       position_.states[1 - move.mover], label);
  lostAtOnce_ = answers_->at(0) == nullptr;
  unfolder.transitions.addConditionsOf(*attacked_, conditions_);
}

SpecialCases Trial::casesOfTests() {
  Conditions tests;
  std::erase_if(conditions_, [&](const Condition& condition) {
    if (condition.kind != Condition::Kind::Frame) tests.push_back(condition);
    return condition.kind != Condition::Kind::Frame;
  });
  return unfolder_.casesBeyond(position_, tests);
}

Outcome Trial::resolve(const Solve& solve) {
  return attacked_ ? resolveAnswers(solve) : resolveClasses(solve);
}

// Every class must be won.
Outcome Trial::resolveClasses(const Solve& solve) {
  Outcome outcome;
  while (!classes_.empty() && outcome.complete) {
    Outcome next = solve(classes_.back(), limit_);
    if (next.lost) return next;
    outcome.losses.insert(outcome.losses.end(), next.losses.begin(), next.losses.end());
    outcome.busy = outcome.busy || next.busy;
    outcome.complete = next.complete;
    limit_ = next.complete ? 1 : limit_ * 4;
    if (next.complete) classes_.pop_back();
  }
  outcome.cases = unfolder_.casesBeyond(position_, std::exchange(conditions_, {}));
  return outcome;
}

Outcome Trial::solveAnswer(const Solve& solve, std::size_t index, std::uint32_t limit) {
  Outcome outcome = solve(pairPosition(*attacked_, *answers_->at(index), position_.nextHole), limit);
  if (outcome.lost) return outcome;
  Conditions conditions = conditions_;
  answers_->addConditionsOf(index, conditions);
  outcome.cases = unfolder_.casesBeyond(position_, conditions);
  return outcome;
}

// One answer must be won. If it loses for some instances, those get a trial of their own, with all answers;
// but before all such instances are sought, the other answers are tried for one that never loses.
Outcome Trial::resolveAnswers(const Solve& solve) {
  if (!std::exchange(alternativesTried_, true)) {
    for (std::size_t other = answer_ + 1; answers_->at(other) != nullptr; ++other) {
      Outcome outcome = solveAnswer(solve, other, 1);
      if (!outcome.lost && outcome.complete) return outcome;
    }
  }
  for (; answers_->at(answer_) != nullptr; ++answer_) {
    Outcome outcome = solveAnswer(solve, answer_, limit_);
    if (outcome.lost) continue;
    alternativesTried_ = limit_ > 1;
    limit_ *= 4;
    return outcome;
  }
  return {.losses = {}, .lost = true};
}

}  // namespace pibisim
