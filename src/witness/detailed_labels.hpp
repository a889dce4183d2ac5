// Output labels in detail, as in Section 4.4: new x. out(b,(M,x)) in place of new z. out(b,z).
//
// A label spells out what the attacker can see at once in every run under discussion: a structure that
// it can take apart, and parts that it could have built itself. Each other part gets a variable, which
// is solvable since projections give it. Later recipes are written over these variables.
#pragma once

#include <set>

#include "calculus/walk.hpp"
#include "trusted/concrete_evaluator.hpp"
#include "witness/naming.hpp"

namespace pibisim {

class DetailedLabels {
 public:
  DetailedLabels(ConcreteEvaluator& evaluator, const Naming& naming)
      : evaluator_(evaluator), naming_(naming) {}

  // The label of a step whose runs ended in these frames, all of one size. There is at least one.
  std::string advance(const Label& label, const std::set<Terms>& frames);
  std::string print(Term recipe) const;
  // The recipe for a variable that a label has bound, or None.
  Term recipeOf(std::string_view variable) const;

 private:
  struct Part {
    Term recipe = Term::None;
    std::string name;
  };
  // By the values that it has in the runs, how a message is shown.
  using Shown = std::map<Terms, Term>;

  Term specialise(Term recipe, const Terms& values, Shown& shown, std::size_t& room);
  Term compose(const Terms& values, Shown& shown) const;
  std::vector<Symbol> projections(Symbol symbol) const;

  ConcreteEvaluator& evaluator_;
  const Naming& naming_;
  std::vector<Part> parts_;  // Part i is shown as variable i.
  TermImages shownAs_;       // For the handles that were taken apart, and their projections.
};

}  // namespace pibisim
