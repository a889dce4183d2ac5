// The grammar of terms, patterns and processes (Figures A.1 and A.8 of ProVerif's manual).
//
// Every prefix, `!` included, reaches as far to the right as it can, and so past any `|`. An `else`
// belongs to the closest test. The operators are, from loose to tight: ||, &&, =, <>.
#pragma once

#include "frontend/proverif/scope.hpp"
#include "frontend/proverif/tokens.hpp"

namespace pibisim::proverif {

class Parser {
 public:
  Parser(Context& context, Script& script, Tokens& tokens, const Scope& scope)
      : context_(context), script_(script), tokens_(tokens), scope_(scope) {}

  Node* process();
  Node* term() { return infix(0); }
  // A term with no operator at its root.
  Node* operand();
  Node* identifierNode();
  // (M1, ..., Mn)
  std::vector<Node*> termList();

 private:
  enum class Category : std::uint8_t { Term, Process };

  Node* make(Form form, const Word& word);
  std::vector<Node*> list(Node* (Parser::*element)());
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
  Tokens& tokens_;
  const Scope& scope_;
  bool endsInParallel_ = false;  // The process just parsed has a `|` outside all parentheses.
};

}  // namespace pibisim::proverif
