// Frames, interned so that those with a common prefix share its knowledge; deducibility; and static
// equivalence (Definition 4.3).
#pragma once

#include <memory>

#include "knowledge/saturation.hpp"

namespace pibisim {

enum class FrameId : std::uint32_t { Empty = 0 };

// A test that holds of one frame and not of the other.
struct Distinction {
  FrameTest test;
  bool holdsOnFirst = true;
};

class Frames {
 public:
  explicit Frames(Environment& environment);

  FrameId extend(FrameId frame, Term message);
  FrameId prefix(FrameId frame, std::uint32_t length) const;
  TermSpan entries(FrameId frame) const { return at(frame).entries; }
  std::uint32_t length(FrameId frame) const { return static_cast<std::uint32_t>(entries(frame).size()); }
  FrameId parent(FrameId frame) const { return at(frame).parent; }

  const Knowledge& knowledge(FrameId frame);
  // The frame without those of its last entries that are deducible from earlier ones.
  FrameId trimmed(FrameId frame) {
    knowledge(frame);
    return at(frame).trimmed;
  }
  // None if the message is not deducible.
  Term recipe(FrameId frame, Term message);
  // None if the recipe fails.
  Term evaluate(TermSpan entries, Term recipe);
  bool passes(FrameId frame, FrameTest test) {
    FlatMap<Term, Term> deep;
    return passes(frame, test, deep);
  }

  // For frames of one length.
  bool equivalent(FrameId first, FrameId second);
  // For equivalent frames: whether the recipes that give facts of one give those of the other, in every
  // prefix. They need not where an equation is invertible: a block cipher's output can be read as a name.
  bool aligned(FrameId first, FrameId second);
  std::optional<Distinction> distinguish(FrameId first, FrameId second);
  // For frames that are equivalent without their last entries. Not cached.
  std::optional<Distinction> distinguishByLastEntry(FrameId first, FrameId second);

  const Saturator& saturator() const { return saturator_; }
  std::size_t approximateBytes() const { return bytes_ + (equivalences_.size() + alignments_.size()) * 48; }

 private:
  struct Frame {
    FrameId parent = FrameId::Empty;
    FrameId trimmed = FrameId::Empty;
    SharedList<Term> entries;
    std::shared_ptr<const Knowledge> knowledge;  // Computed on demand, with `trimmed` and `tests`.
    std::vector<FrameTest> tests;                // Those that the parent does not have.
  };

  const Frame& at(FrameId frame) const { return *frames_[static_cast<std::size_t>(frame)]; }
  Frame& at(FrameId frame) { return *frames_[static_cast<std::size_t>(frame)]; }
  // `deep` remembers the values of deep recipes in this frame.
  Term evaluate(TermSpan entries, Term recipe, FlatMap<Term, Term>& deep);
  bool holds(TermSpan entries, FrameTest test, FlatMap<Term, Term>& deep);
  bool passes(FrameId frame, FrameTest test, FlatMap<Term, Term>& deep);
  bool decide(Answer answer, bool byNormalForms) const;

  Environment& env_;
  Saturator saturator_;
  std::vector<std::unique_ptr<Frame>> frames_;
  FlatMap<std::uint64_t, FrameId> extensions_;
  FlatMap<std::uint64_t, bool> equivalences_;
  FlatMap<std::uint64_t, bool> alignments_;
  std::size_t bytes_ = 0;
};

}  // namespace pibisim
