#include "lts/skeletons.hpp"

#include <algorithm>

namespace pibisim {

Skeletons::Skeleton Skeletons::compute(Term term) {
  const TermStore& terms = env_.terms;
  for (const Term argument : terms.arguments(term)) of(argument);
  Skeleton skeleton{.digest = {}, .firstAtom = static_cast<std::uint32_t>(atoms_.size())};
  words_.assign(1, static_cast<std::uint64_t>(terms.kind(term)));
  if (terms.isApply(term) && !program_.isMereChannel(terms.symbol(term))) {
    words_.push_back(static_cast<std::uint64_t>(terms.symbol(term)));
  } else {
    words_.push_back(~static_cast<std::uint64_t>(terms.sort(term, env_.signature)));
    atoms_.push_back(term);
  }
  for (const Term argument : terms.arguments(term)) {
    const Skeleton part = of(argument);
    words_.insert(words_.end(), {part.digest.low, part.digest.high});
    for (std::uint32_t i = 0; i < part.atomCount; ++i) {
      const Term atom = atoms_[part.firstAtom + i];
      const auto own = atoms_.begin() + skeleton.firstAtom;
      const auto place = std::find(own, atoms_.end(), atom);
      words_.push_back(static_cast<std::uint64_t>(place - own));
      if (place == atoms_.end()) atoms_.push_back(atom);
    }
  }
  skeleton.digest = digestOf(words_);
  skeleton.atomCount = static_cast<std::uint32_t>(atoms_.size()) - skeleton.firstAtom;
  env_.budget.poll(10 + words_.size() * (1 + skeleton.atomCount / 32));
  const auto id = static_cast<std::size_t>(term);
  if (id >= places_.size()) places_.resize(terms.size() + terms.size() / 4);
  places_[id] = static_cast<std::uint32_t>(skeletons_.size());
  skeletons_.push_back(skeleton);
  return skeleton;
}

}  // namespace pibisim
