#include "methods/lockstep/resolution.hpp"

#include <algorithm>
#include <array>
#include <deque>

#include "methods/lockstep/clause_index.hpp"
#include "methods/lockstep/selection.hpp"
#include "methods/lockstep/simplifier.hpp"
#include "methods/lockstep/subsumption.hpp"

namespace pibisim::lockstep {
namespace {

// One byte for the symbol at each of a few positions. Terms that differ in one do not unify.
class Fingerprint {
 public:
  Fingerprint(const TermStore& terms, Term term) {
    const auto part = [&](Term whole, std::size_t i) {
      return i < terms.arguments(whole).size() ? terms.arguments(whole)[i] : Term::None;
    };
    for (const Term sample : {term, part(term, 0), part(term, 1), part(term, 2), part(part(term, 0), 0),
                              part(part(term, 0), 1), part(part(term, 1), 0), part(part(term, 2), 0)}) {
      symbols_ = symbols_ << 8U | (terms.index(sample) & 0xffU);
      known_ = known_ << 8U | (terms.isApply(sample) ? 0xffU : 0U);
    }
  }
  bool mayUnify(const Fingerprint& other) const {
    return ((symbols_ ^ other.symbols_) & known_ & other.known_) == 0;
  }

 private:
  std::uint64_t symbols_ = 0;
  std::uint64_t known_ = 0;
};

std::uint32_t depthOf(const TermStore& terms, const Clause& clause) {
  std::uint32_t depth = std::max(terms.depth(clause.conclusion.left), terms.depth(clause.conclusion.right));
  for (const Fact& fact : clause.premises.facts) {
    depth = std::max({depth, terms.depth(fact.left), terms.depth(fact.right)});
  }
  return depth;
}

class Saturation {
 public:
  Saturation(Workspace& space, std::vector<Clause> clauses)
      : space_(space),
        simplifier_(space),
        subsumption_(space),
        selection_(space),
        renamer_(space.terms, space.effort),
        given_(clauses.size()) {
    for (const Clause& clause : clauses) {
      depthLimit_ = std::max(depthLimit_, 16 + 4 * depthOf(space.terms, clause));
      lengthLimit_ = std::max(lengthLimit_, 32 + 4 * clause.premises.facts.size());
    }
    for (Clause& clause : clauses) enqueue(std::move(clause), {});
  }

  Saturated run() {
    for (ClauseId id = 0; id < records_.size() && !culprit_; ++id) {
      space_.checkSize(records_.size());
      if (keep(id)) resolveWithKept(id);
    }
    if (!culprit_) return {.safe = true, .uses = {}};
    return {.safe = false, .uses = usesIn(*culprit_)};
  }

 private:
  struct Record {
    Clause clause;
    std::array<ClauseId, 2> parents{};  // Unless it was given.
    std::size_t selected = 0;
    Clause partner{};  // If it is solved: a copy with variables of its own.
    bool removed = false;
  };
  // The conclusion of a solved clause, or the selected hypothesis of another.
  struct Pivot {
    Fingerprint left;
    Fingerprint right;
    ClauseId id;
  };

  void enqueue(Clause clause, std::array<ClauseId, 2> parents) {
    const std::vector<Fact>& facts = clause.premises.facts;
    const bool runsAway = facts.size() > lengthLimit_ || depthOf(space_.terms, clause) > depthLimit_;
    if (!culprit_ && (runsAway || reachesBad(space_.terms, clause))) {
      culprit_ = static_cast<ClauseId>(records_.size());
    }
    records_.push_back({.clause = std::move(clause), .parents = parents});
  }

  // False if a kept clause subsumes this one. Otherwise removes those that it subsumes.
  bool keep(ClauseId id) {
    const Clause& clause = records_[id].clause;
    features_.push_back(subsumption_.featuresOf(clause));
    const auto subsumes = [&](ClauseId general, ClauseId special) {
      return features_[general].within(features_[special]) && !records_[general].removed &&
             !records_[special].removed && records_[special].clause.standing == Standing::Ordinary &&
             subsumption_.subsumes(records_[general].clause, records_[special].clause);
    };
    kept_.lookAt(clause);
    if (kept_.anyPossibleSubsumer([&](ClauseId old) { return subsumes(old, id); })) {
      records_[id].clause = {};
      return false;
    }
    for (const ClauseId old : kept_.possiblySubsumed()) {
      if (subsumes(id, old)) records_[old].removed = true;
    }
    kept_.add(id);
    return true;
  }

  void resolveWithKept(ClauseId id) {
    Record& record = records_[id];
    const std::optional<std::size_t> selected = selection_.select(record.clause);
    if (selected) {
      record.selected = *selected;
    } else {
      record.partner = renamedApart(record.clause);
    }
    const Fact& fact = selected ? record.clause.premises.facts[*selected] : record.clause.conclusion;
    const Pivot pivot{{space_.terms, fact.left}, {space_.terms, fact.right}, id};
    const auto predicate = static_cast<std::size_t>(fact.predicate);
    (selected ? unsolved_ : solved_)[predicate].push_back(pivot);
    const std::vector<Pivot>& others = (selected ? solved_ : unsolved_)[predicate];
    space_.effort.spend(20 + others.size() / 8);
    for (const Pivot& other : others) {
      if (!pivot.left.mayUnify(other.left) || !pivot.right.mayUnify(other.right)) continue;
      if (!records_[other.id].removed) resolve(selected ? other.id : id, selected ? id : other.id);
    }
  }

  Clause renamedApart(Clause clause) {
    renamer_.restart();
    const auto apart = [&](Term leaf) {
      const bool hole = space_.terms.kind(leaf) == TermKind::Hole;
      return hole ? leaf : space_.variable(Bank::Partner, space_.numberOf(leaf));
    };
    const auto rename = [&](auto& pair) {
      pair.left = renamer_.replace(pair.left, apart);
      pair.right = renamer_.replace(pair.right, apart);
    };
    rename(clause.conclusion);
    std::ranges::for_each(clause.premises.facts, rename);
    std::ranges::for_each(clause.premises.disequations, rename);
    return clause;
  }

  void resolve(ClauseId solvedId, ClauseId unsolvedId) {
    const Clause& solved = records_[solvedId].partner;
    const Record& unsolved = records_[unsolvedId];
    const Fact& wanted = unsolved.clause.premises.facts[unsolved.selected];
    if (!canSupply(solved.conclusion, wanted)) return;
    const Bindings::Trial trial(space_.unifier);
    if (!space_.unifier.unify(solved.conclusion.left, wanted.left)) return;
    if (!space_.unifier.unify(solved.conclusion.right, wanted.right)) return;
    Premises premises = unsolved.clause.premises;
    premises.facts.erase(premises.facts.begin() + static_cast<std::ptrdiff_t>(unsolved.selected));
    std::ranges::copy(solved.premises.facts, std::back_inserter(premises.facts));
    std::ranges::copy(solved.premises.disequations, std::back_inserter(premises.disequations));
    space_.freshVariables = 0;
    std::vector<Clause> resolvents;
    simplifier_.simplify(std::move(premises), unsolved.clause.conclusion, resolvents);
    for (Clause& resolvent : resolvents) enqueue(std::move(resolvent), {solvedId, unsolvedId});
  }

  std::vector<std::uint8_t> usesIn(ClauseId last) const {
    std::vector<std::uint8_t> uses(records_.size());
    uses[last] = 1;
    for (std::size_t id = last; id >= given_; --id) {
      for (const ClauseId parent : records_[id].parents) {
        uses[parent] = static_cast<std::uint8_t>(std::min(2, uses[parent] + uses[id]));
      }
    }
    uses.resize(given_);
    return uses;
  }

  Workspace& space_;
  Simplifier simplifier_;
  Subsumption subsumption_;
  Selection selection_;
  TermWalker renamer_;
  std::size_t given_;
  std::uint32_t depthLimit_ = 0;
  std::size_t lengthLimit_ = 0;
  std::deque<Record> records_;                   // Those not yet looked at are the queue.
  std::vector<Subsumption::Features> features_;  // Of those that were looked at.
  ClauseIndex kept_{space_};
  std::array<std::vector<Pivot>, predicateCount> solved_;
  std::array<std::vector<Pivot>, predicateCount> unsolved_;
  std::optional<ClauseId> culprit_;
};

}  // namespace

Saturated saturate(Workspace& space, std::vector<Clause> clauses) {
  return Saturation(space, std::move(clauses)).run();
}

}  // namespace pibisim::lockstep
