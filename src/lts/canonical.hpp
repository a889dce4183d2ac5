// Digests of positions up to what cannot affect equivalence: renaming the restricted names of each state,
// reordering its threads, renaming the holes and the mere channels of all states alike, and permuting all
// frames alike without moving an entry across the level of a hole (the paper's Lemma 4.5 and
// alpha-conversion).
//
// With `forget`, an entry that is deducible from earlier ones is left out too: its recipe can stand for its
// handle, in every state because the frames are statically equivalent, and in every instance because
// equalities survive instantiation.
//
// The ordering is a heuristic by colour refinement. It may give two equivalent positions different digests,
// which costs time; a digest always describes its position in full.
#pragma once

#include "lts/skeletons.hpp"
#include "lts/state.hpp"

namespace pibisim {

struct CanonicalForm {
  Digest digest;
  Terms holes;                         // Those that occur, in canonical order.
  std::vector<std::uint32_t> handles;  // The entries that count, in canonical order.
  bool sidesAlike = false;             // Each state has its like on the other side.
};

class Canonicaliser {
 public:
  Canonicaliser(Environment& environment, Frames& frames, Skeletons& skeletons, bool reorder, bool forget)
      : env_(environment), frames_(frames), skeletons_(skeletons), reorder_(reorder), forget_(forget) {}

  // Also removes the states that repeat another.
  CanonicalForm canonicalise(Position& position);
  // The level for a hole that is received now.
  std::uint32_t currentLevel(FrameId frame) { return frames_.length(relevant(frame)); }

 private:
  // A frame entry or a thread of one state. Its atoms are a run of occurrences_.
  struct Item {
    Digest skeleton;
    std::uint32_t first = 0;
    std::uint32_t count = 0;
  };
  struct Atom {
    Term term = Term::None;
    std::uint64_t colour = 0;
    std::uint32_t number = 0;        // From 1, once given.
    TermKind kind = TermKind::Name;  // Apply for a mere channel.
  };
  struct Ranked {
    std::uint64_t major = 0;
    std::uint64_t minor = 0;
    std::uint32_t index = 0;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
    auto operator<=>(const Ranked&) const = default;
  };

  FrameId relevant(FrameId frame) { return forget_ ? frames_.trimmed(frame) : frame; }
  void layOut(const Position& position, const std::vector<std::uint32_t>& kept);
  void addItem(Term term, std::uint32_t stateStart);
  void colourAtoms(const Position& position, std::size_t entryCount);
  void orderEntries(const Position& position, CanonicalForm& form);
  std::uint64_t colourOf(const Item& item) const;
  void numberAtoms(const Item& item, std::size_t state);
  void describe(const Item& item);
  std::vector<Digest> describeStates(const Position& position, std::size_t entryCount);

  Environment& env_;
  Frames& frames_;
  Skeletons& skeletons_;
  bool reorder_;
  bool forget_;

  // Scratch space for one position.
  std::vector<Item> items_;  // For each state, its entries and then its threads.
  std::vector<std::size_t> firstItem_;
  std::vector<std::uint32_t> occurrences_;
  std::vector<Atom> atoms_;
  std::vector<std::uint32_t> namePlaces_;     // By a name's index: a guess at its place in atoms_.
  std::vector<std::uint32_t> channelPlaces_;  // Likewise, by symbol.
  std::vector<std::uint32_t> holePlaces_;
  std::vector<std::uint32_t> namesNumbered_;
  std::uint32_t sharedNumbered_ = 0;
  std::vector<Ranked> entryOrder_;
  std::vector<Ranked> threadOrder_;
  std::vector<std::uint64_t> entryColours_;
  std::vector<std::uint64_t> words_;  // Describe one state.
};

}  // namespace pibisim
