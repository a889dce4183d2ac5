#include "methods/lockstep/clause_index.hpp"

#include <utility>

namespace pibisim::lockstep {

void ClauseIndex::lookAt(const Clause& clause) {
  ++look_;
  marks_.clear();
  lastLook_.resize(space_.terms.size());
  addMark(rarest_ = static_cast<std::uint32_t>(clause.conclusion.predicate));
  for (const Term side : {clause.conclusion.left, clause.conclusion.right}) addSymbolsOf(side);
  for (const Fact& fact : clause.premises.facts) {
    for (const Term side : {fact.left, fact.right}) addSymbolsOf(side);
  }
  space_.effort.spend(20 + shelves_[rarest_].all.size() / 4);
}

void ClauseIndex::add(ClauseId id) {
  shelves_[rarest_].filed.push_back(id);
  for (const std::uint32_t mark : marks_) shelves_[mark].all.push_back(id);
}

void ClauseIndex::addMark(std::uint32_t mark) {
  if (mark >= shelves_.size()) shelves_.resize(mark + 1);
  if (std::exchange(shelves_[mark].lastLook, look_) == look_) return;
  marks_.push_back(mark);
  if (shelves_[mark].all.size() < shelves_[rarest_].all.size()) rarest_ = mark;
  space_.effort.spend(2 + shelves_[mark].filed.size() / 4);
}

void ClauseIndex::addSymbolsOf(Term term) {
  if (!space_.terms.isApply(term) || std::exchange(lastLook_[static_cast<std::size_t>(term)], look_) == look_)
    return;
  addMark(predicateCount + space_.terms.index(term));
  for (const Term argument : space_.terms.arguments(term)) addSymbolsOf(argument);
}

}  // namespace pibisim::lockstep
