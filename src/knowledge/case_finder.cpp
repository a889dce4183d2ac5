#include "knowledge/case_finder.hpp"

#include "calculus/walk.hpp"

namespace pibisim {

CaseFinder::CaseFinder(Environment& environment, Frames& frames)
    : env_(environment), frames_(frames), solver_(environment, frames) {}

void CaseFinder::findCases(const Conditions& conditions, SpecialCases& found) {
  for (const Condition& condition : conditions) {
    env_.budget.poll(10 + found.size() / 4);
    if (condition.kind == Condition::Kind::Equal && !env_.hasEquations &&
        !solver_.mayUnify(condition.left, condition.right))
      continue;
    for (const Term special : env_.terms.arguments(casesOf(condition)))
      addOnce(found, static_cast<SpecialCase>(special));
  }
}

Term CaseFinder::casesOf(Condition condition) {
  if (condition.kind >= Condition::Kind::Frame) condition.frame = frames_.trimmed(condition.frame);
  const auto [kind, frame, left, right] = condition;
  const std::uint64_t sides =
      (static_cast<std::uint64_t>(left) + 1) << 32U | static_cast<std::uint64_t>(right);
  sides_.insert(sides, static_cast<std::uint32_t>(sides_.size() + 1));
  const std::uint64_t key = std::uint64_t{*sides_.find(sides)} << 35U |
                            static_cast<std::uint64_t>(kind) << 32U | static_cast<std::uint64_t>(frame);
  if (const Term* known = known_.find(key)) return *known;
  SpecialCases found;
  switch (kind) {
    case Condition::Kind::Equal:
      solver_.unify(frame, {&left, 1}, {&right, 1}, found);
      narrow(frame, std::array{left, right}, found);
      break;
    case Condition::Kind::Applies:
      solver_.unify(frame, env_.terms.arguments(left), env_.terms.arguments(right), found);
      narrow(frame, env_.terms.arguments(left), found);
      break;
    case Condition::Kind::Deducible:
      solver_.deduce(frame, {&left, 1}, found);
      narrow(frame, {&left, 1}, found);
      break;
    case Condition::Kind::Frame:
      findFrameCases(frame, found);
      break;
    case Condition::Kind::Rewrites:
      if (frames_.knowledge(frame).hasHoles) narrow(frame, atomsOf(frame), found);
      break;
  }
  Terms items;
  for (const SpecialCase special : found) items.push_back(static_cast<Term>(special));
  const Term list = env_.list(items);
  known_.insert(key, list);
  return list;
}

// One step of narrowing: the instances in which an equation applies to a subterm. Each is then evaluated
// anew, so further steps follow from its own conditions.
void CaseFinder::narrow(FrameId frame, TermSpan messages, SpecialCases& found) {
  if (!env_.hasEquations) return;
  const TermStore& terms = env_.terms;
  for (const Term part : subtermsOf(terms, messages)) {
    if (!terms.isApply(part) || !terms.contains(part, TermKind::Hole)) continue;
    const auto unifyWith = [&](const Rule& rule) {
      solver_.unify(frame, terms.arguments(part), terms.arguments(rule.left), found);
    };
    for (const Rule& rule : env_.rewriter.rulesOf(terms.symbol(part))) unifyWith(rule);
    if (const Rule* rule = env_.rewriter.permutationOf(terms.symbol(part))) unifyWith(*rule);
    narrowLayers(frame, part, found);
  }
}

// A layer of a commuting cipher over a hole may cancel one of a fact's. Two guesses are tried for the hole:
// the fact, and the fact under a key of the attacker's. Such a theory allows no proof in any case.
void CaseFinder::narrowLayers(FrameId frame, Term layered, SpecialCases& found) {
  TermStore& terms = env_.terms;
  const CommutingCipher* cipher = cipherOf(env_.rewriter, layered);
  if (cipher == nullptr) return;
  const Term core = terms.arguments(layered)[1 - cipher->keyArgument];
  if (terms.kind(core) != TermKind::Hole) return;
  const Sort keySort = terms.sort(terms.arguments(layered)[cipher->keyArgument], env_.signature);
  for (const Fact& fact : frames_.knowledge(frames_.prefix(frame, terms.level(core))).facts) {
    if (cipherOf(env_.rewriter, fact.message) != cipher) continue;
    solver_.unify(frame, {&core, 1}, {&fact.message, 1}, found);
    if (!env_.signature[cipher->encrypt].isPublic) continue;
    const Term own = terms.hole(firstFreshHole, terms.level(core), keySort);
    const Term recipe = terms.apply(cipher->encrypt, cipherArguments(*cipher, fact.recipe, own));
    addOnce(found, makeSpecialCase(env_, {{core, recipe}}, firstFreshHole));
  }
}

// A quick check that no instance makes the message deducible from the facts as they are.
bool CaseFinder::isSecret(const Knowledge& knowledge, Term message, std::uint32_t depth) const {
  const TermStore& terms = env_.terms;
  if (terms.kind(message) == TermKind::Hole || depth == 0) return false;
  if (terms.isApply(message) && !env_.rewriter.isFree(terms.symbol(message))) return false;
  env_.budget.poll(knowledge.facts.size());
  for (const Fact& fact : knowledge.facts) {
    if (solver_.mayUnify(message, fact.message)) return false;
  }
  return !terms.isApply(message) || !env_.signature[terms.symbol(message)].isPublic ||
         std::ranges::any_of(terms.arguments(message),
                             [&](Term part) { return isSecret(knowledge, part, depth - 1); });
}

// The facts, and the factors of known sums.
Terms CaseFinder::atomsOf(FrameId frame) {
  const Knowledge& knowledge = frames_.knowledge(frame);
  Terms atoms;
  for (const Fact& fact : knowledge.facts) atoms.push_back(fact.message);
  for (const KnownSum& sum : knowledge.sums) {
    for (const Term factor : sum.factors) {
      if (env_.rewriter.sumOf(factor) != nullptr) env_.noteGap(nestedSums);
      if (std::ranges::count(atoms, factor) == 0) atoms.push_back(factor);
    }
  }
  return atoms;
}

// Saturation would go differently if two atoms were equal, if one were composable or rewritten, or if a rule
// applied in a new way.
void CaseFinder::findFrameCases(FrameId frame, SpecialCases& found) {
  const TermStore& terms = env_.terms;
  const Knowledge& knowledge = frames_.knowledge(frame);
  if (!knowledge.hasHoles) return;
  const Terms atoms = atomsOf(frame);
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    if (!terms.isApply(atoms[i])) continue;
    if (terms.contains(atoms[i], TermKind::Hole)) {
      for (std::size_t j = 0; j < atoms.size(); ++j) {
        if (j < i || !terms.contains(atoms[j], TermKind::Hole))
          solver_.unify(frame, {&atoms[i], 1}, {&atoms[j], 1}, found);
      }
    }
    if (!env_.signature[terms.symbol(atoms[i])].isPublic) continue;
    for (const Term form : {atoms[i], env_.rewriter.otherForm(atoms[i])}) {
      if (form != Term::None &&
          std::ranges::none_of(terms.arguments(form), [&](Term part) { return isSecret(knowledge, part); })) {
        solver_.deduce(frame, terms.arguments(form), found);
      }
    }
  }
  for (const Rule* rule : frames_.saturator().rules())
    solver_.deduce(frame, terms.arguments(rule->left), found);
  narrow(frame, atoms, found);
}

}  // namespace pibisim
