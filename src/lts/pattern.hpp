// The patterns of one move: for each hole of the position, and for the message if the move is an input, a
// recipe with holes. The first pattern leaves every hole as it is; special cases narrow it.
//
// Under equations a recipe can look specific and have any value, as fst(pair(u,v)) does. So patterns are
// compared by their values, and a recipe whose value is a hole is replaced by that hole.
#pragma once

#include <unordered_map>

#include "knowledge/special_case.hpp"
#include "lts/skeletons.hpp"
#include "lts/state.hpp"
#include "support/cycles.hpp"

namespace pibisim {

struct Pattern {
  Terms recipes;               // In the order of the holes, with the message last.
  std::uint32_t nextHole = 0;  // As in a Position.
  std::uint32_t depth = 0;     // The number of special cases that made it.
  std::uint32_t number = 0;    // Among those of its move, in the order in which they were made.
};

class Patterns {
 public:
  // `message` is the hole that an input receives, or None.
  Patterns(Environment& environment, Frames& frames, Skeletons& skeletons, const Position& position,
           TermSpan holes, Term message);

  Pattern first() const { return {holes_, firstFresh_, 0}; }
  // Nothing if this pattern was made before. `isLoss` says that a later position is lost in this case.
  std::optional<Pattern> specialise(const Pattern& pattern, SpecialCase special, bool isLoss = false);
  // Whether a loss was handed on to patterns that in the end hand it back, so that none of them accounts for
  // it.
  bool losesTrackOfLoss() const;

  // What the pattern asks of the position's own holes, or whether it asks anything.
  SpecialCase restriction(const Pattern& pattern) const;
  bool restricts(const Pattern& pattern) const;
  // The move's label, or an earlier one, under the pattern.
  Label label(const Pattern& pattern, Label label) const;

  // The position under the pattern. Nothing if an earlier pattern had the same values, or if the pattern
  // changes the attacker's knowledge: those instances are left to the move that built the frame.
  std::optional<Position> instantiate(const Pattern& pattern);

 private:
  std::optional<State> instantiate(const Pattern& pattern, const State& state, Terms& values);
  bool isNew(const Pattern& pattern, TermSpan values);
  void simplify(Pattern& pattern);
  bool absorbSum(Pattern& pattern, std::size_t place, TermSpan values);
  void normalise(Pattern& pattern) const;
  Digest valueDigest(TermSpan values);

  Environment& env_;
  Frames& frames_;
  Skeletons& skeletons_;
  const Position& position_;
  Terms holes_;
  std::size_t ownHoles_;
  std::uint32_t firstFresh_;
  FlatMap<Term, std::uint32_t> made_;  // The numbers of the patterns, by their recipes.
  std::unordered_map<Digest, std::uint32_t, DigestHash> valuesSeen_;
  // An arc says that one pattern leaves some of its instances to another: for a loss, or for any other
  // reason.
  std::vector<Arc> losses_;
  std::vector<Arc> handovers_;
};

}  // namespace pibisim
