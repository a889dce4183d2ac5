// A first-order problem over one uninterpreted sort of messages, in no solver's own terms: do the
// axioms entail the conjecture? A solver is given the axioms and the negated conjecture, so `unsat` is yes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pibisim::smt {

enum class Function : std::uint32_t {};
enum class Expr : std::uint32_t {};  // Greater than its operands.
using Exprs = std::vector<Expr>;

enum class Op : std::uint8_t { Apply, Variable, Equal, Not, And, Or, Xor, Implies, Forall };

struct Declaration {
  std::string name;  // A simple SMT-LIB symbol, unique in its problem.
  std::uint32_t arity = 0;
  bool isPredicate = false;
};

struct Node {
  Op op = Op::Apply;
  Function function{};  // For Apply.
  Exprs operands;       // For Forall: the variables, then the body.
};

class Problem {
 public:
  // `hint` may be any text: what a symbol can hold of it is kept, for the reader of a dump.
  Function declare(std::string_view hint, std::uint32_t arity, bool isPredicate);

  Expr apply(Function function, Exprs arguments) { return add({Op::Apply, function, std::move(arguments)}); }
  Expr variable() { return add({Op::Variable, {}, {}}); }
  Expr equal(Expr left, Expr right) { return add({Op::Equal, {}, {left, right}}); }
  Expr negation(Expr formula) { return add({Op::Not, {}, {formula}}); }
  Expr all(Exprs formulas) { return connect(Op::And, std::move(formulas)); }
  Expr any(Exprs formulas) { return connect(Op::Or, std::move(formulas)); }
  Expr exclusiveOr(Expr left, Expr right) { return add({Op::Xor, {}, {left, right}}); }
  Expr implies(Exprs premises, Expr conclusion);
  Expr forall(Exprs variables, Expr body);

  void assume(Expr axiom) { axioms_.push_back(axiom); }
  // Replaces the conjecture.
  void conjecture(Expr formula) { denial_ = negation(formula); }

  // The axioms, then the negated conjecture.
  Exprs assertions() const;
  bool isQuantified() const { return quantified_; }
  const std::vector<Declaration>& declarations() const { return declarations_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  const Declaration& operator[](Function function) const {
    return declarations_[static_cast<std::size_t>(function)];
  }
  const Node& operator[](Expr expr) const { return nodes_[static_cast<std::size_t>(expr)]; }

 private:
  Expr add(Node node);
  Expr connect(Op op, Exprs formulas);

  std::vector<Declaration> declarations_;
  std::vector<Node> nodes_;
  Exprs axioms_;
  Expr denial_{};
  bool quantified_ = false;
};

}  // namespace pibisim::smt
