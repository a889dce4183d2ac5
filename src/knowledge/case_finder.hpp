// Finds the special cases under which something would happen that does not happen while the holes are
// distinct names. An instance that matches none of them behaves like that generic instance.
#pragma once

#include "knowledge/constraints.hpp"

namespace pibisim {

// A check that failed for the generic instance. Variables in `right` are existential.
struct Condition {
  enum class Kind : std::uint8_t {
    Equal,      // `left` equals `right`.
    Applies,    // The arguments of the application `left` match those of the rule's side `right`.
    Deducible,  // `left` is deducible.
    Frame,      // The attacker's knowledge is not just an instance of its generic knowledge.
    Rewrites,   // A part of Frame: an equation applies inside something that the attacker knows.
  };
  Kind kind = Kind::Equal;
  FrameId frame = FrameId::Empty;
  Term left = Term::None;
  Term right = Term::None;
};
using Conditions = std::vector<Condition>;

class CaseFinder {
 public:
  CaseFinder(Environment& environment, Frames& frames);

  // Adds the special cases of each condition to `found`.
  void findCases(const Conditions& conditions, SpecialCases& found);
  std::size_t approximateBytes() const { return known_.size() * 48 + sides_.size() * 48; }

 private:
  Term casesOf(Condition condition);
  void narrow(FrameId frame, TermSpan messages, SpecialCases& found);
  void narrowLayers(FrameId frame, Term layered, SpecialCases& found);
  Terms atomsOf(FrameId frame);
  void findFrameCases(FrameId frame, SpecialCases& found);
  bool isSecret(const Knowledge& knowledge, Term message, std::uint32_t depth = 3) const;

  Environment& env_;
  Frames& frames_;
  ConstraintSolver solver_;
  FlatMap<std::uint64_t, std::uint32_t> sides_;  // Numbers the pairs of terms that conditions have.
  FlatMap<std::uint64_t, Term> known_;           // By kind, sides and frame: the list of special cases.
};

}  // namespace pibisim
