// Terms up to renaming. The atoms of a term are its names, holes and mere channels, in order of first
// occurrence; its skeleton is a digest of the term with each atom replaced by its place in that order.
#pragma once

#include "knowledge/environment.hpp"
#include "lts/program.hpp"
#include "support/digest.hpp"

namespace pibisim {

class Skeletons {
 public:
  struct Skeleton {
    Digest digest;
    std::uint32_t firstAtom = 0;
    std::uint32_t atomCount = 0;
  };

  Skeletons(Environment& environment, const Program& program) : env_(environment), program_(program) {}

  Skeleton of(Term term) {
    const auto id = static_cast<std::size_t>(term);
    return id < places_.size() && places_[id] != 0 ? skeletons_[places_[id]] : compute(term);
  }
  // Valid until the next call of `of`.
  TermSpan atoms(const Skeleton& skeleton) const {
    return TermSpan(atoms_).subspan(skeleton.firstAtom, skeleton.atomCount);
  }

  std::size_t approximateBytes() const {
    return skeletons_.capacity() * sizeof(Skeleton) + (places_.capacity() + atoms_.capacity()) * sizeof(Term);
  }

 private:
  Skeleton compute(Term term);

  Environment& env_;
  const Program& program_;
  std::vector<std::uint32_t> places_;
  std::vector<Skeleton> skeletons_{1};
  Terms atoms_;
  std::vector<std::uint64_t> words_;  // Scratch space.
};

}  // namespace pibisim
