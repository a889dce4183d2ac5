#include "knowledge/saturation.hpp"

#include <algorithm>

#include "calculus/few_terms.hpp"
#include "calculus/walk.hpp"

namespace pibisim {
namespace {

// Saturation closes by itself for subterm rules. For others, this many facts from one message are taken
// as a sign that it never will.
constexpr std::size_t maxDerivedFacts = 256;

bool allBound(const TermStore& terms, Term part, TermSpan bindings) {
  if (terms.kind(part) == TermKind::Variable) return bindings[terms.index(part)] != Term::None;
  return std::ranges::all_of(terms.arguments(part),
                             [&](Term inner) { return allBound(terms, inner, bindings); });
}

}  // namespace

Saturator::Saturator(Environment& environment)
    : env_(environment),
      anchors_(env_.signature.symbols.size()),
      projections_(env_.signature.symbols.size()) {
  const TermStore& terms = env_.terms;
  for (const Rule& rule : env_.model.theory.rules) {
    if (env_.signature[terms.symbol(rule.left)].isPublic) findProjections(rule);
  }
  for (auto& projections : projections_) {
    if (std::ranges::count(projections, std::optional<Symbol>()) != 0) projections.clear();
  }
  for (const Rule& rule : env_.model.theory.rules) addAnchors(rule);
  for (const Rule& permutation : env_.model.theory.permutations) {
    Terms parts;
    for (const Term form : {permutation.left, permutation.right})
      std::ranges::copy(terms.arguments(form), std::back_inserter(parts));
    // Whoever builds both forms of Diffie-Hellman's equation knows each variable, so that is no test.
    const auto isArgument = [&](Term variable) { return std::ranges::count(parts, variable) != 0; };
    if (std::ranges::all_of(leavesOf(terms, permutation.left, TermKind::Variable), isArgument)) continue;
    bothForms_.push_back({env_.terms.apply(terms.symbol(permutation.left), parts), Term::None, {}});
  }
  for (const Rule& rule : bothForms_) addAnchors(rule);
}

void Saturator::addAnchors(const Rule& rule) {
  const TermStore& terms = env_.terms;
  if (!env_.signature[terms.symbol(rule.left)].isPublic) return;
  bool anchored = false;
  for (const Term part : subtermsOf(terms, terms.arguments(rule.left))) {
    if (!terms.isApply(part)) continue;
    const auto head = static_cast<std::size_t>(terms.symbol(part));
    if (!projections_[head].empty()) continue;
    anchors_[head].push_back({&rule, part});
    anchored = true;
  }
  if (anchored) rules_.push_back(&rule);
}

// A public, free constructor with a projection for every argument is never a fact: see decompose.
void Saturator::findProjections(const Rule& rule) {
  const TermStore& terms = env_.terms;
  if (terms.arguments(rule.left).size() != 1 || env_.signature[terms.symbol(rule.left)].orderedRules) return;
  const Term whole = terms.arguments(rule.left)[0];
  if (terms.depth(whole) != 1 || !env_.signature[terms.symbol(whole)].isPublic ||
      !env_.rewriter.isFree(terms.symbol(whole))) {
    return;
  }
  const TermSpan parts = terms.arguments(whole);
  const std::vector<Sort>& sorts = env_.signature[terms.symbol(whole)].argumentSorts;
  if (leavesOf(terms, whole, TermKind::Variable).size() != parts.size()) return;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!fits(sorts.empty() ? Sort::Any : sorts[i], terms.sort(parts[i], env_.signature))) return;
  }
  auto& projections = projections_[static_cast<std::size_t>(terms.symbol(whole))];
  projections.resize(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] == rule.right && !projections[i]) projections[i] = terms.symbol(rule.left);
  }
}

void Saturator::start(Knowledge& knowledge) {
  std::vector<FrameTest> trivial;
  knowledge_ = &knowledge;
  tests_ = &trivial;
  for (const Rule& rule : env_.model.theory.rules) {
    if (!env_.signature[env_.terms.symbol(rule.left)].isPublic) continue;
    const TermSpan parts = env_.terms.arguments(rule.left);
    Terms bindings(env_.rewriter.ruleVariables(), Term::None);
    matchParts(rule, {parts.begin(), parts.end()}, bindings);
  }
  changed_ = true;
  saturate();
}

void Saturator::extend(Knowledge& knowledge, Fact entry, std::vector<FrameTest>& tests) {
  knowledge_ = &knowledge;
  tests_ = &tests;
  unmatched_.clear();
  proposed_ = {};
  learn(entry);
  saturate();
  testSchemas();
}

void Saturator::learn(Fact fact) {
  TermStore& terms = env_.terms;
  if (const Term known = deducer().recipe(fact.message); known != Term::None) {
    if (known != fact.recipe) tests_->push_back({fact.recipe, known});
    return;
  }
  if (decompose(fact)) return;
  changed_ = true;
  knowledge_->hasHoles = knowledge_->hasHoles || terms.contains(fact.message, TermKind::Hole);
  if (const Sort sort = terms.sort(fact.message, env_.signature); sort != Sort::Any) {
    tests_->push_back({terms.apply(env_.signature[sort].test, {fact.recipe})});
  } else if (terms.isApply(fact.recipe)) {
    tests_->push_back({fact.recipe});
  }
  if (const XorOperator* plus = publicSum(env_.rewriter, fact.message)) {
    knowledge_->sums.push_back({plus, env_.rewriter.factors(*plus, fact.message), fact.recipe});
    // One image under each homomorphism. There are infinitely many, so such a theory allows no proof.
    for (const Symbol map : plus->homomorphisms) {
      if (!env_.signature[map].isPublic) continue;
      const Term image = env_.rewriter.apply(map, {fact.message});
      knowledge_->sums.push_back(
          {plus, env_.rewriter.factors(*plus, image), terms.apply(map, {fact.recipe})});
    }
    reduceSums();
    return;
  }
  SharedList<Fact>& facts = knowledge_->facts;
  facts.insert(std::ranges::lower_bound(facts, fact.message, {}, &Fact::message) - facts.begin(), fact);
  unmatched_.push_back(fact.message);
}

bool Saturator::decompose(Fact fact) {
  TermStore& terms = env_.terms;
  if (!terms.isApply(fact.message)) return false;
  const auto& projections = projections_[static_cast<std::size_t>(terms.symbol(fact.message))];
  if (projections.empty()) return false;
  Terms parts;
  for (const std::optional<Symbol> projection : projections) {
    parts.push_back(terms.apply(projection.value_or(Symbol{}), {fact.recipe}));
  }
  const Symbol first = terms.symbol(parts[0]);
  if (env_.signature[first].kind == SymbolKind::Destructor && env_.rewriter.rulesOf(first).size() == 1) {
    tests_->push_back({parts[0]});
  } else {
    tests_->push_back({fact.recipe, terms.apply(terms.symbol(fact.message), parts)});
  }
  for (std::size_t i = 0; i < parts.size(); ++i) learn({terms.arguments(fact.message)[i], parts[i]});
  return true;
}

void Saturator::saturate() {
  const bool closes = env_.model.theory.theoryClass == TheoryClass::Subterm;
  std::size_t derived = 0;
  while (std::exchange(changed_, false)) {
    derived += unmatched_.size();
    if (!closes && derived > maxDerivedFacts) {
      env_.noteGap("the attacker's knowledge does not saturate under these equations");
      return;
    }
    // With subterm rules a term becomes deducible only through a subterm, which is older than the term.
    const bool bySubterms = closes && !unmatched_.empty();
    const Term oldest = bySubterms ? std::ranges::min(unmatched_) : Term::None;
    for (const Term message : std::exchange(unmatched_, {})) matchRules(message);
    SharedList<Term>& blocked = knowledge_->blocked;
    env_.budget.poll(10 + blocked.size() / 8);
    for (std::size_t i = 0; i < blocked.size(); ++i) {
      if (blocked[i] >= oldest && tryApplication(blocked[i])) blocked.erase(i--);
    }
    retireComposable(oldest);
    reduceSums();
  }
}

void Saturator::matchRules(Term message) {
  if (!env_.terms.isApply(message)) return;
  for (const Anchor& anchor : anchors_[static_cast<std::size_t>(env_.terms.symbol(message))]) {
    Terms bindings(env_.rewriter.ruleVariables(), Term::None);
    const TermSpan parts = env_.terms.arguments(anchor.rule->left);
    const auto rest = [&] {
      matchParts(*anchor.rule, {parts.begin(), parts.end()}, bindings);
      return false;
    };
    env_.rewriter.match(anchor.part, message, bindings, std::ref(rest));
  }
}

void Saturator::matchParts(const Rule& rule, Terms parts, Terms& bindings) {
  const TermStore& terms = env_.terms;
  while (!parts.empty() && (!terms.isApply(parts.back()) || allBound(terms, parts.back(), bindings))) {
    parts.pop_back();
  }
  if (parts.empty()) return propose(rule, bindings);
  env_.budget.poll(20 + knowledge_->facts.size());
  const Term part = parts.back();
  parts.pop_back();
  const auto rest = [&] {
    matchParts(rule, parts, bindings);
    return false;
  };
  for (const Fact& fact : knowledge_->facts) {
    if (terms.hasHead(fact.message, terms.symbol(part)))
      env_.rewriter.match(part, fact.message, bindings, std::ref(rest));
  }
  if (!env_.signature[terms.symbol(part)].isPublic) return;
  parts.insert(parts.end(), terms.arguments(part).begin(), terms.arguments(part).end());
  matchParts(rule, std::move(parts), bindings);
}

void Saturator::propose(const Rule& rule, Terms bindings) {
  TermStore& terms = env_.terms;
  if (!allBound(terms, rule.left, bindings)) {
    for (const Term variable : leavesOf(terms, rule.left, TermKind::Variable)) {
      Term& value = bindings[terms.index(variable)];
      if (value != Term::None) continue;
      value = terms.hole(firstProbeHole + terms.index(variable), 0, terms.sort(variable, env_.signature));
    }
  }
  FewTerms arguments;
  for (const Term part : terms.arguments(rule.left)) {
    arguments.push_back(env_.rewriter.instantiate(part, bindings));
    if (arguments.back() == Term::None) return;
  }
  const Term application = terms.apply(terms.symbol(rule.left), view(arguments));
  env_.budget.poll(30);
  if (proposed_.insert(application, true))
    knowledge_->blocked.insert(knowledge_->blocked.size(), application);
}

bool Saturator::hasProbe(Term term) const {
  return env_.terms.contains(term, TermKind::Hole) &&
         std::ranges::any_of(leavesOf(env_.terms, term, TermKind::Hole),
                             [&](Term hole) { return env_.terms.index(hole) >= firstProbeHole; });
}

Term Saturator::withSpares(Term recipe) {
  TermStore& terms = env_.terms;
  return replaceLeaves(terms, recipe, TermKind::Hole, [&](Term hole) {
    if (terms.index(hole) < firstProbeHole) return hole;
    return terms.hole(terms.index(hole) - firstProbeHole + firstSpareHole, 0,
                      terms.sort(hole, env_.signature));
  });
}

bool Saturator::tryApplication(Term application) {
  TermStore& terms = env_.terms;
  const Term recipe = deducer().composeAsWritten(application);
  if (recipe == Term::None) return false;
  if (terms.arguments(recipe).size() > env_.signature[terms.symbol(recipe)].arity) {
    testBothForms(recipe);
    return true;
  }
  const Term result = env_.rewriter.apply(terms.symbol(application), terms.arguments(application));
  if (result == Term::None) return true;
  if (!hasProbe(application) || deducer().recipe(result) != Term::None) {
    learn({result, recipe});
  } else if (hasProbe(result)) {
    learnSchema({result, recipe});
  } else {
    // That the result does not depend on the probes is a test in itself.
    tests_->push_back({recipe, withSpares(recipe)});
    learn({result, withSpares(recipe)});
  }
  return true;
}

void Saturator::testBothForms(Term recipes) {
  TermStore& terms = env_.terms;
  const TermSpan parts = terms.arguments(recipes);
  const Term one = terms.apply(terms.symbol(recipes), parts.first(parts.size() / 2));
  const Term other = terms.apply(terms.symbol(recipes), parts.last(parts.size() / 2));
  if (one != other) tests_->push_back({one, other});
}

void Saturator::learnSchema(Fact instance) {
  TermStore& terms = env_.terms;
  env_.noteGap("a rule lets the attacker deduce infinitely many messages that it cannot compose");
  const Terms holes = leavesOf(terms, instance.message, TermKind::Hole);
  const auto generalise = [&](Term hole) {
    if (terms.index(hole) < firstProbeHole || std::ranges::count(holes, hole) == 0) return hole;
    return terms.variable(terms.index(hole) - firstProbeHole, terms.sort(hole, env_.signature));
  };
  tests_->push_back({instance.recipe});
  knowledge_->schemas.push_back(
      {replaceLeaves(terms, instance.message, TermKind::Hole, generalise),
       withSpares(replaceLeaves(terms, instance.recipe, TermKind::Hole, generalise))});
  changed_ = true;
}

// A schema, with a fact in its places, may give a message that the attacker can also compose.
void Saturator::testSchemas() {
  for (const Fact& schema : knowledge_->schemas) {
    const Terms places = leavesOf(env_.terms, schema.message, TermKind::Variable);
    for (const Fact& fact : knowledge_->facts) {
      const auto takesFact = [&](Term place) {
        return fits(env_.terms.sort(fact.message, env_.signature), env_.terms.sort(place, env_.signature));
      };
      if (!std::ranges::all_of(places, takesFact)) continue;
      const Term message =
          env_.rewriter.instantiate(schema.message, Terms(env_.rewriter.ruleVariables(), fact.message));
      const Term composed = message == Term::None ? message : deducer().construct(message);
      if (composed == Term::None) continue;
      tests_->push_back(
          {replaceLeaves(env_.terms, schema.recipe, TermKind::Variable, [&](Term) { return fact.recipe; }),
           composed});
    }
  }
}

void Saturator::retireComposable(Term oldest) {
  SharedList<Fact>& facts = knowledge_->facts;
  for (std::size_t i = std::ranges::lower_bound(facts, oldest, {}, &Fact::message) - facts.begin();
       i < facts.size(); ++i) {
    const Fact fact = facts[i];
    Term composed = deducer().compose(fact.message);
    if (composed == Term::None && !env_.model.theory.ciphers.empty()) {
      if (const auto layer = deducer().openLayer(fact.message)) {
        learn({env_.rewriter.apply(layer->remove,
                                   cipherArguments(*layer->cipher, fact.message, layer->key.message)),
               env_.terms.apply(layer->remove,
                                cipherArguments(*layer->cipher, fact.recipe, layer->key.recipe))});
      }
    }
    if (composed == Term::None) continue;
    tests_->push_back({fact.recipe, composed});
    facts.erase(i--);
  }
}

// Gaussian elimination. A sum that vanishes is a test, and one with a single factor is a fact.
void Saturator::reduceSums() {
  std::vector<KnownSum>& sums = knowledge_->sums;
  if (sums.empty()) return;
  // A factor may be composable from another sum, so all sums stay in place while factors are removed.
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (const Term factor : Terms(sums[i].factors)) {
      const Term known = deducer().recipe(factor);
      if (known == Term::None) continue;
      changed_ = true;
      KnownSum shorter = sums[i];
      addSum(env_.terms, shorter, {shorter.plus, {factor}, known});
      if (shorter.factors.empty()) {
        tests_->push_back({sums[i].recipe, known});
        sums.erase(sums.begin() + static_cast<std::ptrdiff_t>(i--));
        break;
      }
      sums[i] = std::move(shorter);
    }
  }
  std::vector<KnownSum> reduced;
  const auto eliminate = [&](KnownSum& sum, const KnownSum& by) {
    if (sum.plus != by.plus || !std::ranges::binary_search(sum.factors, by.factors.back())) return;
    addSum(env_.terms, sum, by);
    changed_ = true;
  };
  for (KnownSum& sum : sums) {
    for (const KnownSum& earlier : reduced) eliminate(sum, earlier);
    if (sum.factors.empty()) {
      tests_->push_back({sum.recipe, sum.plus->zero});
      continue;
    }
    for (KnownSum& earlier : reduced) eliminate(earlier, sum);
    reduced.push_back(std::move(sum));
  }
  std::vector<Fact> single;
  std::erase_if(reduced, [&](const KnownSum& sum) {
    if (sum.factors.size() == 1) single.push_back({sum.factors[0], sum.recipe});
    return sum.factors.size() == 1;
  });
  sums = std::move(reduced);
  for (const Fact fact : single) learn(fact);
}

}  // namespace pibisim
