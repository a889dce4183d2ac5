// Messages with holes, each of which stands for whatever some recipe of the attacker's gives.
//
// Evaluation takes the holes for distinct fresh names. An equality or a match that it finds holds for all
// their values. Where it finds none but other values might give one, it notes a doubt: a condition that
// some values match some patterns. Its result is right for all values that meet none of its doubts.
#pragma once

#include <compare>

#include "calculus/model.hpp"
#include "calculus/rewriter.hpp"
#include "trusted/proof/unifier.hpp"

namespace pibisim::proof {

class Messages {
 public:
  Messages(const Model& source, Allowance& allowed);
  Messages(const Messages&) = delete;
  Messages& operator=(const Messages&) = delete;

  // Symbols past the model's are free, and make no messages: they hold lists, threads and closures.
  Symbol ownSymbol(std::size_t offset) const {
    return static_cast<Symbol>(model.signature.symbols.size() + offset);
  }
  bool isOwn(Symbol symbol) const { return symbol >= ownSymbol(0); }
  Term list(TermSpan parts) { return terms.apply(ownSymbol(0), parts); }
  Term condition(TermSpan values, TermSpan patterns) {
    return terms.apply(ownSymbol(0), {list(values), list(patterns)});
  }
  TermSpan valuesOf(Term condition) const { return terms.arguments(terms.arguments(condition)[0]); }
  TermSpan patternsOf(Term condition) const { return terms.arguments(terms.arguments(condition)[1]); }

  // Whether it pays to remember a shared subterm.
  bool isDeep(Term term) const { return terms.depth(term) > 4; }

  // An order of terms by their structure, so that nothing depends on the history of a store.
  std::strong_ordering compare(Term one, Term other) const;
  // The lesser form of an application to which no rule applies.
  Term build(Symbol symbol, TermSpan arguments);
  // The normal form, or None, for normal arguments.
  Term apply(Symbol symbol, TermSpan arguments);

  // The normal form, or None, with `leaf` giving that of each leaf.
  template <class Leaf>
  Term evaluate(Term term, FlatMap<Term, Term>& done, const Leaf& leaf) {
    if (!terms.isApply(term)) return leaf(term);
    if (const Term* known = done.find(term)) return *known;
    FewTerms arguments;
    for (const Term argument : terms.arguments(term)) {
      arguments.push_back(evaluate(argument, done, leaf));
      if (arguments.back() == Term::None) return Term::None;
    }
    const Term value = apply(terms.symbol(term), view(arguments));
    if (isDeep(term)) done.insert(term, value);
    return value;
  }
  // With variable i bound to bindings[i]. Where that is None, the variable stays.
  Term instantiate(Term term, TermSpan bindings);
  // Notes no doubt: the result equals the recipe's for all values of the holes, but may not be normal then.
  Term valueOfRecipe(Term recipe, TermSpan frame);

  // For normal values. `bindings` has a place for each variable of the patterns.
  bool matches(TermSpan values, TermSpan patterns, Terms& bindings);
  bool matchesAsItIs(TermSpan values, TermSpan patterns, Terms& bindings);
  bool equal(Term one, Term other);
  bool fits(Term message, Sort sort);
  bool mightHold(Term condition);
  // Notes where a rule might apply inside these terms, from the leaves up.
  void doubtNormality(TermSpan roots);

  // The doubts that `work` has, which are not passed on.
  template <class Work>
  Terms doubtsOf(const Work& work) {
    Terms outer = std::exchange(doubts, {});
    work();
    return std::exchange(doubts, std::move(outer));
  }

  const Model& model;
  Allowance& allowance;
  TermStore terms;
  Rewriter rewriter;  // For its matching and its tables. It would order the forms of a term in another way.
  Unifier unifier;
  Terms doubts;  // The values in each are normal unless an earlier one holds.

 private:
  bool rewritesFunctions_ = false;
};

}  // namespace pibisim::proof
