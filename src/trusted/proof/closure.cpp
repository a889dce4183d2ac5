#include "trusted/proof/closure.hpp"

#include "trusted/proof/adoption.hpp"
#include "trusted/proof/first_clauses.hpp"

namespace pibisim::proof {
namespace {

std::vector<Clause> adoptClauses(Horn& horn, const Certificate& certificate,
                                 const std::set<std::uint32_t>& phases) {
  const TermStore& terms = horn.terms;
  Adoption adopt(horn.model.signature, certificate.terms, horn.terms, [&](Term term) {
    if (horn.isData(term)) return horn.data().at(terms.symbol(term)) == terms.arguments(term).size();
    return terms.isApply(term) || (hasUnknown(terms, term) && terms.level(term) == 0 &&
                                   terms.sort(term, horn.model.signature) == Sort::Any);
  });
  const auto adoptFact = [&](Fact& fact) {
    require(fact.predicate != Predicate::Bad && phases.contains(fact.phase),
            "a clause has a fact that cannot hold");
    for (Term* side : {&fact.left, &fact.right}) {
      *side = adopt(*side);
      require(!terms.contains(*side, TermKind::Hole), "a fact has a quantified variable");
    }
  };
  std::vector<Clause> clauses = certificate.lockstep.clauses;
  for (Clause& clause : clauses) {
    std::ranges::for_each(clause.facts, adoptFact);
    for (Disequation& one : clause.disequations) one = {adopt(one.left), adopt(one.right)};
    require(clause.conclusion.predicate != Predicate::Received, "a clause concludes what an input received");
    require(!clause.selected || (*clause.selected < clause.facts.size() &&
                                 clause.facts[*clause.selected].predicate != Predicate::Received),
            "a clause selects a hypothesis that cannot be resolved");
    if (clause.conclusion.predicate == Predicate::Bad) {
      require(clause.selected.has_value(), "a solved clause concludes that the sides part");
      clause.conclusion = {};
    } else {
      adoptFact(clause.conclusion);
    }
  }
  return clauses;
}

}  // namespace

SymbolMasks::Mask SymbolMasks::of(const Clause& clause) {
  while (masks_.size() < terms_.size()) {  // A term is younger than its arguments.
    const Term term{static_cast<std::uint32_t>(masks_.size())};
    std::uint64_t mask =
        terms_.isApply(term) ? 1ULL << ((terms_.index(term) * 0x9e3779b97f4a7c15ULL) >> 58U) : 0;
    for (const Term argument : terms_.arguments(term)) mask |= masks_[static_cast<std::size_t>(argument)];
    masks_.push_back(mask);
  }
  const auto maskOf = [&](Term term) { return masks_[static_cast<std::size_t>(term)]; };
  Mask mask{maskOf(clause.conclusion.left), maskOf(clause.conclusion.right), 0, 0};
  for (const Fact& fact : clause.facts) {
    mask[2] |= maskOf(fact.left);
    mask[3] |= maskOf(fact.right);
  }
  return mask;
}

void checkLockstep(const Model& model, const Query& query, const Certificate& certificate,
                   Allowance& allowance) {
  const LockstepProof& proof = certificate.lockstep;
  Horn horn(model, proof.data, allowance);
  const Advice advice{[&](std::uint32_t site, const Numbers&) {
                        const auto found = proof.groupings.find(site);
                        return found == proof.groupings.end() ? std::nullopt : std::optional(found->second);
                      },
                      [&](std::uint32_t site, ProcessId) { return proof.preciseInputs.contains(site); }};
  const FirstClauses first = firstClauses(horn, query, advice);
  std::vector<Clause> clauses = adoptClauses(horn, certificate, first.phases);
  std::ranges::copy(first.axioms, std::back_inserter(clauses));

  SymbolMasks masks(horn.terms);
  std::map<Predicate, std::vector<std::pair<SymbolMasks::Mask, const Clause*>>> byConclusion;
  for (const Clause& clause : clauses)
    byConclusion[clause.conclusion.predicate].emplace_back(masks.of(clause), &clause);
  const auto isImplied = [&](const Clause& clause) {
    const SymbolMasks::Mask mask = masks.of(clause);
    const auto& candidates = byConclusion[clause.conclusion.predicate];
    allowance.spend(candidates.size() / 16);
    return std::ranges::any_of(candidates, [&](const auto& other) {
      return SymbolMasks::within(other.first, mask) && horn.subsumes(*other.second, clause);
    });
  };

  require(std::ranges::all_of(first.ordinary, isImplied),
          "the clauses leave out a step of the processes or the attacker");
  for (const Clause& solved : clauses) {
    if (solved.selected) continue;
    const Clause apart = horn.renamedApart(solved);
    std::vector<Clause> resolvents;
    for (const Clause& unsolved : clauses) {
      if (unsolved.selected) horn.resolve(apart, unsolved, resolvents);
    }
    require(std::ranges::all_of(resolvents, isImplied), "the clauses are not closed under resolution");
  }
}

}  // namespace pibisim::proof
