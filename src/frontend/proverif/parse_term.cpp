// Terms and patterns.
#include <algorithm>
#include <array>

#include "frontend/proverif/parser.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

struct Operator {
  std::string_view text;
  Form form;
  bool chains;
};

// From loose to tight.
constexpr std::array<Operator, 4> operators{{{"||", Form::Or, true},
                                             {"&&", Form::And, true},
                                             {"=", Form::Equal, false},
                                             {"<>", Form::NotEqual, false}}};

}  // namespace

Node* Parser::make(Form form, const Word& word) {
  context_.limit(word.span, script_.nodes.size(), input_limits::unfoldedSize, "terms and processes");
  script_.nodes.push_back({.form = form, .span = word.span, .name = word.text});
  return &script_.nodes.back();
}

std::vector<Node*> Parser::termList() {
  return tokens_.arguments([&] { return term(); });
}

std::vector<Node*> Parser::patternList() {
  return tokens_.arguments([&] { return pattern(); });
}

std::vector<Word> Parser::identifiers(const char* what) {
  std::vector<Word> words{tokens_.expectWord(what)};
  while (tokens_.accept(",")) words.push_back(tokens_.expectWord(what));
  return words;
}

std::vector<Word> Parser::options(const std::vector<std::string_view>& allowed) {
  if (!tokens_.accept("[")) return {};
  if (tokens_.at("sync")) context_.refuse(tokens_.peek().span, "synchronisation ('sync')");
  return tokens_.list("]", [&] {
    const Word word = tokens_.expectWord("an option");
    if (std::ranges::count(allowed, word.text) != 0) return word;
    context_.refuse(word.span, "the option " + quote(word.text) + " here", didYouMean(word.text, allowed));
  });
}

Node* Parser::identifierNode() { return make(Form::Identifier, tokens_.expectWord("a name")); }

Node* Parser::infix(std::size_t loosest) {
  Node* left = operand();
  for (std::size_t level = operators.size(); level-- > loosest;) {
    const Operator& symbol = operators[level];
    if (!tokens_.at(symbol.text)) continue;
    const Context::Level nested(context_, tokens_.peek().span);
    Node* node = make(symbol.form, tokens_.take());
    node->parts = {left, infix(symbol.chains ? level : level + 1)};
    left = node;
  }
  return left;
}

void Parser::rejectArithmetic() const {
  static constexpr std::array<std::string_view, 6> arithmetic{"+", "-", "<", ">", "<=", ">="};
  const Token next = tokens_.peek();
  if (next.kind == TokenKind::Punctuation && std::ranges::find(arithmetic, next.text) != arithmetic.end()) {
    context_.refuse(next.span, "natural numbers (" + quote(next.text) + ")");
  }
}

Node* Parser::operand() {
  const Context::Level nested(context_, tokens_.peek().span);
  if (Node* node = prefixed(Category::Term)) return node;
  Node* node = atom();
  rejectArithmetic();
  return node;
}

Node* Parser::atom() {
  const Token first = tokens_.peek();
  if (first.kind == TokenKind::Number)
    context_.refuse(first.span, "natural numbers (" + quote(first.text) + ")");
  if (tokens_.at("(")) {
    std::vector<Node*> parts = termList();
    if (parts.size() == 1) return parts[0];
    Node* tuple = make(Form::Tuple, first);
    tuple->parts = std::move(parts);
    return tuple;
  }
  if (tokens_.at("fail")) return make(Form::Fail, tokens_.take());
  if (tokens_.at("not")) {
    Node* node = make(Form::Not, tokens_.take());
    tokens_.expect("(");
    node->parts = {term()};
    tokens_.expect(")");
    return node;
  }
  if (tokens_.at("choice") || tokens_.at("diff")) {
    Node* node = make(Form::Choice, tokens_.take());
    script_.hasChoice = true;
    tokens_.expect("[");
    node->parts.push_back(term());
    tokens_.expect(",");
    node->parts.push_back(term());
    tokens_.expect("]");
    return node;
  }
  if (first.kind != TokenKind::Word) tokens_.reject("a term");
  Node* node = identifierNode();
  if (tokens_.at("(")) {
    node->form = Form::Apply;
    node->parts = termList();
  }
  return node;
}

Node* Parser::variablePattern() {
  Node* node = make(Form::Bind, tokens_.expectWord("a pattern"));
  if (tokens_.accept(":")) node->typeName = tokens_.expectWord("a type");
  return node;
}

// `matched` parses the M of a pattern =M at the root.
Node* Parser::patternWith(Node* (Parser::*matched)()) {
  const Token first = tokens_.peek();
  const Context::Level nested(context_, first.span);
  if (first.kind == TokenKind::Number)
    context_.refuse(first.span, "natural numbers (" + quote(first.text) + ")");
  if (tokens_.at("choice") || tokens_.at("diff"))
    context_.refuse(first.span, quote(first.text) + " as a pattern");
  Node* node = nullptr;
  if (tokens_.accept("=")) {
    node = make(Form::Match, first);
    node->parts = {(this->*matched)()};
  } else if (tokens_.at("(")) {
    node = make(Form::Tuple, first);
    node->parts = patternList();
    if (node->parts.size() == 1) node = node->parts[0];
  } else if (tokens_.peek(1).text == "(") {
    node = make(Form::Apply, tokens_.expectWord("a pattern"));
    node->parts = patternList();
  } else {
    node = variablePattern();
  }
  rejectArithmetic();
  return node;
}

}  // namespace pibisim::proverif
