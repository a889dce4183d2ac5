// One move, tried with one pattern, for the generic instance.
#pragma once

#include <functional>
#include <memory>

#include "lts/answers.hpp"
#include "lts/moves.hpp"

namespace pibisim {

// What is known of the instances of a position. An instance that matches none of `losses` is a win for the
// defender if the list is complete; the generic instance of each of `losses` is a loss in any case.
struct Outcome {
  SpecialCases losses;
  bool lost = false;  // The generic instance itself.
  bool complete = true;
  bool busy = false;     // Another worker has the position, and nothing is known.
  SpecialCases cases{};  // Of a Trial: those in which its own steps go otherwise.
};

// Finds at least `limit` losing instances of a position, or all of them.
using Solve = std::function<Outcome(Position, std::uint32_t limit)>;

class Trial {
 public:
  // `position` and `label` have the pattern applied.
  Trial(Unfolder& unfolder, Position position, const Move& move, const Label& label);

  // The defender has no reply at all.
  bool lostAtOnce() const { return lostAtOnce_; }
  // The special cases under which the tests that the move itself runs go otherwise.
  SpecialCases casesOfTests();

  // If not `lost`, `losses` and `cases` are those for which the move must be tried anew. If not `complete`,
  // this trial is to be resolved again after those.
  Outcome resolve(const Solve& solve);

 private:
  Outcome resolveClasses(const Solve& solve);
  Outcome resolveAnswers(const Solve& solve);
  Outcome solveAnswer(const Solve& solve, std::size_t index, std::uint32_t limit);

  Unfolder& unfolder_;
  Position position_;
  Conditions conditions_;
  bool lostAtOnce_ = false;
  std::uint32_t limit_ = 1;

  std::vector<Position> classes_;  // Against traces: those that are still to be won.

  std::optional<State> attacked_;  // Against bisimilarity.
  std::unique_ptr<Answers> answers_;
  std::size_t answer_ = 0;  // Those before it lose.
  bool alternativesTried_ = true;
};

}  // namespace pibisim
