// Terms and patterns.
#include <algorithm>
#include <array>

#include "frontend/proverif/parser.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

struct Operator {
  std::string_view text;
  Form form;
  bool chains;
};

// From loose to tight. A comparison of numbers applies a built-in letfun.
constexpr std::array<Operator, 9> operators{{{"==>", Form::Implies, false},
                                             {"||", Form::Or, true},
                                             {"&&", Form::And, true},
                                             {"=", Form::Equal, false},
                                             {"<>", Form::NotEqual, false},
                                             {"<=", Form::Apply, false},
                                             {">=", Form::Apply, false},
                                             {">", Form::Apply, false},
                                             {"<", Form::Apply, false}}};
constexpr std::size_t tighterThanEquality = 4;

}  // namespace

Node* Parser::term() { return infix(inFormula_ ? 0 : 1); }

Node* Parser::formula() {
  inFormula_ = true;
  Node* node = term();
  inFormula_ = false;
  return node;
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

std::vector<Word> Parser::anyOptions() {
  if (!tokens_.accept("[")) return {};
  return tokens_.list("]", [&] {
    const Word word = tokens_.expectWord("an option");
    if (tokens_.accept("=")) {
      if (tokens_.accept("{")) {
        tokens_.list("}", [&] { return tokens_.expectWord("a value"); });
      } else {
        tokens_.expectWord("a value");
      }
    }
    return Word{writtenName(word.text), word.span};
  });
}

std::vector<Word> Parser::options(const std::vector<std::string_view>& allowed) {
  std::vector<Word> words = anyOptions();
  for (const Word& word : words) {
    if (std::ranges::count(allowed, word.text) != 0) continue;
    context_.fail(word.span, "the option " + quote(word.text) + " is not allowed here",
                  didYouMean(word.text, allowed));
  }
  return words;
}

Node* Parser::identifierNode() { return make(Form::Identifier, tokens_.expectWord("a name")); }

Node* Parser::infix(std::size_t loosest) {
  Node* left = sum(&Parser::operand);
  for (std::size_t level = operators.size(); level-- > loosest;) {
    const Operator& symbol = operators[level];
    if (!tokens_.at(symbol.text)) continue;
    const Token sign = tokens_.take();
    const Context::Level nested(context_, sign.span);
    Node* right = infix(symbol.chains ? level : level + 1);
    if (symbol.form == Form::Apply) {
      left = arithmetic_.compare(left, sign, right);
    } else {
      Node* node = make(symbol.form, sign);
      node->parts = {left, right};
      left = node;
    }
  }
  return left;
}

// 1 + 2 + M + 3 - 4, for a term or a pattern M.
Node* Parser::sum(Node* (Parser::*element)()) {
  const bool isTerm = element == &Parser::operand;
  std::vector<Token> before;
  while (tokens_.peek().kind == TokenKind::Number && tokens_.peek(1).is("+")) {
    before.push_back(tokens_.take());
    tokens_.take();
  }
  Node* node =
      tokens_.peek().kind == TokenKind::Number ? arithmetic_.number(tokens_.take()) : (this->*element)();
  const std::size_t sumsBefore = script_.numbers.sums;
  for (const Token& digits : before) node = arithmetic_.plus(node, digits);
  while (tokens_.at("+") || (isTerm && tokens_.at("-"))) {
    const bool adds = tokens_.take().is("+");
    if (tokens_.peek().kind != TokenKind::Number)
      tokens_.reject("a number", "one side of + and the right side of - are written in digits");
    node = adds ? arithmetic_.plus(node, tokens_.take()) : arithmetic_.minus(node, tokens_.take());
  }
  script_.numbers.takenApart |= !isTerm && script_.numbers.sums != sumsBefore;
  return node;
}

Node* Parser::operand() {
  const Context::Level nested(context_, tokens_.peek().span);
  if (inFormula_) return tokens_.at("event") ? fact() : atom();
  Node* node = prefixed(Category::Term);
  return node != nullptr ? node : atom();
}

Node* Parser::fact() {
  tokens_.take();
  tokens_.expect("(");
  Node* node = make(Form::Fact, tokens_.expectWord("an event"));
  if (tokens_.at("(")) node->parts = termList();
  tokens_.expect(")");
  return node;
}

Node* Parser::choice(Node* (Parser::*element)()) {
  Node* node = make(Form::Choice, tokens_.take());
  script_.hasChoice = true;
  for (const std::string_view before : {"[", ","}) {
    tokens_.expect(before);
    node->parts.push_back((this->*element)());
  }
  tokens_.expect("]");
  return node;
}

Node* Parser::atom() {
  const Token first = tokens_.peek();
  if (first.is("(")) {
    std::vector<Node*> parts = termList();
    if (parts.size() == 1) return parts[0];
    Node* tuple = make(Form::Tuple, first);
    tuple->parts = std::move(parts);
    return tuple;
  }
  if (first.is("fail")) return make(Form::Fail, tokens_.take());
  if (first.is("choice") || first.is("diff")) return choice(&Parser::term);
  if (first.is("not") || (first.is("is_nat") && tokens_.peek(1).is("(") && !scope_.isDeclared(first.text))) {
    Node* node = make(Form::Not, tokens_.take());
    tokens_.expect("(");
    node->parts = {term()};
    tokens_.expect(")");
    return first.is("not") ? node : arithmetic_.isNumber(node->parts[0], first.span);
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

Node* Parser::pattern() { return sum(&Parser::simplePattern); }

// In `let =M = N`, the second `=` is not part of M.
Node* Parser::letPattern() {
  if (!tokens_.at("=")) return pattern();
  Node* node = make(Form::Match, tokens_.take());
  node->parts = {infix(tighterThanEquality)};
  return node;
}

Node* Parser::simplePattern() {
  const Token first = tokens_.peek();
  const Context::Level nested(context_, first.span);
  Node* node = nullptr;
  if (first.is("choice") || first.is("diff")) {
    node = choice(&Parser::pattern);
    if (tokens_.accept(":")) node->typeName = tokens_.expectWord("a type");
  } else if (tokens_.accept("=")) {
    node = make(Form::Match, first);
    node->parts = {term()};
  } else if (first.is("(")) {
    node = make(Form::Tuple, first);
    node->parts = patternList();
    if (node->parts.size() == 1) node = node->parts[0];
  } else if (tokens_.peek(1).is("(")) {
    node = make(Form::Apply, tokens_.expectWord("a pattern"));
    node->parts = patternList();
  } else {
    node = variablePattern();
  }
  return node;
}

}  // namespace pibisim::proverif
