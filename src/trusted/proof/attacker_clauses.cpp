#include "trusted/proof/first_clauses.hpp"
#include "trusted/proof/horn_evaluation.hpp"

namespace pibisim::proof {
namespace {

std::vector<Fact> knowsEach(std::uint32_t phase, TermSpan left, TermSpan right) {
  std::vector<Fact> facts;
  for (std::size_t i = 0; i < left.size(); ++i)
    facts.push_back({Predicate::Attacker, phase, left[i], right[i]});
  return facts;
}

Terms variablesFrom(TermStore& terms, std::uint32_t first, std::uint32_t count) {
  Terms variables;
  for (std::uint32_t i = 0; i < count; ++i) variables.push_back(terms.variable(first + i));
  return variables;
}

// These give `bad`, and so does their mirror image.
void addTest(std::vector<Fact> facts, Disequation differ, std::vector<Clause>& axioms) {
  axioms.push_back({facts, {differ}, {}, 0});
  for (Fact& fact : facts) std::swap(fact.left, fact.right);
  axioms.push_back({facts, {differ}, {}, 0});
}

void addAxioms(Horn& horn, std::uint32_t phase, bool isLast, std::vector<Clause>& axioms) {
  TermStore& terms = horn.terms;
  const auto knows = [&](Term left, Term right) { return Fact{Predicate::Attacker, phase, left, right}; };
  const Terms v = variablesFrom(terms, 0, 5);
  const Fact channel = knows(v[0], v[1]);
  const Fact message = knows(v[2], v[3]);
  const Fact sent{Predicate::Message, phase, horn.list({v[0], v[2]}), horn.list({v[1], v[3]})};
  axioms.push_back({{channel, message}, {}, sent});
  axioms.push_back({{sent, channel}, {}, message, 0});
  axioms.push_back({{channel}, {}, {Predicate::Input, phase, v[0], v[1]}});
  addTest({{Predicate::Input, phase, v[0], v[4]}, sent}, {v[1], v[4]}, axioms);
  // Knowledge lasts, so it is tested in the last phase alone.
  if (isLast) addTest({channel, knows(v[0], v[2])}, {v[1], v[2]}, axioms);

  for (const auto& [symbol, arity] : horn.data()) {
    horn.allowance.spend(10 + arity);
    const Terms left = variablesFrom(terms, 1, arity);
    const Terms right = variablesFrom(terms, 1 + arity, arity);
    const Fact whole = knows(terms.apply(symbol, left), terms.apply(symbol, right));
    axioms.push_back({knowsEach(phase, left, right), {}, whole});
    for (const Fact& part : knowsEach(phase, left, right)) axioms.push_back({{whole}, {}, part, 0});
    const Term shape = mapArguments(terms, whole.left, [&](Term x) { return terms.hole(terms.index(x), 0); });
    if (isLast) addTest({knows(whole.left, v[0])}, {v[0], shape}, axioms);
  }
}

// The attacker applies the symbol on both sides, and wins if it succeeds on one alone.
void addApplications(Horn& horn, Symbol symbol, FirstClauses& clauses) {
  HornEvaluation evaluation(horn);
  const Terms left = horn.fresh(horn.model.signature[symbol].arity);
  const Terms right = horn.fresh(left.size());
  const Outcomes rightOutcomes = evaluation.ofApplication(symbol, right);
  for (const Outcome& ours : evaluation.ofApplication(symbol, left)) {
    for (const Outcome& theirs : rightOutcomes) {
      const bool both = ours.values && theirs.values;
      for (const std::uint32_t phase : clauses.phases) {
        if (!both && (phase != *clauses.phases.rbegin() || (!ours.values && !theirs.values))) continue;
        const Unifier::Trial trial(horn.unifier);
        Clause clause{knowsEach(phase, left, right)};
        if (both) clause.conclusion = {Predicate::Attacker, phase, ours.values->at(0), theirs.values->at(0)};
        if (evaluation.suppose(ours, clause) && evaluation.suppose(theirs, clause)) {
          horn.simplify(std::move(clause), clauses.ordinary);
        }
      }
    }
  }
}

}  // namespace

void addAttackerClauses(Horn& horn, FirstClauses& clauses) {
  const Term name = horn.terms.apply(horn.symbolOfSite(0), {horn.terms.variable(0)});
  clauses.axioms.push_back({{}, {}, {Predicate::Attacker, 0, name, name}});
  for (const std::uint32_t phase : clauses.phases) {
    addAxioms(horn, phase, phase == *clauses.phases.rbegin(), clauses.axioms);
  }
  for (std::uint32_t i = 0; i < horn.model.signature.symbols.size(); ++i) {
    const Symbol symbol{i};
    if (horn.model.signature[symbol].isPublic && !horn.data().contains(symbol))
      addApplications(horn, symbol, clauses);
  }
}

}  // namespace pibisim::proof
