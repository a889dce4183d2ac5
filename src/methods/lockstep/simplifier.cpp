#include "methods/lockstep/simplifier.hpp"

#include <algorithm>
#include <utility>

namespace pibisim::lockstep {
namespace {

void addParts(const TermStore& terms, const Fact& whole, std::vector<Fact>& facts) {
  for (std::size_t i = 0; i < terms.arguments(whole.left).size(); ++i) {
    facts.push_back(
        {whole.predicate, whole.phase, terms.arguments(whole.left)[i], terms.arguments(whole.right)[i]});
  }
}

// Two recipes that agree on one side agree on the other, and one input receives one message.
bool mustAgree(const Fact& one, const Fact& other) {
  if (one.predicate != other.predicate) return false;
  const bool sameLeft = one.left == other.left;
  const bool sameRight = one.right == other.right;
  if (one.predicate == Predicate::Attacker) return sameLeft || sameRight;
  return sameLeft && (sameRight || one.predicate == Predicate::Received);
}

bool suppliedBy(const std::vector<Fact>& facts, const Fact& wanted) {
  return std::ranges::any_of(facts, [&](const Fact& known) {
    return known.left == wanted.left && known.right == wanted.right && canSupply(known, wanted);
  });
}

}  // namespace

bool Simplifier::tighten(Premises& premises) {
  for (;;) {
    const std::uint64_t before = space_.unifier.version();
    if (!tightenOnce(premises.facts)) return false;
    if (space_.unifier.version() == before) break;
  }
  return premises.disequations.empty() || solver_.normalise(premises.disequations);
}

// Facts are merged before they are split, so that shared data is split once.
bool Simplifier::tightenOnce(std::vector<Fact>& facts) {
  std::vector<Fact> seen;
  seen.reserve(facts.size() + 8);
  const auto isData = [&](const Fact& fact) {
    return fact.predicate == Predicate::Attacker &&
           (space_.vocabulary.hasDataHead(fact.left) || space_.vocabulary.hasDataHead(fact.right));
  };
  for (std::size_t i = 0; i < facts.size(); ++i) {
    space_.effort.spend(5 + seen.size() / 4);
    Fact fact = space_.unifier.apply(facts[i]);
    bool implied = false;
    for (const Fact& other : seen) {
      if (!mustAgree(fact, other)) continue;
      if (!space_.unifier.unify(fact.left, other.left)) return false;
      if (!space_.unifier.unify(fact.right, other.right)) return false;
      implied = implied || canSupply(other, fact);
    }
    if (implied) continue;
    if (isData(fact)) {
      if (!makeAlike(fact)) return false;
      addParts(space_.terms, fact, facts);
    }
    seen.push_back(fact);
  }
  std::erase_if(seen, isData);
  facts = std::move(seen);
  return true;
}

// One side is data. Gives the other side the same symbol, if it can have it.
bool Simplifier::makeAlike(Fact& fact) {
  TermStore& terms = space_.terms;
  if (terms.isApply(fact.left) && terms.isApply(fact.right)) {
    return terms.symbol(fact.left) == terms.symbol(fact.right);
  }
  const Term known = terms.isApply(fact.left) ? fact.left : fact.right;
  Term& unknown = terms.isApply(fact.left) ? fact.right : fact.left;
  const Term alike = terms.apply(terms.symbol(known), space_.freshArguments(terms.arguments(known).size()));
  return space_.unifier.unify(std::exchange(unknown, alike), alike);
}

void Simplifier::simplify(Premises premises, const Fact& conclusion, std::vector<Clause>& clauses) {
  const Bindings::Trial trial(space_.unifier);
  space_.effort.spend(20);
  if (!tighten(premises)) return;
  std::vector<Fact> parts{space_.unifier.apply(conclusion)};
  std::vector<Fact> seen;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    space_.effort.spend(4 + seen.size() / 4);
    const Fact part = parts[i];
    if (suppliedBy(seen, part) || suppliedBy(premises.facts, part)) continue;
    seen.push_back(part);
    if (part.predicate == Predicate::Attacker && space_.vocabulary.hasDataHead(part.left) &&
        space_.terms.hasHead(part.right, space_.terms.symbol(part.left))) {
      addParts(space_.terms, part, parts);
    } else {
      conclude(premises, part, clauses);
    }
  }
}

// If the attacker has one side of the conclusion already, it either learns nothing or wins.
void Simplifier::conclude(const Premises& premises, const Fact& conclusion, std::vector<Clause>& clauses) {
  const auto known = std::ranges::find_if(premises.facts, [&](const Fact& fact) {
    return fact.predicate == Predicate::Attacker && canSupply(fact, conclusion) &&
           (fact.left == conclusion.left || fact.right == conclusion.right);
  });
  if (known == premises.facts.end()) {
    clauses.push_back(withoutIdleParts(premises, conclusion));
    return;
  }
  Premises parting = premises;
  parting.disequations.push_back(known->left == conclusion.left ? Disequation{known->right, conclusion.right}
                                                                : Disequation{known->left, conclusion.left});
  if (solver_.normalise(parting.disequations)) clauses.push_back(withoutIdleParts(parting, Fact{}));
}

bool Simplifier::isRenamed(Term term) {
  searcher_.restart();
  return !searcher_.anyLeaf(term, [&](Term leaf) {
    return space_.terms.kind(leaf) == TermKind::Variable && !renamer_.visited(leaf);
  });
}

// Numbers the variables in order, and drops the premises that a free choice of a variable satisfies.
Clause Simplifier::withoutIdleParts(const Premises& premises, const Fact& conclusion) {
  const TermStore& terms = space_.terms;
  space_.effort.spend(10 + 4 * premises.facts.size());
  std::uint32_t count = 0;
  const auto number = [&](Term leaf) {
    return terms.kind(leaf) == TermKind::Hole ? leaf : space_.variable(Bank::Stored, count++);
  };
  const auto renamed = [&](auto pair) {
    pair.left = renamer_.replace(pair.left, number);
    pair.right = renamer_.replace(pair.right, number);
    return pair;
  };
  renamer_.restart();
  Clause clause{.conclusion = renamed(conclusion)};
  std::vector<Fact>& facts = clause.premises.facts;
  facts.reserve(premises.facts.size());
  for (const Fact& fact : premises.facts) {
    if (fact.predicate != Predicate::Received && !isOpen(terms, fact)) facts.push_back(renamed(fact));
  }
  for (const Fact& fact : premises.facts) {
    if (fact.predicate == Predicate::Received && isRenamed(fact.left)) facts.push_back(renamed(fact));
  }
  for (const Fact& fact : premises.facts) {
    if (isOpen(terms, fact) && (renamer_.visited(fact.left) || renamer_.visited(fact.right))) {
      facts.push_back(renamed(fact));
    }
  }
  for (const Disequation& disequation : premises.disequations) {
    if (isRenamed(disequation.left) && isRenamed(disequation.right)) {
      clause.premises.disequations.push_back(renamed(disequation));
    }
  }
  return clause;
}

}  // namespace pibisim::lockstep
