// Evaluates terms with variables in them, by cases that cover every instance in normal form.
#pragma once

#include "trusted/proof/horn.hpp"
#include "trusted/proof/texts.hpp"

namespace pibisim::proof {

struct Outcome {
  Term variables = Term::None;  // Two lists, which are equal in this case.
  Term instances = Term::None;
  std::vector<Disequation> disequations{};
  std::optional<Terms> values{};  // Unless it fails.
};
using Outcomes = std::vector<Outcome>;

using Scope = std::map<Term, Term>;  // The values of a process's or a rule's variables.

class HornEvaluation {
 public:
  explicit HornEvaluation(Horn& horn) : horn_(horn), terms_(horn.terms) {}

  Outcomes ofApplication(Symbol symbol, TermSpan arguments);
  Outcomes ofTerms(TermSpan written, const Scope& scope);
  // The values of the node's `binds`: for a Let, or for an Input or a Get that is offered this message.
  Outcomes ofTest(const Process& node, const Test& test, Term offer, const Scope& scope);

  // Adds the case to the unifier and the clause. False if it contradicts the unifier.
  bool suppose(const Outcome& outcome, Clause& clause);

 private:
  using Next = std::function<void(const Terms&)>;

  Outcomes collect(const std::function<void(const Next&)>& explore);
  void record(std::optional<Terms> values);
  bool possible();
  // These call `next` in each case of success, and record each failure.
  void evaluate(TermSpan written, const Scope& scope, const Next& next);
  void evaluateInOrder(TermSpan order, Scope& values, const std::function<void()>& next);
  void apply(Symbol symbol, const Terms& arguments, const Next& next);
  void rewrite(Symbol symbol, const Terms& arguments, const Next& next);
  void match(TermSpan values, TermSpan patterns, TermSpan wanted, const Next& next);
  Disequation ifMatched(TermSpan values, TermSpan patterns, TermSpan wanted, const Next& next);

  Horn& horn_;
  TermStore& terms_;
  const Unifier::Trial* start_ = nullptr;
  std::uint32_t firstLocal_ = 0;  // The variables from here on were made for the cases in hand.
  std::vector<Disequation> assumed_;
  Outcomes outcomes_;
};

}  // namespace pibisim::proof
