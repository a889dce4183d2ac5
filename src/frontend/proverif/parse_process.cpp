// Processes, and the prefixes that they share with terms.
#include "frontend/proverif/parser.hpp"
#include "support/input_limits.hpp"

namespace pibisim::proverif {

Node* Parser::process() {
  Node* first = sequence();
  if (!tokens_.at("|")) return first;
  Node* node = make(Form::Parallel, tokens_.peek());
  node->parts = {first};
  while (tokens_.accept("|")) node->parts.push_back(sequence());
  return node;
}

// A process that is not itself a parallel composition, though its continuation may be.
Node* Parser::sequence() {
  const Token first = tokens_.peek();
  const Context::Level nested(context_, first.span);
  if (tokens_.accept("(")) {
    Node* inner = process();
    tokens_.expect(")");
    return inner;
  }
  if (tokens_.at("0") || tokens_.at("yield")) return make(Form::Nil, tokens_.take());
  if (tokens_.at("!") || tokens_.at("foreach")) return replication();
  if (tokens_.at("in") || tokens_.at("out") || tokens_.at("phase")) return action();
  if (tokens_.at("sync")) context_.refuse(first.span, "synchronisation ('sync')", "phases are supported");
  if (Node* node = prefixed(Category::Process)) return node;
  if (first.kind != TokenKind::Word) tokens_.reject("a process");
  return call();
}

Node* Parser::replication() {
  Node* node = make(Form::Replicate, tokens_.take());
  const bool isLoop = node->name == "foreach";
  if (isLoop || tokens_.peek(1).text == "<=") {
    tokens_.expectWord("an index");
    tokens_.expect("<=");
    tokens_.expectWord("a parameter");
    if (isLoop) tokens_.expect("do");
  }
  node->next = sequence();
  return node;
}

Node* Parser::action() {
  const Token word = tokens_.take();
  Node* node = make(word.text == "in" ? Form::Input : word.text == "out" ? Form::Output : Form::Phase, word);
  if (node->form == Form::Phase) {
    node->phase = tokens_.expectNumber("the number of the phase", input_limits::phase);
    if (node->phase == 0) context_.fail(tokens_.since(word.span), "phases are numbered from 1");
  } else {
    tokens_.expect("(");
    node->parts = {term()};
    tokens_.expect(",");
    if (node->form == Form::Input) {
      node->pattern = pattern();
    } else {
      node->parts.push_back(term());
    }
    tokens_.expect(")");
    if (node->form == Form::Input) options({"precise"});
  }
  node->next = continuation(Category::Process, ";");
  return node;
}

Node* Parser::call() {
  Node* node = make(Form::Call, tokens_.take());
  // In `equivalence P (Q | R)`, the parentheses are no arguments.
  const Definition* macro = scope_.findDeclared(Role::Macro, node->name);
  const bool takesNone = macro != nullptr && macro->parameters.empty();
  if (tokens_.at("(") && (!takesNone || tokens_.peek(1).text == ")")) node->parts = termList();
  options({});
  return node;
}

// After a process's prefix, the separator and the continuation may be left out.
Node* Parser::continuation(Category category, std::string_view separator) {
  if (category == Category::Process && !tokens_.at(separator)) return make(Form::Nil, tokens_.peek());
  tokens_.expect(separator);
  return body(category);
}

// Null if no shared prefix starts here.
Node* Parser::prefixed(Category category) {
  if (tokens_.at("new")) return restriction(category);
  if (tokens_.at("insert") || tokens_.at("event")) return effect(category);
  if (tokens_.at("if") || tokens_.at("let") || tokens_.at("get")) return test(category);
  const std::string_view second = tokens_.peek(1).text;
  const bool assigns = second == "<-" || second == "<-R" || second == ":";
  return assigns && tokens_.peek().kind == TokenKind::Word ? assignment(category) : nullptr;
}

Node* Parser::restriction(Category category) {
  Node* node = make(Form::New, tokens_.take());
  node->pattern = make(Form::Bind, tokens_.expectWord("a name"));
  if (tokens_.accept("[")) {  // The variables on which ProVerif's abstraction of the name depends.
    if (!tokens_.at("]")) identifiers("a variable");
    tokens_.expect("]");
  }
  tokens_.expect(":");
  node->pattern->typeName = tokens_.expectWord("a type");
  node->next = continuation(category, ";");
  return node;
}

// `x <-R t` and `x <- M`, which are `new` and `let`.
Node* Parser::assignment(Category category) {
  Node* node = make(Form::Let, tokens_.peek());
  node->pattern = variablePattern();
  if (node->pattern->typeName.text.empty() && tokens_.accept("<-R")) {
    node->form = Form::New;
    node->pattern->typeName = tokens_.expectWord("a type");
  } else {
    tokens_.expect("<-");
    node->parts = {term()};
  }
  node->next = continuation(category, ";");
  return node;
}

Node* Parser::effect(Category category) {
  const bool inserts = tokens_.take().text == "insert";
  Node* node =
      make(inserts ? Form::Insert : Form::Event, tokens_.expectWord(inserts ? "a table" : "an event"));
  if (inserts || tokens_.at("(")) node->parts = termList();
  node->next = continuation(category, ";");
  return node;
}

Node* Parser::test(Category category) {
  const Token word = tokens_.take();
  Node* node = make(word.text == "if" ? Form::If : word.text == "let" ? Form::Let : Form::Get, word);
  if (node->form == Form::If) {
    node->parts = {term()};
    if (!tokens_.at("then")) tokens_.reject("'then'");
  } else if (node->form == Form::Let) {
    node->pattern = patternWith(&Parser::atom);
    if (tokens_.at("suchthat") || tokens_.at(","))
      context_.refuse(word.span, "predicates ('let ... suchthat')");
    tokens_.expect("=");
    node->parts = {term()};
  } else {
    node->pattern = make(Form::Apply, tokens_.expectWord("a table"));
    node->pattern->parts = patternList();
    if (tokens_.accept("suchthat")) node->parts = {term()};
    options({"precise"});
  }
  const std::string_view separator = node->form == Form::If ? "then" : "in";
  // Only a `get` may have an `else` without a first branch.
  const bool takesElse = tokens_.at(separator) || node->form == Form::Get;
  node->next = continuation(category, separator);
  if (takesElse && tokens_.accept("else")) {
    Node* otherwise = body(category);
    if (otherwise->form != Form::Nil) node->otherwise = otherwise;
  }
  return node;
}

}  // namespace pibisim::proverif
