// Extends saturated knowledge by one message, and collects the tests that hold of the longer frame.
//
// Each new fact is matched against each part of each public rule's left side; the other parts are
// matched against facts or left for the attacker to build. The result of such an application is either
// deducible already, which gives a test, or a new fact. A fact that becomes composable gives a test too.
// So does a permutation whose two forms can both be built.
//
// Two frames are statically equivalent exactly if each passes the other's tests (Baudet, Cortier and
// Delaune, YAPA). Where saturation does not close, or would need a fact with variables, it notes a gap.
#pragma once

#include "knowledge/environment.hpp"
#include "knowledge/knowledge.hpp"

namespace pibisim {

class Saturator {
 public:
  explicit Saturator(Environment& environment);

  // What the rules alone yield, such as a private constant.
  void start(Knowledge& knowledge);
  void extend(Knowledge& knowledge, Fact entry, std::vector<FrameTest>& tests);

  // The public rules that can tell the attacker something about a fact.
  const std::vector<const Rule*>& rules() const { return rules_; }

 private:
  struct Anchor {
    const Rule* rule = nullptr;
    Term part = Term::None;
  };

  void findProjections(const Rule& rule);
  void addAnchors(const Rule& rule);
  void learn(Fact fact);
  bool decompose(Fact fact);
  void saturate();
  void matchRules(Term message);
  void matchParts(const Rule& rule, Terms parts, Terms& bindings);
  void propose(const Rule& rule, Terms bindings);
  bool tryApplication(Term application);
  void testBothForms(Term recipes);
  void learnSchema(Fact instance);
  void testSchemas();
  void retireComposable(Term oldest);
  void reduceSums();
  bool hasProbe(Term term) const;
  Term withSpares(Term recipe);
  Deducer deducer() { return {env_, *knowledge_}; }

  Environment& env_;
  // For a permutation f(l1..ln) = f(r1..rn), the left side f(l1..ln,r1..rn) with twice the arguments.
  std::vector<Rule> bothForms_;
  std::vector<const Rule*> rules_;
  std::vector<std::vector<Anchor>> anchors_;                     // By the head of the part.
  std::vector<std::vector<std::optional<Symbol>>> projections_;  // By constructor and argument.

  // Of the extension under way.
  Knowledge* knowledge_ = nullptr;
  std::vector<FrameTest>* tests_ = nullptr;
  Terms unmatched_;
  FlatMap<Term, bool> proposed_;
  bool changed_ = false;
};

}  // namespace pibisim
