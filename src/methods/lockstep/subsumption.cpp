#include "methods/lockstep/subsumption.hpp"

#include <algorithm>
#include <bit>

namespace pibisim::lockstep {
namespace {

std::uint64_t bitFor(Symbol symbol) {
  return 1ULL << (((static_cast<std::uint64_t>(symbol) + 1) * 0x9e3779b97f4a7c15ULL) >> 58U);
}

}  // namespace

Subsumption::Features Subsumption::featuresOf(const Clause& clause) {
  const TermStore& terms = space_.terms;
  // A term is younger than its arguments.
  while (symbols_.size() < terms.size()) {
    const auto term = static_cast<Term>(symbols_.size());
    std::uint64_t mask = terms.isApply(term) ? bitFor(terms.symbol(term)) : 0;
    for (const Term argument : terms.arguments(term)) mask |= symbolsOf(argument);
    symbols_.push_back(mask);
  }
  Features features;
  features.conclusion = symbolsOf(clause.conclusion.left) | std::rotl(symbolsOf(clause.conclusion.right), 1);
  for (const Fact& fact : clause.premises.facts) {
    features.left |= symbolsOf(fact.left);
    features.right |= symbolsOf(fact.right);
  }
  return features;
}

bool Subsumption::subsumes(const Clause& general, const Clause& special) {
  space_.effort.spend(2);
  if (general.premises.facts.size() > special.premises.facts.size()) return false;
  if (!canSupply(general.conclusion, special.conclusion)) return false;
  const Bindings::Trial trial(matcher_);
  if (!matcher_.match(general.conclusion, special.conclusion)) return false;
  taken_.assign(special.premises.facts.size(), false);
  return matchFrom(0, general.premises, special.premises);
}

// No two hypotheses may match the same one, or a clause could subsume its own resolvents.
bool Subsumption::matchFrom(std::size_t next, const Premises& general, const Premises& special) {
  if (next == general.facts.size()) return disequationsFollow(general, special);
  const Effort::Level level(space_.effort);
  for (std::size_t i = 0; i < special.facts.size(); ++i) {
    if (taken_[i] || !canSupply(special.facts[i], general.facts[next])) continue;
    const Bindings::Trial trial(matcher_);
    if (!matcher_.match(general.facts[next], special.facts[i])) continue;
    taken_[i] = true;
    if (matchFrom(next + 1, general, special)) return true;
    taken_[i] = false;
  }
  return false;
}

bool Subsumption::disequationsFollow(const Premises& general, const Premises& special) {
  const auto image = [&](Term leaf) {
    return matcher_.valueOf(leaf) == Term::None ? leaf : matcher_.valueOf(leaf);
  };
  walker_.restart();
  return std::ranges::all_of(general.disequations, [&](const Disequation& disequation) {
    const Disequation wanted{walker_.replace(disequation.left, image),
                             walker_.replace(disequation.right, image)};
    return std::ranges::find(special.disequations, wanted) != special.disequations.end() ||
           solver_.implies(special.disequations, wanted);
  });
}

}  // namespace pibisim::lockstep
