// The symbols of the clauses: those of the model, one for each `new` that is met, and a few more.
//
// A message of a sort other than Any is wrapped in that sort's tag, so that a test of sorts is a match.
#pragma once

#include <span>
#include <vector>

#include "calculus/model.hpp"

namespace pibisim::lockstep {

class Vocabulary {
 public:
  // A symbol that is public, free and open to the attacker: it knows f(M1, ..., Mn) exactly when it
  // knows each Mi. Tuples, public constants and tags are such symbols.
  struct DataSymbol {
    Symbol symbol{};
    std::uint32_t arity = 0;
  };

  // Throws BeyondMethod if a rule's left side has to be matched modulo a permutation.
  Vocabulary(const Model& model, TermStore& terms);

  // A symbol of the model's that is no destructor, and is at the root of no rule or equation.
  bool isFree(Symbol symbol) const;
  bool isData(Symbol symbol) const { return entry(symbol).data; }
  bool hasDataHead(Term term) const { return terms_.isApply(term) && isData(terms_.symbol(term)); }
  // The attacker cannot apply the symbol at the root.
  bool hasPrivateHead(Term term) const { return terms_.isApply(term) && !entry(terms_.symbol(term)).visible; }
  // Ground, and made of public symbols alone.
  bool isPublic(Term term) const;
  const std::vector<DataSymbol>& dataSymbols() const { return dataSymbols_; }

  // In the model's own terms.
  std::span<const Rule> rulesOf(Symbol symbol) const { return entry(symbol).rules; }
  // As patterns, without the tag at the root. Null if there is none.
  const Rule* permutationOf(Symbol symbol) const;
  bool hasPermutations() const { return !permutations_.empty(); }

  Term list(TermSpan parts) { return terms_.apply(list_, parts); }
  Term list(std::initializer_list<Term> parts) { return terms_.apply(list_, parts); }
  Term tagged(Sort sort, Term term);
  // A symbol of the model's, applied as written and tagged.
  Term build(Symbol symbol, TermSpan arguments);
  // A new private symbol.
  Symbol addSymbol();
  // The arguments of a rule's side as a list, with hole i for variable i.
  Term patternOfArguments(Term side);

 private:
  struct Entry {
    std::vector<Rule> rules;
    bool visible = false;
    bool data = false;
  };

  const Entry& entry(Symbol symbol) const { return entries_[static_cast<std::size_t>(symbol)]; }
  void declareData(Symbol symbol, std::uint32_t arity);
  void findDataSymbols();

  const Model& model_;
  TermStore& terms_;
  std::vector<Entry> entries_;
  std::vector<DataSymbol> dataSymbols_;
  std::vector<Rule> permutations_;
  std::vector<Symbol> tags_;
  Symbol list_{};
};

}  // namespace pibisim::lockstep
