// What the attacker knows of a frame with holes, and how it can fill the holes to meet a condition.
//
// For values of the holes that meet none of a frame's doubts, every deducible message is built by public
// symbols from the facts and the attacker's names, and every equality of recipes follows from equalities that
// hold with the holes as fresh names. So the solver's answer about that one instance speaks for all of them.
#pragma once

#include <map>
#include <unordered_map>

#include "trusted/proof/messages.hpp"

namespace pibisim::proof {

// A special case of the holes: some of them take recipes, in which there may be new holes.
struct Refinement {
  std::map<Term, Term> recipes;
  std::uint32_t holes = 0;  // One more than the greatest index of a hole.
  Terms excluded{};         // Conditions that do not hold in this case, on the frame that it was solved for.
};

class FrameFacts {
 public:
  struct Fact {
    Term message = Term::None;
    Term recipe = Term::None;  // A variable in it is a place where any message will do.
  };
  using Facts = std::vector<Fact>;
  struct Knowledge {
    Facts facts;
    Terms doubts;
  };

  // Throws Undecided for a theory that is not covered.
  explicit FrameFacts(Messages& messages);

  const Knowledge& of(TermSpan frame);
  // None, with doubts, if the normal message is not deducible.
  Term recipeFor(const Facts& facts, Term message);
  // Covers all values of the holes that meet the condition and no earlier doubt. New holes count from
  // `holes`.
  std::vector<Refinement> solutions(TermSpan frame, Term condition, std::uint32_t holes);

 private:
  struct Supply;
  using Recipes = FlatMap<Term, Term>;

  Term deduce(const Facts& facts, Term message, Recipes& found);
  Term compose(const Facts& facts, Term message, Recipes& found);
  void saturate(Knowledge& knowledge, TermSpan frame);
  void forEachSupply(const Facts& facts, Supply supply, const std::function<void(const Terms&)>& found);
  void use(const Rule& rule, const Terms& bindings, TermSpan frame, const Facts& facts, Facts& learnt,
           bool& endless);
  bool canBuild(const Facts& facts, Term side, const Terms& bindings);

  Messages& messages_;
  TermStore& terms_;
  std::vector<Rule> rules_;  // Then each permutation, with the arguments of both sides and no result.
  std::unordered_map<Term, Knowledge> known_;
  FlatMap<Term, bool> unsolvable_;
};

}  // namespace pibisim::proof
