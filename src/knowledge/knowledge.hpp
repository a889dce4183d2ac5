// What the attacker can deduce from a frame (Abadi and Cortier, "Deciding knowledge in security protocols
// under equational theories"). Once knowledge is saturated, a message is deducible exactly if public
// symbols compose it from facts, from holes, and from sums in the span of the known sums.
#pragma once

#include <array>
#include <vector>

#include "knowledge/environment.hpp"
#include "support/flat_map.hpp"
#include "support/shared_list.hpp"

namespace pibisim {

struct Fact {
  Term message = Term::None;
  Term recipe = Term::None;
};

// A deducible sum of factors, none of them deducible. The last factor occurs in no other known sum.
struct KnownSum {
  const XorOperator* plus = nullptr;
  Terms factors;
  Term recipe = Term::None;
};

struct Knowledge {
  SharedList<Fact> facts;  // Deducible, and not composable. In the order of their messages.
  std::vector<KnownSum> sums;
  // Facts with variables, for any deducible messages in their place. They help to find attacks; the rules
  // are not applied to them, so knowledge that has one is incomplete.
  std::vector<Fact> schemas;
  // Applications of rules to facts that wait for another argument to become deducible.
  SharedList<Term> blocked;
  bool hasHoles = false;
};

// Holds if both recipes succeed with equal values; with no `right`, if `left` succeeds.
struct FrameTest {
  Term left = Term::None;
  Term right = Term::None;
};

// The operator of a sum, if the attacker can use it.
const XorOperator* publicSum(const Rewriter& rewriter, Term term);

// Adds `other` to `sum`.
void addSum(TermStore& terms, KnownSum& sum, const KnownSum& other);

// Finds recipes. It remembers answers, so it must not outlive a change of the knowledge.
class Deducer {
 public:
  Deducer(Environment& env, const Knowledge& knowledge)
      : rewriter_(env.rewriter), budget_(env.budget), knowledge_(knowledge) {}

  // None if the message is not deducible.
  Term recipe(Term message);
  // The same, without using the message itself as a fact.
  Term compose(Term message);
  // The same, without a schema at the root either.
  Term construct(Term message);
  // The application of the same symbol to the recipes of the arguments.
  Term composeAsWritten(Term application);
  // Moves the deducible factors of `sum`, and the known sums that apply, into its recipe.
  void reduce(KnownSum& sum);
  // For a message under a commuting cipher: a layer whose key is deducible, with the symbol that adds
  // it and the one that takes it off.
  struct Layer {
    const CommutingCipher* cipher = nullptr;
    Symbol add{};
    Symbol remove{};
    Fact key;
  };
  std::optional<Layer> openLayer(Term message);

 private:
  Term bySchema(const Fact& schema, Term message);

  Rewriter& rewriter_;
  const Budget& budget_;
  const Knowledge& knowledge_;
  FlatMap<Term, Term> deep_;
};

const CommutingCipher* cipherOf(const Rewriter& rewriter, Term term);
std::array<Term, 2> cipherArguments(const CommutingCipher& cipher, Term message, Term key);

}  // namespace pibisim
