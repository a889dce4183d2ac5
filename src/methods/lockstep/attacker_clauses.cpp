#include "methods/lockstep/attacker_clauses.hpp"

#include "methods/lockstep/case_evaluator.hpp"
#include "methods/lockstep/simplifier.hpp"

namespace pibisim::lockstep {
namespace {

class AttackerClauses {
 public:
  AttackerClauses(Workspace& space, std::vector<Clause>& clauses)
      : space_(space), evaluator_(space), simplifier_(space), clauses_(clauses) {}

  void addFreshNames() {
    const Term name = space_.terms.apply(space_.vocabulary.addSymbol(), {variable(0)});
    clauses_.push_back({{}, {Predicate::Attacker, 0, name, name}, Standing::BuildingAxiom});
  }

  // Knowledge lasts, so these tests are needed in the last phase alone.
  void addTests(std::uint32_t phase) {
    const Term x = variable(0);
    const Term y = variable(1);
    const Term z = variable(2);
    addTest({{knows(phase, x, y), knows(phase, x, z)}, {{y, z}}});
    for (const auto& [symbol, arity] : space_.vocabulary.dataSymbols()) {
      Terms holes;
      for (std::uint32_t i = 0; i < arity; ++i) holes.push_back(space_.terms.hole(i, 0));
      const Term data = space_.terms.apply(symbol, variables(1, arity));
      addTest({{knows(phase, data, x)}, {{x, space_.terms.apply(symbol, holes)}}});
    }
  }

  void addData(std::uint32_t phase) {
    for (const auto& [symbol, arity] : space_.vocabulary.dataSymbols()) {
      const Terms left = variables(0, arity);
      const Terms right = variables(arity, arity);
      const Fact whole = knows(phase, space_.terms.apply(symbol, left), space_.terms.apply(symbol, right));
      const Premises parts = knowsAll(phase, left, right);
      clauses_.push_back({parts, whole, Standing::BuildingAxiom});
      for (const Fact& part : parts.facts) clauses_.push_back({{{whole}}, part, Standing::TestingAxiom});
    }
  }

  void addFunction(Symbol symbol, const std::set<std::uint32_t>& phases) {
    const Terms left = space_.freshArguments(space_.model.signature[symbol].arity);
    const Terms right = space_.freshArguments(left.size());
    const Cases rightCases = evaluator_.ofApplication(symbol, right);
    for (const Case& onLeft : evaluator_.ofApplication(symbol, left)) {
      for (const Case& onRight : rightCases) {
        for (const std::uint32_t phase : phases) {
          const bool parts = onLeft.succeeds != onRight.succeeds;
          if (parts ? phase != *phases.rbegin() : !onLeft.succeeds) continue;
          const Bindings::Trial trial(space_.unifier);
          Premises premises = knowsAll(phase, left, right);
          if (!onLeft.addTo(premises, space_.unifier) || !onRight.addTo(premises, space_.unifier)) continue;
          const Fact result = parts ? Fact{} : knows(phase, onLeft.values[0], onRight.values[0]);
          simplifier_.simplify(std::move(premises), result, clauses_);
        }
      }
    }
  }

  void addChannels(std::uint32_t phase) {
    const Terms v = variables(0, 5);
    const Fact channel = knows(phase, v[0], v[1]);
    const Fact message = knows(phase, v[2], v[3]);
    const Fact sent{Predicate::Message, phase, space_.vocabulary.list({v[0], v[2]}),
                    space_.vocabulary.list({v[1], v[3]})};
    clauses_.push_back({{{channel, message}}, sent, Standing::BuildingAxiom});
    clauses_.push_back({{{sent, channel}}, message, Standing::TestingAxiom});
    clauses_.push_back({{{channel}}, {Predicate::Input, phase, v[0], v[1]}, Standing::BuildingAxiom});
    addTest({{{Predicate::Input, phase, v[0], v[4]}, sent}, {{v[1], v[4]}}});
  }

 private:
  static Fact knows(std::uint32_t phase, Term left, Term right) {
    return {Predicate::Attacker, phase, left, right};
  }
  static Premises knowsAll(std::uint32_t phase, const Terms& left, const Terms& right) {
    Premises premises;
    for (std::size_t i = 0; i < left.size(); ++i) premises.facts.push_back(knows(phase, left[i], right[i]));
    return premises;
  }

  Term variable(std::uint32_t number) { return space_.variable(Bank::Stored, number); }
  Terms variables(std::uint32_t first, std::uint32_t count) {
    space_.effort.spend(20 + 4 * count);
    Terms result;
    for (std::uint32_t i = 0; i < count; ++i) result.push_back(variable(first + i));
    return result;
  }

  // The premises give `bad`, and so does their mirror image.
  void addTest(Premises premises) {
    clauses_.push_back({premises, {}, Standing::TestingAxiom});
    for (Fact& fact : premises.facts) std::swap(fact.left, fact.right);
    clauses_.push_back({std::move(premises), {}, Standing::TestingAxiom});
  }

  Workspace& space_;
  CaseEvaluator evaluator_;
  Simplifier simplifier_;
  std::vector<Clause>& clauses_;
};

}  // namespace

void addAttackerClauses(Workspace& space, const std::set<std::uint32_t>& phases, bool withChannels,
                        std::vector<Clause>& clauses) {
  AttackerClauses attacker(space, clauses);
  attacker.addFreshNames();
  attacker.addTests(*phases.rbegin());
  for (const std::uint32_t phase : phases) {
    attacker.addData(phase);
    if (withChannels) attacker.addChannels(phase);
  }
  for (std::size_t i = 0; i < space.model.signature.symbols.size(); ++i) {
    const auto symbol = static_cast<Symbol>(i);
    if (space.model.signature[symbol].isPublic && !space.vocabulary.isData(symbol)) {
      attacker.addFunction(symbol, phases);
    }
  }
}

}  // namespace pibisim::lockstep
