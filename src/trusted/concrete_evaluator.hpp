// The values of a process's terms and of the attacker's recipes, as normal forms.
#pragma once

#include <map>

#include "calculus/model.hpp"
#include "calculus/rewriter.hpp"
#include "support/flat_map.hpp"

namespace pibisim {

// No binder lies in the scope of another of the same variable, so one slot for each variable is enough
// to run a thread from one step to the next.
class ConcreteEvaluator {
 public:
  // `terms` extends the model's store.
  ConcreteEvaluator(const Model& model, TermStore terms);
  ConcreteEvaluator(const ConcreteEvaluator&) = delete;
  ConcreteEvaluator& operator=(const ConcreteEvaluator&) = delete;

  // Both are None if the term fails.
  Term value(Term term) { return evaluate(term, TermKind::Variable, slots_); }
  Term valueOfRecipe(Term recipe, TermSpan frame) { return evaluate(recipe, TermKind::Handle, frame); }

  void bind(Term variable, Term message) { slots_[terms_.index(variable)] = message; }
  bool admits(Term variable, Term message) const;
  // Matches the pattern of a Let or a Get, and binds its variables.
  bool match(const Process& node, Term message);

  // Where a restricted name comes from: the `copy`-th run, from 0, of a binder of `variable`.
  struct Origin {
    Term variable = Term::None;
    std::uint32_t copy = 0;
  };
  Term nameFrom(Origin origin);
  Origin originOf(Term name) const { return origins_[terms_.index(name)]; }

  TermStore& terms() { return terms_; }
  const TermStore& terms() const { return terms_; }
  Rewriter& rewriter() { return rewriter_; }

 private:
  Term evaluate(Term term, TermKind leafKind, TermSpan leaves);
  Term evaluate(Term term, TermKind leafKind, TermSpan leaves, FlatMap<Term, Term>& done);
  bool match(Term pattern, Term message);

  const Signature& signature_;
  TermStore terms_;
  Rewriter rewriter_;
  Terms slots_;
  std::map<std::pair<Term, std::uint32_t>, Term> names_;
  std::vector<Origin> origins_;
};

}  // namespace pibisim
