// Evaluates terms that have variables in them, by cases. The cases cover every instance in normal
// form: they take the same steps as Rewriter::apply, with unification in place of matching.
#pragma once

#include <functional>

#include "methods/lockstep/disequations.hpp"

namespace pibisim::lockstep {

struct Case {
  std::vector<std::pair<Term, Term>> equations{};
  std::vector<Disequation> disequations{};
  bool succeeds = false;
  Terms values{};  // If it succeeds.

  // Supposes the case. False if its equations contradict the unifier.
  bool addTo(Premises& premises, Unifier& unifier) const;
};

// Those that fail come first.
using Cases = std::vector<Case>;

// The value of a variable of the model's.
using Lookup = std::function<Term(Term)>;

class CaseEvaluator {
 public:
  explicit CaseEvaluator(Workspace& space)
      : space_(space), solver_(space), walker_(space.terms, space.effort) {}

  // The value of a symbol applied to messages.
  Cases ofApplication(Symbol symbol, TermSpan arguments);
  // The values of terms of the model's.
  Cases ofTerms(TermSpan written, const Lookup& lookup);
  // The values that a Let gives to its `binds`.
  Cases ofLet(const Process& let, const Lookup& lookup);
  // The values that an Input or a Get gives to its `binds`, where it accepts this message or row.
  Cases ofOffer(const Process& process, Term offer, const Lookup& lookup);

 private:
  using WithValue = std::function<void(Term)>;
  using WithValues = std::function<void(const Terms&)>;
  struct Evaluation;

  Cases collect(const std::function<void()>& explore);
  bool possible();
  void record(bool succeeds, Terms values);
  void mergeFailures(Cases& cases, std::uint32_t firstFresh);
  // These call `next` in each case of success, and record each failure.
  void evaluate(TermSpan written, const Lookup& lookup, const WithValues& next);
  void resume(Evaluation& evaluation, std::size_t position);
  void apply(Symbol symbol, TermSpan arguments, const WithValue& next);
  void applyWellSorted(Symbol symbol, TermSpan arguments, const WithValue& next);
  void applyRule(const Rule& rule, Term arguments, Term pattern, const WithValue& next);
  void match(Term value, Term pattern, TermSpan outputs, const WithValues& next);
  Terms holesFor(TermSpan variables);
  Terms withFreshVariables(Terms patterns);

  Workspace& space_;
  DisequationSolver solver_;
  TermWalker walker_;
  const Bindings::Trial* start_ = nullptr;
  std::vector<Disequation> assumed_;
  Cases cases_;
  std::uint32_t nestedRules_ = 0;
};

}  // namespace pibisim::lockstep
