// Terms and what is said of them, in first-order logic: each symbol, name and handle is an
// uninterpreted function, and knowledge, definedness and sorts are predicates.
#pragma once

#include <map>
#include <unordered_map>

#include "calculus/rewriter.hpp"
#include "smt/problem.hpp"

namespace pibisim::smt {

class Encoding {
 public:
  explicit Encoding(Rewriter& rewriter) : rewriter_(rewriter) {}

  // The term as written. A variable must end up under a quantifier.
  Expr operator()(Term term);

  Expr apply(Symbol symbol, Exprs arguments) {
    return problem_.apply(functionOf(symbol), std::move(arguments));
  }

  Expr known(Term term) { return holds("known", (*this)(term)); }
  Expr defined(Term term) { return defined((*this)(term)); }
  Expr defined(Expr message) { return holds("defined", message); }
  Expr hasSort(Term term, Sort sort);
  Exprs known(TermSpan terms);
  Expr equal(Term left, Term right);

  // Assumes that two terms are equal, unless they are the same.
  void equate(Term left, Term right);
  // Assumes that each handle is its entry.
  void defineFrame(TermSpan frame);

  Problem& problem() { return problem_; }
  Rewriter& rewriter() const { return rewriter_; }

 private:
  Expr holds(const std::string& predicate, Expr message);
  Function functionOf(Term term);
  Function functionOf(Symbol symbol);

  Rewriter& rewriter_;
  Problem problem_;
  std::unordered_map<Term, Expr> expressions_;
  std::unordered_map<Symbol, Function> functions_;
  std::map<std::string, Function> predicates_;
};

}  // namespace pibisim::smt
