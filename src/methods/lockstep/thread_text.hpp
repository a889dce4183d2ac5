// Threads written out as numbers, to be compared whatever their bound variables are called.
#pragma once

#include "methods/lockstep/thread.hpp"
#include "methods/lockstep/workspace.hpp"

namespace pibisim::lockstep {

using ThreadText = std::vector<std::uint32_t>;

// For a term of the model's.
inline bool isPublicConstant(const Workspace& space, Term written) {
  const TermStore& terms = space.model.terms;
  return terms.isApply(written) && terms.arguments(written).empty() &&
         space.vocabulary.isData(terms.symbol(written));
}

// Pairs with the same text have the same clauses. Where every channel is a constant, the clauses do
// not mention the public ones, and the text only tells which of them are equal.
ThreadText exactText(Workspace& space, const Scopes& scopes, const Thread& left, const Thread& right);

// Leaves out the values that are not public, so that threads of different sides can be compared.
ThreadText roughText(Workspace& space, const Scopes& scopes, const Thread& thread);

}  // namespace pibisim::lockstep
