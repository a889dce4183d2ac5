// Normal forms modulo a theory.
//
// A normal sum is plus(t1, plus(t2, ...)) with its factors in order of id. Of the two forms of a
// permutative term, the one with the lower id is normal. Normal forms therefore belong to one store.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "calculus/theory.hpp"

namespace pibisim {

class Rewriter {
 public:
  // A chain of rule applications that is longer, or nested deeper, throws Undecided.
  static constexpr std::uint32_t maxSteps = 200000;
  static constexpr std::uint32_t maxNesting = 20000;

  Rewriter(const Signature& signature, const Theory& theory, TermStore& terms);

  // The normal form of symbol(arguments), for normal arguments. None if it fails, or an argument is None.
  Term apply(Symbol symbol, TermSpan arguments);
  Term apply(Symbol symbol, std::initializer_list<Term> arguments) {
    return apply(symbol, TermSpan(arguments.begin(), arguments.size()));
  }
  // The normal form of `term`, or None. Leaves of every kind count as constants.
  Term normalise(Term term);
  // The normal form of a rule's side, with variable i replaced by the normal term bindings[i].
  Term instantiate(Term side, TermSpan bindings);

  // Calls `found` for each way in which a part of a rule's left side matches the normal term, modulo
  // the permutations, until it returns true. `bindings` is indexed by variable, None where unbound.
  bool match(Term pattern, Term term, Terms& bindings, const std::function<bool()>& found);

  // The other form of a permutative term, or None. Its arguments are normal.
  Term otherForm(Term term);

  const XorOperator* xorOf(Symbol symbol) const { return heads_[id(symbol)].plus; }
  const XorOperator* sumOf(Term term) const {
    return terms_.isApply(term) ? xorOf(terms_.symbol(term)) : nullptr;
  }
  // The factors of a normal term in order of id: none for zero, and the term itself if it is no sum.
  Terms factors(const XorOperator& plus, Term term) const;
  // The normal sum of factors in any order, with repeats.
  Term sum(const XorOperator& plus, Terms factors);

  std::span<const Rule> rulesOf(Symbol symbol) const { return heads_[id(symbol)].rules; }
  const Rule* permutationOf(Symbol symbol) const { return heads_[id(symbol)].permutation; }
  // No rule or equation has this symbol at its root.
  bool isFree(Symbol symbol) const { return heads_[id(symbol)].free; }
  // One more than the greatest variable of any rule.
  std::uint32_t ruleVariables() const { return ruleVariables_; }

  TermStore& terms() const { return terms_; }
  const Signature& signature() const { return signature_; }
  const Theory& theory() const { return theory_; }

 private:
  struct Head {
    std::vector<Rule> rules;
    const Rule* permutation = nullptr;
    const XorOperator* plus = nullptr;
    const XorOperator* distributesOver = nullptr;
    const CommutingCipher* cipher = nullptr;
    bool free = true;
  };

  static std::size_t id(Symbol symbol) { return static_cast<std::size_t>(symbol); }
  bool wellSorted(Symbol symbol, TermSpan arguments) const;
  std::optional<Term> applyRule(const Rule& rule, TermSpan arguments);
  Term applyCipher(const CommutingCipher& cipher, Symbol symbol, TermSpan arguments);
  bool matchAll(TermSpan patterns, TermSpan terms, Terms& bindings, const std::function<bool()>& found);
  bool matchAsWritten(Term pattern, Term term, Terms& bindings) const;
  Term substituteAsWritten(Term side, TermSpan bindings);

  const Signature& signature_;
  const Theory& theory_;
  TermStore& terms_;
  std::vector<Head> heads_;
  Terms normalForms_;
  std::uint32_t ruleVariables_ = 0;
  std::uint32_t nesting_ = 0;
  std::uint32_t steps_ = 0;
};

}  // namespace pibisim
