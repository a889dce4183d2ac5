// Turns a ProVerif process into a plain one.
//
// A term becomes some steps and then a strict term. Tests, `new` and table operations inside terms are
// steps, and so are the boolean operators. Destructors stay in the strict term, whose user evaluates it.
// Every function here takes the exits to which a failure leads: a `let` passes those of its else branch,
// and most other prefixes pass exits that they never resume, and so block.
#pragma once

#include <unordered_map>

#include "frontend/common/barriers.hpp"
#include "frontend/proverif/flow.hpp"
#include "frontend/proverif/lower_rules.hpp"

namespace pibisim::proverif {

// What a query changes in the process.
struct Variation {
  const SecrecyClaim* realOrRandom = nullptr;
  std::vector<const Restriction*> enforced{};
  std::set<const Definition*> forbidden{};  // Events at which a thread stops.
  bool isCautious = false;                  // Restrictions hold even for events that depend on a `choice`.
};

// One object lowers one process.
class Lowering {
 public:
  // `side` says which argument of each choice[M0,M1] to take.
  Lowering(Context& context, const Script& script, Symbols& symbols, const Destructors& destructors,
           Barriers& barriers, const Variation& variation, std::size_t side);

  // Comes before `lower`. The process sees values[i] in place of the secret name when that name is
  // replaced by selectors[i - 1], and values[0] when it is replaced by any other message.
  void restrictSecret(const Node& secret, const Terms& values, const Terms& selectors);
  ProcessId lower(const Node& root);

  const Node* firstChoice() const { return firstChoice_; }
  bool replicates() const { return replicates_; }
  bool prunes() const { return prunes_; }  // Some event is checked against a restriction.
  bool spares() const { return spares_; }  // Some event is not, since it depends on a `choice`.

 private:
  struct Value {
    Term term = Term::None;
    bool mayFail = false;
  };
  using Equalities = std::vector<std::pair<Term, Term>>;
  using Tag = std::pair<std::uint32_t, std::string>;  // With the number of its barrier.
  using Bound = std::set<const Definition*>;
  using Postponed = std::vector<std::pair<Term, const Node*>>;

  // lower_process.cpp
  void process(const Node& node);
  void action(const Node& node);
  void effect(const Node& node, Exits& failed);
  Exits test(const Node& node, Exits& failed);
  void barrier(const Node& node);
  void requireNumbers(const Node& pattern, Exits& missed);
  void reveal(const Definition& bound, SourceSpan span);
  [[noreturn]] void refusePredicate(const Node& node) const;
  static std::vector<const Definition*> variablesOf(const Node& pattern);
  void match(const Node& node, Term value, SourceSpan span, Exits& missed);
  Term pattern(const Node& node, bool catches, Terms& variables, Exits& missed);

  // lower_term.cpp
  Term evaluate(const Node& node, Exits& failed);
  Value valueOf(const Node& node, Exits& failed) { return {evaluate(node, failed), node.mayFail}; }
  Value attempt(const Node& node);
  Value operand(const Node& node, bool catches, Exits& failed) {
    return catches ? attempt(node) : valueOf(node, failed);
  }
  std::vector<Value> operands(const Node& node, Exits& failed);
  Term operandTerm(const Node& node, std::size_t index, const std::vector<Value>& values, Exits& failed);
  Terms operandTerms(const Node& node, Exits& failed);
  Term application(const Node& node, Exits& failed);
  void bindParameters(const Node& call, Exits& failed);
  Term destruct(const Node& node, Exits& failed);
  Term applyVariant(const Node& node, const std::optional<Variant>& variant, Terms arguments, Exits& failed);
  Term conditional(const Node& node, Exits& failed);
  const Node& chosen(const Node& choice);
  bool isVariable(const Node& node) const;
  Term choose(const Node& node, Exits& failed);

  // lower_condition.cpp
  void branch(const Node& node, Exits& yes, Exits& no, Exits& failed);
  void branchOn(Value value, SourceSpan span, Exits& yes, Exits& no, Exits& failed);
  void compare(const Node& node, Exits& equal, Exits& different, Exits& failed);
  Term boolean(const Node& node, Exits& failed);

  // lower_look_up.cpp
  void lookUp(const Node& node, Exits& missed);
  void addLookUp(Process step, const Equalities& condition, Exits& missed);
  void conjuncts(const Node& node, Equalities& condition);
  bool isStrict(const Node& node) const;
  Value total(const Node& node);
  Value totalElse(const Node& node);
  Value totalApplication(const Node& node);
  Value totalDestructor(const Node& node, const std::vector<Value>& parts, std::size_t next,
                        std::size_t variant, Terms given);
  Value totalMatch(const Node& node);
  Value guarded(Value result, const Node& node, const std::vector<Value>& values);
  Value either(Term left, Term right, Value equal, Value different, const Node& node);

  // lower_event.cpp
  void event(const Node& node, const Terms& arguments, bool differs);
  void enforce(const Restriction& restriction, std::size_t place, Term row, SourceSpan span);
  void demand(const Node& node, Bound& bound, SourceSpan span, Exits& broken);
  Term factPattern(const Node& node, Bound& bound, Terms& variables, Postponed& postponed);
  Equalities settle(const Postponed& postponed);

  // lowering.cpp
  std::string freshTag() { return inventedMark + std::to_string(++freshTags_); }
  Term variable(std::string_view name, Type type = Type::Any);
  void assign(Term target, Value value, SourceSpan span, Exits& failed);
  void assignAndJump(Term target, Value value, SourceSpan span, Exits& done, Exits& failed);
  void requireEqual(Term left, Term right, SourceSpan span, Exits& otherwise);
  Term force(Value value, std::string_view name, SourceSpan span, Exits& failed);
  Term fail(Exits& failed);

  Context& context_;
  const Script& script_;
  Symbols& symbols_;
  const Destructors& destructors_;
  Barriers& barriers_;
  const Variation& variation_;
  std::size_t side_;
  Flow flow_;
  // No macro is recursive, so each variable has one value at a time.
  std::unordered_map<const Definition*, Term> values_;
  // A term depends on a `choice` if this count grows while it is evaluated.
  std::size_t choices_ = 0;
  std::unordered_map<const Definition*, bool> differs_;  // The same for each variable.
  std::vector<Tag> tags_;
  std::string tagPrefix_;
  std::size_t freshTags_ = 0;
  std::size_t replications_ = 0;         // Around the present step.
  std::set<std::string_view> revealed_;  // The names in a `query secret` that were bound.
  bool prunes_ = false;
  bool spares_ = false;
  const Node* firstChoice_ = nullptr;
  bool replicates_ = false;
};

}  // namespace pibisim::proverif
