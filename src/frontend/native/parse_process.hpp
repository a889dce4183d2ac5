// Recursive descent for terms, patterns and processes. A prefix takes one operand, so it binds tighter
// than `|` and `+`, and an `else` belongs to the nearest test.
#pragma once

#include "frontend/native/ast.hpp"
#include "frontend/native/context.hpp"

namespace pibisim::native {

class ProcessParser {
 public:
  // DeepSec reads the pattern `(x)` as a tuple of one component; `unaryTuples` does the same.
  ProcessParser(Context& context, TokenStream& tokens, Program& program, bool unaryTuples)
      : context_(context), tokens_(tokens), program_(program), unaryTuples_(unaryTuples) {}

  TermExpr term();
  ProcessExpr process();
  // NAME or NAME : SORT.
  Binder binder();
  Identifier sort();

 private:
  std::vector<TermExpr> arguments();
  PatternExpr pattern();
  std::unique_ptr<PatternExpr> variable();
  ProcessExpr operand();
  void replication(ProcessExpr& node);
  void communication(ProcessExpr& node);
  void test(ProcessExpr& node);
  void call(ProcessExpr& node);
  ProcessExpr substitution();
  void append(ProcessExpr& parent, ProcessExpr child) const;

  Context& context_;
  TokenStream& tokens_;
  Program& program_;
  bool unaryTuples_;
};

}  // namespace pibisim::native
