#include "trusted/proof/horn.hpp"

#include "calculus/walk.hpp"
#include "trusted/proof/texts.hpp"

namespace pibisim::proof {
namespace {

// Two recipes that agree on one side agree on the other, and one input receives one message.
bool agreeAsWholes(const Fact& one, const Fact& other) {
  if (one.predicate != other.predicate) return false;
  if (one.predicate == Predicate::Attacker) return one.left == other.left || one.right == other.right;
  return one.left == other.left && (one.right == other.right || one.predicate == Predicate::Received);
}

}  // namespace

Horn::Horn(const Model& source, const std::set<Symbol>& data, Allowance& allowed)
    : model(source),
      allowance(allowed),
      terms(source.terms),
      unifier(source.signature, terms, allowed),
      matcher_(source.signature, terms, allowed) {
  const Theory& theory = model.theory;
  if (!theory.whyNotCanonical.empty() || theory.theoryClass > TheoryClass::FiniteVariant) {
    throw Undecided("the checker's clauses do not cover this class of theories");
  }
  for (const std::vector<Rule>* rules : {&theory.rules, &theory.permutations}) {
    for (const Rule& rule : *rules) {
      refuseOverlapWithPermutations(model, rule.left);
      defined_.insert(terms.symbol(rule.left));
    }
  }
  for (const Rule& rule : theory.permutations) {
    const auto untagged = [&](Term side) {
      return mapArguments(terms, side, [&](Term x) { return patternOf(x); });
    };
    unifier.addPermutation(untagged(rule.left), untagged(rule.right));
  }
  for (const Symbol symbol : data) {
    require(symbol < ownSymbol(0) && model.signature[symbol].isPublic && isFree(symbol),
            "a symbol that is taken for data is not public and free");
    data_[symbol] = model.signature[symbol].arity;
  }
  for (std::size_t sort = 1; sort < model.signature.sorts.size(); ++sort) data_[ownSymbol(sort)] = 1;
}

bool Horn::isFree(Symbol symbol) const {
  return model.signature[symbol].kind != SymbolKind::Destructor && !defined_.contains(symbol);
}

Term Horn::tagged(Sort sort, Term term) {
  return sort == Sort::Any ? term : terms.apply(ownSymbol(static_cast<std::size_t>(sort)), {term});
}

Term Horn::patternOf(Term written) {
  allowance.spend();
  const auto inside = [&](Term part) { return patternOf(part); };
  return tagged(terms.sort(written, model.signature), terms.isApply(written)
                                                          ? mapArguments(terms, written, inside)
                                                          : terms.hole(terms.index(written), 0));
}

Terms Horn::fresh(std::size_t count) {
  Terms variables(count);
  for (Term& variable : variables) variable = fresh();
  return variables;
}

// A disequation fails exactly where one of its unifiers holds.
bool Horn::solve(std::vector<Disequation>& disequations) {
  std::vector<Disequation> solved;
  const Unifier::Trial trial(unifier);
  const Unifier::Found neverHolds = [&] {
    const Terms variables = trial.unknownsBound(TermKind::Variable);
    if (variables.empty()) return true;
    FlatMap<Term, Term> done;
    std::uint32_t holes = 0;
    const auto number = [&](Term leaf) {
      return terms.kind(leaf) == TermKind::Hole ? terms.hole(holes++, 0) : leaf;
    };
    const Disequation part{list(variables),
                           replaceUnknowns(terms, unifier.apply(list(variables)), done, number)};
    if (std::ranges::count(solved, part) == 0) solved.push_back(part);
    return false;
  };
  for (const auto& [left, right] : disequations) {
    if (unifier.anyUnifier(left, right, TermKind::Hole, neverHolds)) return false;
  }
  disequations = std::move(solved);
  return true;
}

Fact Horn::applied(Fact fact) {
  if (fact.predicate == Predicate::Bad) return fact;
  return {fact.predicate, fact.phase, unifier.apply(fact.left), unifier.apply(fact.right)};
}

// One side is data, so the other is the same data, and the attacker knows the parts.
bool Horn::takeApart(const Fact& fact, std::vector<Fact>& parts) {
  const Symbol symbol = terms.symbol(isData(fact.left) ? fact.left : fact.right);
  const auto shaped = [&](Term side) {
    if (terms.isApply(side)) return terms.symbol(side) == symbol ? side : Term::None;
    const Term shape = terms.apply(symbol, fresh(data_.at(symbol)));
    return unifier.unify(side, shape) ? shape : Term::None;
  };
  const Term left = shaped(fact.left);
  const Term right = shaped(fact.right);
  if (left == Term::None || right == Term::None) return false;
  for (std::size_t i = 0; i < terms.arguments(left).size(); ++i) {
    parts.push_back({fact.predicate, fact.phase, terms.arguments(left)[i], terms.arguments(right)[i]});
  }
  return true;
}

bool Horn::tighten(Clause& clause) {
  const auto isOpenable = [&](const Fact& fact) {
    return fact.predicate == Predicate::Attacker && (isData(fact.left) || isData(fact.right));
  };
  for (std::size_t bindings = ~std::size_t{0}; std::exchange(bindings, unifier.size()) != unifier.size();) {
    std::vector<Fact> waiting = std::exchange(clause.facts, {});
    for (std::size_t i = 0; i < waiting.size(); ++i) {
      allowance.spend(2 + clause.facts.size() / 4);
      const Fact fact = applied(waiting[i]);
      bool repeats = false;
      for (const Fact& earlier : clause.facts) {
        if (!agreeAsWholes(fact, earlier)) continue;
        if (!unifier.unify(fact.left, earlier.left) || !unifier.unify(fact.right, earlier.right))
          return false;
        repeats |= supplies(earlier, fact);
      }
      if (repeats) continue;
      if (isOpenable(fact) && !takeApart(fact, waiting)) return false;
      clause.facts.push_back(fact);
    }
    std::erase_if(clause.facts, isOpenable);
  }
  return solve(clause.disequations);
}

void Horn::simplify(Clause clause, std::vector<Clause>& clauses) {
  const Unifier::Trial trial(unifier);
  if (!tighten(clause)) return;
  std::vector<Fact> parts{applied(clause.conclusion)};
  std::set<std::pair<Term, Term>> seen;
  while (!parts.empty()) {
    const Fact part = clause.conclusion = parts.back();
    parts.pop_back();
    if (!seen.emplace(part.left, part.right).second) continue;
    if (part.predicate == Predicate::Attacker && isData(part.left) &&
        terms.hasHead(part.right, terms.symbol(part.left))) {
      takeApart(part, parts);
      continue;
    }
    const auto known = std::ranges::find_if(
        clause.facts, [&](const Fact& fact) { return supplies(fact, part) && agreeAsWholes(fact, part); });
    if (known == clause.facts.end()) {
      clauses.push_back(numbered(clause));
      continue;
    }
    // A hypothesis has one side of the conclusion, so nothing new follows unless the other side differs.
    Clause parting{clause.facts, clause.disequations};
    parting.disequations.push_back({list({known->left, known->right}), list({part.left, part.right})});
    if (solve(parting.disequations)) clauses.push_back(numbered(parting));
  }
}

// Numbers the variables, and leaves out the premises that a free choice of a variable would satisfy. To
// leave out a premise is always sound.
Clause Horn::numbered(const Clause& clause) {
  FlatMap<Term, Term> done;
  std::uint32_t count = 0;
  const auto number = [&](Term leaf) {
    return terms.kind(leaf) == TermKind::Hole ? leaf : terms.variable(count++);
  };
  const auto renamed = [&](auto pair) {
    pair.left = replaceUnknowns(terms, pair.left, done, number);
    pair.right = replaceUnknowns(terms, pair.right, done, number);
    return pair;
  };
  const auto isMet = [&](Term term) {
    return std::ranges::all_of(leavesOf(terms, term, TermKind::Variable),
                               [&](Term x) { return done.find(x) != nullptr; });
  };
  const auto isOpen = [&](const Fact& fact) {
    return fact.predicate == Predicate::Attacker && !terms.isApply(fact.left) && !terms.isApply(fact.right);
  };
  Clause result{.conclusion = renamed(clause.conclusion)};
  const auto keep = [&](const auto& wanted) {
    for (const Fact& fact : clause.facts) {
      if (wanted(fact)) result.facts.push_back(renamed(fact));
    }
  };
  keep([&](const Fact& fact) { return fact.predicate != Predicate::Received && !isOpen(fact); });
  keep([&](const Fact& fact) { return fact.predicate == Predicate::Received && isMet(fact.left); });
  keep([&](const Fact& fact) {
    return isOpen(fact) && (done.find(fact.left) != nullptr || done.find(fact.right) != nullptr);
  });
  for (const Disequation& one : clause.disequations) {
    if (isMet(one.left) && isMet(one.right)) result.disequations.push_back(renamed(one));
  }
  allowance.spend(10 + 2 * done.size());
  if (count > variableLimit) throw Undecided("a clause has too many variables");
  return result;
}

Clause Horn::renamedApart(Clause clause) {
  FlatMap<Term, Term> done;
  const auto apart = [&](Term leaf) {
    return terms.kind(leaf) == TermKind::Hole ? leaf : terms.variable(variableLimit + terms.index(leaf));
  };
  const auto rename = [&](auto& pair) {
    for (Term* side : {&pair.left, &pair.right}) *side = replaceUnknowns(terms, *side, done, apart);
  };
  rename(clause.conclusion);
  std::ranges::for_each(clause.facts, rename);
  std::ranges::for_each(clause.disequations, rename);
  return clause;
}

void Horn::resolve(const Clause& solved, const Clause& unsolved, std::vector<Clause>& clauses) {
  const Fact& wanted = unsolved.facts[*unsolved.selected];
  if (!supplies(solved.conclusion, wanted)) return;
  const Unifier::Trial trial(unifier);
  if (!unifier.unify(solved.conclusion.left, wanted.left) ||
      !unifier.unify(solved.conclusion.right, wanted.right))
    return;
  Clause resolvent{unsolved.facts, unsolved.disequations, unsolved.conclusion};
  resolvent.facts.erase(resolvent.facts.begin() + *unsolved.selected);
  std::ranges::copy(solved.facts, std::back_inserter(resolvent.facts));
  std::ranges::copy(solved.disequations, std::back_inserter(resolvent.disequations));
  nextFresh = 2 * variableLimit;
  simplify(std::move(resolvent), clauses);
}

bool Horn::subsumes(const Clause& general, const Clause& special) {
  if (general.facts.size() > special.facts.size() || !supplies(general.conclusion, special.conclusion))
    return false;
  const Unifier::Trial trial(matcher_);
  if (general.conclusion.predicate != Predicate::Bad &&
      !(matcher_.match(general.conclusion.left, special.conclusion.left) &&
        matcher_.match(general.conclusion.right, special.conclusion.right))) {
    return false;
  }
  std::vector<bool> taken(special.facts.size());
  return matchFrom(0, general, special, taken);
}

// No two hypotheses may match the same one, or a clause could subsume its own resolvents.
bool Horn::matchFrom(std::size_t next, const Clause& general, const Clause& special,
                     std::vector<bool>& taken) {
  const Allowance::Level level(allowance);
  if (next == general.facts.size()) {
    return std::ranges::all_of(general.disequations,
                               [&](Disequation one) { return follows(one, special.disequations); });
  }
  const Fact& wanted = general.facts[next];
  for (std::size_t i = 0; i < special.facts.size(); ++i) {
    if (taken[i] || !supplies(special.facts[i], wanted)) continue;
    const Unifier::Trial trial(matcher_);
    taken[i] = true;
    if (matcher_.match(wanted.left, special.facts[i].left) &&
        matcher_.match(wanted.right, special.facts[i].right) &&
        matchFrom(next + 1, general, special, taken)) {
      return true;
    }
    taken[i] = false;
  }
  return false;
}

// Whether, wherever the matched instance of `wanted` fails, one of `known` fails too.
bool Horn::follows(Disequation wanted, const std::vector<Disequation>& known) {
  FlatMap<Term, Term> done;
  const auto instance = [&](Term leaf) {
    if (terms.kind(leaf) == TermKind::Hole) return terms.variable(3 * variableLimit + terms.index(leaf));
    return matcher_.valueOf(leaf) == Term::None ? leaf : matcher_.valueOf(leaf);
  };
  const auto fails = [&](const Disequation& one) {
    const Unifier::Trial trial(unifier);
    return unifier.anyUnifier(one.left, one.right, TermKind::Hole,
                              [&] { return trial.unknownsBound(TermKind::Variable).empty(); });
  };
  const Term left = replaceUnknowns(terms, wanted.left, done, instance);
  return !unifier.anyUnifier(left, replaceUnknowns(terms, wanted.right, done, instance), TermKind::Variable,
                             [&] { return std::ranges::none_of(known, fails); });
}

}  // namespace pibisim::proof
