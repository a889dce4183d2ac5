// Horn clauses on pairs of messages in normal form: their terms, and the three steps of reasoning on them.
//
// A message of a sort is wrapped in that sort's tag, so that a test of sorts is a match. Simplification may
// assume that the axioms hold of a clause's hypotheses: docs/lockstep.md has the induction that allows it.
#pragma once

#include <algorithm>

#include "calculus/model.hpp"
#include "trusted/proof/certificate.hpp"
#include "trusted/proof/unifier.hpp"

namespace pibisim::proof {

// Whether `known` implies `wanted` if their terms agree: knowledge and tables outlast their phase.
inline bool supplies(const Fact& known, const Fact& wanted) {
  const bool lasts = known.predicate == Predicate::Attacker || known.predicate == Predicate::Table;
  return known.predicate == wanted.predicate &&
         (lasts ? known.phase <= wanted.phase : known.phase == wanted.phase);
}

class Horn {
 public:
  // Throws Rejected unless each of `data` is public and free, and Undecided for a theory that is not covered.
  Horn(const Model& source, const std::set<Symbol>& data, Allowance& allowed);
  Horn(const Horn&) = delete;
  Horn& operator=(const Horn&) = delete;

  // The model's symbols are followed by that of lists, the tags, and one for each site.
  Symbol ownSymbol(std::size_t offset) const {
    return static_cast<Symbol>(model.signature.symbols.size() + offset);
  }
  Symbol symbolOfSite(std::uint32_t site) const { return ownSymbol(model.signature.sorts.size() + site); }
  Term list(TermSpan parts) { return terms.apply(ownSymbol(0), parts); }
  Term list(std::initializer_list<Term> parts) { return terms.apply(ownSymbol(0), parts); }
  Term tagged(Sort sort, Term term);
  Term patternOf(Term written);  // Tagged, with hole i for variable i.
  Term fresh() { return terms.variable(nextFresh++); }
  Terms fresh(std::size_t count);

  bool isFree(Symbol symbol) const;  // Of the model's symbols.
  // The attacker knows an application of such a symbol exactly when it knows the arguments. By arity.
  const std::map<Symbol, std::uint32_t>& data() const { return data_; }
  bool isData(Term term) const { return terms.isApply(term) && data_.contains(terms.symbol(term)); }

  // Brings them to the form (x1, ..., xn) != (M1, ..., Mn), under the unifier. False if one never holds.
  bool solve(std::vector<Disequation>& disequations);
  // Takes data apart, and binds in the unifier what the hypotheses force. False if they cannot hold.
  bool tighten(Clause& clause);
  // Appends clauses that together imply this one under the unifier.
  void simplify(Clause clause, std::vector<Clause>& clauses);

  Clause renamedApart(Clause clause);
  // Appends the simplified resolvents on the selected hypothesis of `unsolved`. `solved` is renamed apart.
  void resolve(const Clause& solved, const Clause& unsolved, std::vector<Clause>& clauses);
  bool subsumes(const Clause& general, const Clause& special);

  const Model& model;
  Allowance& allowance;
  TermStore terms;
  Unifier unifier;
  std::uint32_t nextFresh = 2 * variableLimit;

 private:
  Fact applied(Fact fact);
  bool takeApart(const Fact& fact, std::vector<Fact>& parts);
  Clause numbered(const Clause& clause);
  bool matchFrom(std::size_t next, const Clause& general, const Clause& special, std::vector<bool>& taken);
  bool follows(Disequation wanted, const std::vector<Disequation>& known);

  std::map<Symbol, std::uint32_t> data_;
  std::set<Symbol> defined_;
  Unifier matcher_;
};

}  // namespace pibisim::proof
