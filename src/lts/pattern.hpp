// The patterns of one move: for each hole of the position, and for the message if the move is an input, a
// recipe with holes. The first pattern leaves every hole as it is; special cases sharpen it.
#pragma once

#include <unordered_set>

#include "knowledge/special_case.hpp"
#include "lts/skeletons.hpp"
#include "lts/state.hpp"

namespace pibisim {

struct Pattern {
  Terms recipes;               // In the order of the holes, with the message last.
  std::uint32_t nextHole = 0;  // As in a Position.
  std::uint32_t depth = 0;     // The number of special cases that made it.
};

class Patterns {
 public:
  // `message` is the hole that an input receives, or None.
  Patterns(Environment& environment, Frames& frames, Skeletons& skeletons, const Position& position,
           TermSpan holes, Term message);

  Pattern first() const { return {holes_, firstFresh_, 0}; }
  // Nothing if this pattern was made before.
  std::optional<Pattern> specialise(const Pattern& pattern, SpecialCase special);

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
  void normalise(Pattern& pattern) const;
  Digest valueDigest(TermSpan values);

  Environment& env_;
  Frames& frames_;
  Skeletons& skeletons_;
  const Position& position_;
  Terms holes_;
  std::size_t ownHoles_;
  std::uint32_t firstFresh_;
  FlatMap<Term, bool> made_;
  std::unordered_set<Digest, DigestHash> valuesSeen_;
};

}  // namespace pibisim
