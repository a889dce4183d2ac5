// The recipes that a plain attacker tries on one frame, found by enumeration alone.
//
// Every public function is applied to every tuple of a small pool, which starts with the handles, the
// constants and one fresh name, and gains the parts of the frame that turn up. Two recipes with one value
// make a test. This misses recipes, but what it finds is right in every theory.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "trusted/concrete_evaluator.hpp"

namespace pibisim::property {

class Repertoire {
 public:
  Repertoire(const Model& model, ConcreteEvaluator& evaluator, const Terms& frame);

  // One for each value; those of the pool first.
  const Terms& recipes() const { return recipes_; }
  std::size_t poolSize() const { return pool_.size(); }
  Term recipeFor(Term message) const;  // None if enumeration did not reach it.
  // Whether every test that holds of this frame holds of the other.
  bool testsHoldOf(const Terms& other, ConcreteEvaluator& evaluator) const;

 private:
  struct Known {
    Term recipe;
    Term value;
  };

  void note(Known known, bool pooled);
  void applyToPool(Symbol symbol, std::size_t old, std::size_t size, Rewriter& rewriter);

  std::unordered_set<Term> frameParts_;
  std::vector<Known> pool_;
  Terms recipes_;
  std::unordered_map<Term, Term> recipeOfValue_;
  std::vector<std::pair<Term, Term>> tests_;  // A recipe paired with itself only has to succeed.
};

}  // namespace pibisim::property
