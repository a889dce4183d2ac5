// The defender's answers to a move against bisimilarity, the likeliest first. Longer ones are only worked out
// when the shorter ones have lost.
#pragma once

#include "certificate/frame_classes.hpp"
#include "trusted/proof/renaming.hpp"

namespace pibisim::proof {

class DefenderAnswers {
 public:
  // `isProved` tells whether the standard position with this key is known to be won.
  DefenderAnswers(Messages& messages, Steps& steps, Renaming& renaming, FrameClasses& frames,
                  const Position& position, std::function<bool(Term)> isProved);

  std::optional<Numbers> next();

 private:
  struct Path {
    State state;
    Numbers offers;
    bool answered = false;
  };

  void lengthen();
  void consider(const Path& path);
  Numbers prefixesOf(const State& state) const;

  Messages& messages_;
  Steps& steps_;
  Renaming& renaming_;
  FrameClasses& frames_;
  std::function<bool(Term)> isProved_;
  Label label_;
  State moved_;
  std::vector<Path> longest_;
  std::set<std::tuple<bool, Terms, Terms, Terms>> seen_;
  std::vector<Path> likely_;  // Those that leave both sides waiting at the same kinds of prefix.
  std::vector<Path> unlikely_;
  std::vector<Numbers> ready_;  // The best is last.
};

}  // namespace pibisim::proof
