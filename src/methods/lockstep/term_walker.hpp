// The walks of the inner loops of resolution. Each visits a shared subterm once, skips ground
// subterms, and keeps its table from one use to the next, so that it allocates nothing.
#pragma once

#include <utility>
#include <vector>

#include "calculus/few_terms.hpp"
#include "methods/lockstep/effort.hpp"

namespace pibisim::lockstep {

inline bool isGround(const TermStore& terms, Term term) {
  return !terms.contains(term, TermKind::Variable) && !terms.contains(term, TermKind::Hole);
}

class TermWalker {
 public:
  TermWalker(TermStore& terms, Effort& effort) : terms_(terms), effort_(effort) {}

  // Forgets every term visited so far.
  void restart() {
    ++epoch_;
    size_ = 0;
  }
  bool visited(Term term) const { return slots_[locate(term)].epoch == epoch_; }

  // Replaces each variable and hole by its image, which is asked for once between restarts.
  template <class Image>
  Term replace(Term term, const Image& image) {
    if (isGround(terms_, term)) return term;
    if (const Slot& slot = slots_[locate(term)]; slot.epoch == epoch_) return slot.result;
    if (!terms_.isApply(term)) return remember(term, image(term));
    effort_.spend(2);
    FewTerms parts;
    bool changed = false;
    for (const Term argument : terms_.arguments(term)) {
      parts.push_back(replace(argument, image));
      changed |= parts.back() != argument;
    }
    return remember(term, changed ? terms_.apply(terms_.symbol(term), view(parts)) : term);
  }

  // Whether a variable or hole, of those not visited since the restart, passes the test.
  template <class Test>
  bool anyLeaf(Term term, const Test& test) {
    if (isGround(terms_, term) || visited(term)) return false;
    effort_.spend();
    remember(term, term);
    if (!terms_.isApply(term)) return test(term);
    for (const Term argument : terms_.arguments(term)) {
      if (anyLeaf(argument, test)) return true;
    }
    return false;
  }

 private:
  // An open-addressing table, in which a slot of an earlier epoch is empty.
  struct Slot {
    std::uint64_t epoch = 0;
    Term term = Term::None;
    Term result = Term::None;
  };

  std::size_t locate(Term term) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = ((static_cast<std::uint64_t>(term) * 0x9e3779b97f4a7c15ULL) >> 32U) & mask;
    while (slots_[at].epoch == epoch_ && slots_[at].term != term) at = (at + 1) & mask;
    return at;
  }

  Term remember(Term term, Term result) {
    if (++size_ * 2 > slots_.size()) grow();
    slots_[locate(term)] = {epoch_, term, result};
    return result;
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(slots_.size() * 2))) {
      if (slot.epoch == epoch_) slots_[locate(slot.term)] = slot;
    }
  }

  TermStore& terms_;
  Effort& effort_;
  std::vector<Slot> slots_ = std::vector<Slot>(128);
  std::size_t size_ = 0;
  std::uint64_t epoch_ = 1;
};

}  // namespace pibisim::lockstep
