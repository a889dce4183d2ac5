// Evaluates the terms and patterns of process code for the generic instance, and notes each check that
// failed but that another instance might pass.
#pragma once

#include "knowledge/case_finder.hpp"

namespace pibisim {

class GenericEvaluator {
 public:
  explicit GenericEvaluator(Environment& environment)
      : env_(environment), values_(environment.model.variableNames.size(), Term::None) {}

  // Conditions are about `frame`, and are added to `conditions`.
  void begin(FrameId frame, Conditions& conditions) {
    frame_ = frame;
    conditions_ = &conditions;
  }
  Term& operator[](Term variable) { return values_[env_.terms.index(variable)]; }

  // None if the term fails.
  Term evaluate(Term term);
  // Binds the variables of the node's pattern, if it matches.
  bool matches(const Process& process, Term message);
  bool equal(Term left, Term right);
  bool fitsSort(Term message, Sort sort);

 private:
  Term evaluate(Term term, FlatMap<Term, Term>& deep);
  bool match(Term pattern, Term message);
  void note(Condition::Kind kind, Term left, Term right);

  Environment& env_;
  Terms values_;
  FrameId frame_ = FrameId::Empty;
  Conditions* conditions_ = nullptr;
};

}  // namespace pibisim
