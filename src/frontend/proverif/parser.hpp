// The grammar of terms, patterns and processes (Figures A.1 and A.8 of ProVerif's manual).
//
// Every prefix reaches as far to the right as it can, and so past any `|`, but `!` binds tighter than `|`.
// An `else` belongs to the closest test. The operators are, from loose to tight: ||, &&, =, <>.
#pragma once

#include "frontend/proverif/scope.hpp"

namespace pibisim::proverif {

class Parser {
 public:
  Parser(Context& context, Script& script, TokenStream& tokens, const Scope& scope)
      : context_(context), script_(script), tokens_(tokens), scope_(scope) {}

  Node* process();
  Node* term() { return infix(0); }
  // A term with no operator at its root.
  Node* operand();
  Node* identifierNode();
  // (M1, ..., Mn)
  std::vector<Node*> termList();
  // a, b, c
  std::vector<Word> identifiers(const char* what);
  // [a, b], or nothing. Each must be one of `allowed`.
  std::vector<Word> options(const std::vector<std::string_view>& allowed);

 private:
  enum class Category : std::uint8_t { Term, Process };

  Node* make(Form form, const Word& word);
  std::vector<Node*> patternList();
  Node* infix(std::size_t loosest);
  Node* atom();
  Node* pattern() { return patternWith(&Parser::term); }
  Node* patternWith(Node* (Parser::*matched)());
  Node* variablePattern();
  void rejectArithmetic() const;

  Node* sequence();
  Node* replication();
  Node* action();
  Node* call();
  Node* prefixed(Category category);
  Node* restriction(Category category);
  Node* assignment(Category category);
  Node* effect(Category category);
  Node* test(Category category);
  Node* body(Category category) { return category == Category::Term ? term() : process(); }
  Node* continuation(Category category, std::string_view separator);

  Context& context_;
  Script& script_;
  TokenStream& tokens_;
  const Scope& scope_;
};

}  // namespace pibisim::proverif
