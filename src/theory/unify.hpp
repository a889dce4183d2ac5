// Syntactic unification of terms with variables, respecting sorts. No equation is used, and leaves
// other than variables count as constants.
#pragma once

#include "calculus/model.hpp"
#include "support/flat_map.hpp"

namespace pibisim {

// A most general unifier, built one equality at a time. Copy it to backtrack.
class RuleUnifier {
 public:
  explicit RuleUnifier(Model& model) : signature_(model.signature), terms_(model.terms) {}

  // Adds left = right. After a failure the unifier means nothing.
  bool unify(Term left, Term right);
  // The term under the unifier, as written: it is not normalised.
  Term apply(Term term) const;

 private:
  Term resolve(Term term) const;
  bool bind(Term variable, Term value);
  bool occurs(Term variable, Term term, FlatMap<Term, bool>& seen) const;
  Term apply(Term term, FlatMap<Term, Term>& done) const;

  const Signature& signature_;
  TermStore& terms_;
  FlatMap<Term, Term> bindings_;      // A value may contain bound variables.
  FlatMap<std::uint64_t, bool> met_;  // The pairs that are unified already.
};

// Adds `offset` to the index of every variable.
Term renameApart(Model& model, Term term, std::uint32_t offset);

// Whether the terms have a common instance, once the variables of one are renamed apart.
bool overlap(Model& model, Term left, Term right);

}  // namespace pibisim
