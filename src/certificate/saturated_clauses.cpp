#include "certificate/saturated_clauses.hpp"

#include <deque>

#include "methods/lockstep/selection.hpp"
#include "trusted/proof/closure.hpp"
#include "trusted/proof/first_clauses.hpp"

namespace pibisim::proof {
namespace {

// Shows clauses to the engine's Selection. The two number their symbols and predicates alike.
class Selector {
 public:
  explicit Selector(const Horn& horn)
      : horn_(horn),
        effort_(Allowance::unlimited, horn.allowance.budget()),
        space_(horn.model, effort_),
        selection_(space_) {}

  std::optional<std::uint32_t> select(const Clause& clause) {
    lockstep::Clause copy{.conclusion = copyOf(clause.conclusion)};
    for (const Fact& fact : clause.facts) copy.premises.facts.push_back(copyOf(fact));
    return selection_.select(copy);
  }

 private:
  lockstep::Fact copyOf(const Fact& fact) {
    if (fact.predicate == Predicate::Bad) return {};
    return {static_cast<lockstep::Predicate>(fact.predicate), fact.phase, copyOf(fact.left),
            copyOf(fact.right)};
  }

  Term copyOf(Term term) {
    const TermStore& terms = horn_.terms;
    if (!terms.isApply(term)) return space_.variable(lockstep::Bank::Stored, terms.index(term));
    if (const Term* known = copies_.find(term)) return *known;
    while (lastSymbol_ < terms.symbol(term)) lastSymbol_ = space_.vocabulary.addSymbol();
    Terms arguments;
    for (const Term argument : terms.arguments(term)) arguments.push_back(copyOf(argument));
    const Term copy = space_.terms.apply(terms.symbol(term), arguments);
    copies_.insert(term, copy);
    return copy;
  }

  const Horn& horn_;
  lockstep::Effort effort_;
  lockstep::Workspace space_;
  lockstep::Selection selection_;
  Symbol lastSymbol_{};
  FlatMap<Term, Term> copies_;
};

class ClauseSaturation {
 public:
  explicit ClauseSaturation(Horn& horn) : horn_(horn), masks_(horn.terms), selector_(horn) {}

  std::vector<Clause> run(FirstClauses first) {
    waiting_.assign(first.ordinary.begin(), first.ordinary.end());
    for (Clause& axiom : first.axioms) keep(std::move(axiom));
    axioms_ = kept_.size();
    for (; !waiting_.empty(); waiting_.pop_front()) {
      if (kept_.size() + waiting_.size() > maxClauses)
        throw Undecided("the checker's clauses do not come to an end");
      Clause& clause = waiting_.front();
      if (!removeSubsumedUnlessImplied(clause)) continue;
      clause.selected = selector_.select(clause);
      require(clause.selected || clause.conclusion.predicate != Predicate::Bad,
              "the checker's clauses derive that the sides part");
      keep(std::move(clause));
    }
    std::vector<Clause> clauses;
    for (std::size_t i = axioms_; i < kept_.size(); ++i) {
      if (!kept_[i].removed) clauses.push_back(std::move(kept_[i].clause));
    }
    return clauses;
  }

 private:
  static constexpr std::size_t maxClauses = 1000000;

  struct Kept {
    Clause clause;
    Clause apart;  // If it is solved.
    bool removed = false;
  };

  bool removeSubsumedUnlessImplied(const Clause& clause) {
    const SymbolMasks::Mask mask = masks_.of(clause);
    auto& others = byConclusion_[clause.conclusion.predicate];
    horn_.allowance.spend(others.size() / 8);
    for (const auto& [otherMask, other] : others) {
      if (SymbolMasks::within(otherMask, mask) && horn_.subsumes(kept_[other].clause, clause)) return false;
    }
    std::erase_if(others, [&](const auto& entry) {
      if (entry.second < axioms_ || !SymbolMasks::within(mask, entry.first)) return false;
      return kept_[entry.second].removed = horn_.subsumes(clause, kept_[entry.second].clause);
    });
    return true;
  }

  void keep(Clause clause) {
    byConclusion_[clause.conclusion.predicate].emplace_back(masks_.of(clause), kept_.size());
    const bool solved = !clause.selected;
    Clause apart = solved ? horn_.renamedApart(clause) : Clause{};
    (solved ? solved_ : unsolved_).push_back(kept_.size());
    const Kept& added = kept_.emplace_back(Kept{std::move(clause), std::move(apart)});
    std::vector<Clause> resolvents;
    for (const std::size_t number : solved ? unsolved_ : solved_) {
      const Kept& other = kept_[number];
      if (!other.removed)
        horn_.resolve((solved ? added : other).apart, (solved ? other : added).clause, resolvents);
    }
    std::ranges::move(resolvents, std::back_inserter(waiting_));
  }

  Horn& horn_;
  SymbolMasks masks_;
  Selector selector_;
  std::deque<Clause> waiting_;
  std::vector<Kept> kept_;
  std::size_t axioms_ = 0;
  std::vector<std::size_t> solved_;
  std::vector<std::size_t> unsolved_;
  std::map<Predicate, std::vector<std::pair<SymbolMasks::Mask, std::size_t>>> byConclusion_;
};

}  // namespace

std::optional<Certificate> findLockstepCertificate(const Goal& goal, Allowance& allowance) {
  LockstepChoices choices;
  if (!proveLockstep(goal.model, goal.query, allowance.budget(), &choices)) return std::nullopt;
  return saturateUnder(choices, goal, allowance);
}

Certificate saturateUnder(const LockstepChoices& choices, const Goal& goal, Allowance& allowance) {
  LockstepProof proof{.data = choices.data};
  // A copy has nodes of its own, so it is the site that remembers what its original was told.
  std::set<std::uint32_t> met;
  const auto groupingAt = [&](std::uint32_t site, const Numbers& threads) -> std::optional<Grouping> {
    if (met.insert(site).second && choices.groupings.contains(threads))
      proof.groupings[site] = choices.groupings.at(threads);
    return proof.groupings.contains(site) ? std::optional(proof.groupings.at(site)) : std::nullopt;
  };
  const auto isPrecise = [&](std::uint32_t site, ProcessId input) {
    if (met.insert(site).second && choices.preciseInputs.contains(input)) proof.preciseInputs.insert(site);
    return proof.preciseInputs.contains(site);
  };
  Horn horn(goal.model, proof.data, allowance);
  proof.clauses = ClauseSaturation(horn).run(firstClauses(horn, goal.query, {groupingAt, isPrecise}));
  return Certificate{ProofKind::Lockstep, std::move(horn.terms), std::move(proof)};
}

}  // namespace pibisim::proof
