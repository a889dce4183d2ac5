// Recursive descent for terms, patterns and processes. A prefix takes one operand, so it binds tighter
// than `|` and `+`, and an `else` belongs to the nearest test.
#pragma once

#include "frontend/native/tokens.hpp"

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
  // After the opening bracket: one item or more, with commas between them, and then `close`.
  template <class Parse>
  auto list(std::string_view close, const Parse& parse) {
    std::vector<decltype(parse())> items;
    do {
      checkArity(items.size() + 1);
      items.push_back(parse());
    } while (tokens_.accept(","));
    closeList(close);
    return items;
  }
  // Refuses a list that has reached `count` items, if that is too many.
  void checkArity(std::size_t count);

 private:
  void closeList(std::string_view close);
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
