// Processes, and the prefixes that they share with terms.
#include "frontend/proverif/parser.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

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
  if (first.is("yield") || (first.kind == TokenKind::Number && saturatedNumber(first.text) == 0))
    return make(Form::Nil, tokens_.take());
  if (tokens_.at("!") || tokens_.at("foreach")) return replication();
  if (tokens_.at("in") || tokens_.at("out") || tokens_.at("phase") || tokens_.at("sync")) return action();
  if (Node* node = prefixed(Category::Process)) return node;
  if (first.kind != TokenKind::Word) tokens_.reject("a process");
  const Token option = tokens_.peek(1).is("[") ? tokens_.peek(3) : Token{};
  return option.is("<") || option.is(">") || tokens_.peek(1).is("{") ? role() : call();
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
  Node* node = make(word.is("in")     ? Form::Input
                    : word.is("out")  ? Form::Output
                    : word.is("sync") ? Form::Sync
                                      : Form::Phase,
                    word);
  if (node->form == Form::Phase || node->form == Form::Sync) {
    node->number = tokens_.expectNumber("the number of a phase or a barrier", input_limits::phase);
    if (node->number == 0) context_.fail(tokens_.since(word.span), "phases and barriers are numbered from 1");
    if (node->form == Form::Sync && tokens_.accept("[")) {
      node->tag = writtenName(tokens_.expectWord("a tag").text);
      tokens_.expect("]");
    }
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
    if (node->form == Form::Output) tokens_.accept("}");
  }
  node->next = continuation(Category::Process, ";");
  return node;
}

// NAME [k > file] { P, which is an annotation of CryptoVerif's. The closing brace follows an output.
Node* Parser::role() {
  tokens_.take();
  if (tokens_.accept("[")) {
    tokens_.list("]", [&] {
      tokens_.expectWord("a variable");
      if (!tokens_.accept("<")) tokens_.expect(">");
      return tokens_.expectWord("a file");
    });
  }
  tokens_.expect("{");
  return process();
}

// The variables on which ProVerif's abstraction of a name or an event depends.
void Parser::nameArguments() {
  if (tokens_.accept("[") && !tokens_.accept("]"))
    tokens_.list("]", [&] { return tokens_.expectWord("a variable"); });
}

// Whether `x, y: t suchthat` comes next, and no pattern.
bool Parser::startsFilter() {
  return tokens_.peek().kind == TokenKind::Word &&
         (tokens_.peek(1).is(",") ||
          (tokens_.peek(1).is(":") && (tokens_.peek(3).is(",") || tokens_.peek(3).is("suchthat"))));
}

Node* Parser::call() {
  Node* node = make(Form::Call, tokens_.take());
  // In `equivalence P (Q | R)`, the parentheses are no arguments.
  const Definition* macro = scope_.findDeclared(Role::Macro, node->name);
  const bool takesNone = macro != nullptr && macro->parameters.empty();
  if (tokens_.at("(") && (!takesNone || tokens_.peek(1).text == ")")) node->parts = termList();
  if (tokens_.accept("[")) {  // [sync: tag prefix NAME] or [sync: no tag prefix]
    const auto expectWord = [&](std::string_view word) {
      if (writtenName(tokens_.peek().text) != word) tokens_.reject(quote(word));
      tokens_.take();
    };
    tokens_.expect("sync");
    tokens_.expect(":");
    const bool isNone = writtenName(tokens_.peek().text) == "no";
    if (isNone) tokens_.take();
    expectWord("tag");
    expectWord("prefix");
    node->tag = isNone ? "" : tokens_.expectWord("a prefix").text;
    tokens_.expect("]");
  }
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
  nameArguments();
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
  if (!inserts) nameArguments();
  node->next = continuation(category, ";");
  return node;
}

Node* Parser::test(Category category) {
  const Token word = tokens_.take();
  Node* node = make(word.text == "if" ? Form::If : word.text == "let" ? Form::Let : Form::Get, word);
  if (node->form == Form::If) {
    node->parts = {term()};
    if (!tokens_.at("then")) tokens_.reject("'then'");
  } else if (node->form == Form::Let && startsFilter()) {
    node->form = Form::Filter;
    node->pattern = make(Form::Tuple, word);
    std::vector<Node*>& variables = node->pattern->parts =
        tokens_.list("suchthat", [&] { return variablePattern(); });
    for (std::size_t i = variables.size() - 1; i-- > 0;) {
      if (variables[i]->typeName.text.empty()) variables[i]->typeName = variables[i + 1]->typeName;
    }
    node->parts = {term()};
    options({"precise"});
  } else if (node->form == Form::Let) {
    node->pattern = letPattern();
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
