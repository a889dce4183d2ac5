// Brings a position to a standard form, so that positions which differ in nothing that matters are proved
// once. It renames each state's names and all holes, reorders states, threads and rows, reorders the frames
// alike without moving an entry across the level of a hole, and drops entries that one recipe gives in all
// frames. It also forgets excluded conditions about what has gone, which only adds instances.
// Any order would be sound. The hashes below only make equal positions likely to get the same one.
#pragma once

#include "trusted/proof/arena.hpp"

namespace pibisim::proof {

struct Standard {
  Position position;
  Term key = Term::None;    // The whole position as one term.
  bool sidesAlike = false;  // Each state has a copy on the other side.
  Numbers handles{};        // What each entry of the frames, and each hole, was before.
  Terms holes{};
};

class Renaming {
 public:
  Renaming(Messages& messages, FrameFacts& facts)
      : messages_(messages), terms_(messages.terms), facts_(facts) {}

  Standard standardise(std::vector<State> states);

 private:
  struct Outline {
    std::uint64_t shape = 0;
    Terms leaves;  // Names and holes, in order of appearance.
  };

  const Outline& outlineOf(Term term);
  Numbers entriesThatMatter(const std::vector<State>& states);
  void sort(std::vector<State>& states, Numbers& handles, const Numbers& blocks);
  Term keyOf(const State& state);

  Messages& messages_;
  TermStore& terms_;
  FrameFacts& facts_;
  std::vector<std::optional<Outline>> outlines_;  // By term.
};

}  // namespace pibisim::proof
