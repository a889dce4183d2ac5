#include "methods/lockstep/selection.hpp"

#include <algorithm>

namespace pibisim::lockstep {

std::optional<std::size_t> Selection::select(const Clause& clause) {
  if (clause.standing == Standing::BuildingAxiom) return std::nullopt;
  if (clause.standing == Standing::TestingAxiom) return 0;
  const std::vector<Fact>& facts = clause.premises.facts;
  // Rather a loop than `bad`, or than a solved clause whose conclusion unifies with everything.
  const bool mustSelect =
      !space_.terms.isApply(clause.conclusion.left) || !space_.terms.isApply(clause.conclusion.right);
  std::optional<std::size_t> best;
  std::uint32_t bestPromise = 0;
  std::vector<Loop> ownLoops;
  for (std::size_t i = 0; i < facts.size(); ++i) {
    if (!isSelectable(space_.terms, facts[i])) continue;
    if (std::optional<Loop> loop = loopThrough(facts[i], clause.conclusion)) {
      if (!entersLoop(facts[i])) ownLoops.push_back(std::move(*loop));
      continue;
    }
    const bool loops = entersLoop(facts[i]);
    if (loops && !mustSelect) continue;
    const std::uint32_t own = loops ? 0 : promise(facts[i]);
    if (!best || own > bestPromise) {
      best = i;
      bestPromise = own;
    }
  }
  if (!best) loops_.insert(loops_.end(), ownLoops.begin(), ownLoops.end());
  return best;
}

// As in p(x) -> p(f(x)), where resolving on the hypothesis would list p(f(f(...))) for ever.
std::optional<Selection::Loop> Selection::loopThrough(const Fact& hypothesis, const Fact& conclusion) {
  if (!canSupply(conclusion, hypothesis)) return std::nullopt;
  const Bindings::Trial trial(matcher_);
  if (!matcher_.match(hypothesis, conclusion)) return std::nullopt;
  const auto apart = [&](Term leaf) { return space_.variable(Bank::Partner, space_.numberOf(leaf)); };
  Loop loop{hypothesis, {}};
  for (const Term part : trial.bound()) {
    const Term image = matcher_.valueOf(part);
    walker_.restart();
    if (!space_.terms.isApply(part) && space_.terms.isApply(image) &&
        walker_.anyLeaf(image, [&](Term leaf) { return matcher_.valueOf(leaf) != Term::None; })) {
      loop.growing.push_back(apart(part));
    }
  }
  if (loop.growing.empty()) return std::nullopt;
  walker_.restart();
  loop.hypothesis.left = walker_.replace(hypothesis.left, apart);
  loop.hypothesis.right = walker_.replace(hypothesis.right, apart);
  return loop;
}

// Going back through a loop ends only if the hypothesis bounds what grows in it.
bool Selection::entersLoop(const Fact& hypothesis) {
  Unifier& unifier = space_.unifier;
  return std::ranges::any_of(loops_, [&](const Loop& loop) {
    const Bindings::Trial trial(unifier);
    return canSupply(loop.hypothesis, hypothesis) && unifier.unify(hypothesis.left, loop.hypothesis.left) &&
           unifier.unify(hypothesis.right, loop.hypothesis.right) &&
           std::ranges::none_of(loop.growing,
                                [&](Term part) { return space_.terms.isApply(unifier.resolve(part)); });
  });
}

// The fewer clauses conclude a fact, the better: secrets first, then deep terms.
std::uint32_t Selection::promise(const Fact& hypothesis) const {
  const Vocabulary& vocabulary = space_.vocabulary;
  const std::uint32_t depth = space_.terms.depth(hypothesis.left) + space_.terms.depth(hypothesis.right);
  const bool secret =
      hypothesis.predicate == Predicate::Attacker &&
      (vocabulary.hasPrivateHead(hypothesis.left) || vocabulary.hasPrivateHead(hypothesis.right));
  return secret ? 4 * TermStore::maxDepth - depth : 1 + depth;
}

}  // namespace pibisim::lockstep
