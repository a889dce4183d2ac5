// The grammar of terms, patterns and processes.
//
// Every prefix reaches as far to the right as it can, and so past any `|`, but `!` binds tighter than `|`.
// An `else` belongs to the closest test. The operators are, from loose to tight: ||, &&, =, <>, <=, >=, >, <,
// then + and -.
#pragma once

#include "frontend/proverif/numbers.hpp"

namespace pibisim::proverif {

class Parser {
 public:
  Parser(Context& context, Script& script, TokenStream& tokens, Scope& scope)
      : context_(context),
        script_(script),
        tokens_(tokens),
        scope_(scope),
        arithmetic_(context, script, scope) {}

  Node* process();
  Node* term();
  // A restriction: a term that may also have event(...) and ==>.
  Node* formula();
  Node* identifierNode();
  // (M1, ..., Mn)
  std::vector<Node*> termList();
  // a, b, c
  std::vector<Word> identifiers(const char* what);
  // [a, b], or nothing. Each must be one of `allowed`.
  std::vector<Word> options(const std::vector<std::string_view>& allowed);
  // The names in [a, b = c, d = {e, f}], or nothing.
  std::vector<Word> anyOptions();

 private:
  enum class Category : std::uint8_t { Term, Process };

  Node* make(Form form, const Word& word) { return scope_.node(form, word); }
  std::vector<Node*> patternList();
  Node* infix(std::size_t loosest);
  Node* sum(Node* (Parser::*element)());
  Node* operand();
  Node* atom();
  Node* fact();
  Node* choice(Node* (Parser::*element)());
  Node* pattern();
  Node* letPattern();
  Node* simplePattern();
  Node* variablePattern();

  Node* sequence();
  Node* replication();
  Node* action();
  Node* call();
  Node* role();
  void nameArguments();
  bool startsFilter();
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
  Scope& scope_;
  Arithmetic arithmetic_;
  bool inFormula_ = false;
};

}  // namespace pibisim::proverif
