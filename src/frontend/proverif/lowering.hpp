// Turns a ProVerif process into a plain one, by the semantics in Appendix B of ProVerif's manual.
//
// A term becomes some steps and then a strict term. Tests, `new` and table operations inside terms are
// steps, and so are the boolean operators. Destructors stay in the strict term, whose user evaluates it.
// Every function here takes the exits to which a failure leads: a `let` passes those of its else branch,
// and most other prefixes pass exits that they never resume, and so block.
#pragma once

#include <unordered_map>

#include "frontend/proverif/flow.hpp"
#include "frontend/proverif/lower_rules.hpp"

namespace pibisim::proverif {

// One object lowers one process.
class Lowering {
 public:
  // `side` says which argument of each choice[M0,M1] to take.
  Lowering(Context& context, Symbols& symbols, const Destructors& destructors, std::size_t side);

  // Comes before `lower`. The process sees values[i] in place of the secret name when that name is
  // replaced by selectors[i - 1], and values[0] when it is replaced by any other message.
  void restrictSecret(const Node& secret, const Terms& values, const Terms& selectors);
  ProcessId lower(const Node& root);

  const Node* firstChoice() const { return firstChoice_; }
  bool replicates() const { return replicates_; }

 private:
  struct Value {
    Term term = Term::None;
    bool mayFail = false;
  };

  // lower_process.cpp
  void process(const Node& node);
  void action(const Node& node);
  void effect(const Node& node, Exits& failed);
  Exits test(const Node& node, Exits& failed);
  void lookUp(const Node& node, Exits& missed);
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
  Term choose(const Node& node, Exits& failed);

  // lower_condition.cpp
  void branch(const Node& node, Exits& yes, Exits& no, Exits& failed);
  void branchOn(Value value, SourceSpan span, Exits& yes, Exits& no, Exits& failed);
  void compare(const Node& node, Exits& equal, Exits& different, Exits& failed);
  Term boolean(const Node& node, Exits& failed);
  Term strictBoolean(const Node& node, Exits& failed);
  void conjuncts(const Node& node, Terms& values, Terms& expected);
  Term strictTerm(const Node& node);

  // lowering.cpp
  Term variable(std::string_view name, Type type = Type::Any);
  void assign(Term target, Value value, SourceSpan span, Exits& failed);
  void assignAndJump(Term target, Value value, SourceSpan span, Exits& done, Exits& failed);
  void requireEqual(Term left, Term right, SourceSpan span, Exits& otherwise);
  Term force(Value value, std::string_view name, SourceSpan span, Exits& failed);
  Term fail(Exits& failed);

  Context& context_;
  Symbols& symbols_;
  const Destructors& destructors_;
  std::size_t side_;
  Flow flow_;
  // No macro is recursive, so each variable has one value at a time.
  std::unordered_map<const Definition*, Term> values_;
  bool strict_ = false;  // Inside a `suchthat` condition, which must be one term and take no step.
  const Node* firstChoice_ = nullptr;
  bool replicates_ = false;
};

}  // namespace pibisim::proverif
