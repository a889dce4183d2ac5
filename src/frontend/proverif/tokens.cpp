#include "frontend/proverif/tokens.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "support/suggest.hpp"

namespace pibisim::proverif {
namespace {

// The reserved words that would make the grammar ambiguous. The others are known by their place.
constexpr auto keywords = std::to_array<std::string_view>(
    {"among",   "choice", "const",    "diff", "else", "equation",  "equivalence", "event",
     "fail",    "forall", "foreach",  "free", "fun",  "get",       "if",          "in",
     "insert",  "let",    "letfun",   "new",  "not",  "otherwise", "out",         "phase",
     "process", "reduc",  "suchthat", "sync", "then", "type",      "yield"});

// Longest first.
constexpr auto punctuation = std::to_array<std::string_view>(
    {"<-R", "==>", "<->", "<=>", "<>", "<=", ">=", "<-", "->", "&&", "||", "(", ")", "[", "]", "{",
     "}",   ",",   ";",   ":",   ".",  "=",  "|",  "!",  "<",  ">",  "+",  "-", "*", "/", "@"});

}  // namespace

Tokens::Tokens(Context& context)
    : context_(context),
      scanner_(context.model().sources.front(), 0, {.nested = true}),
      current_(scan()),
      second_(scan()) {}

Token Tokens::scan() {
  scanner_.skipBlanks();
  const SourceSpan start = scanner_.here();
  const auto token = [&](TokenKind kind, std::string_view text) {
    return Token{{text, scanner_.since(start)}, kind};
  };
  if (scanner_.atEnd()) return token(TokenKind::End, {});
  if (const std::string_view word = scanner_.takeIdentifier(); !word.empty()) {
    const bool reserved = std::ranges::find(keywords, word) != keywords.end();
    return token(reserved ? TokenKind::Keyword : TokenKind::Identifier, word);
  }
  if (const std::string_view digits = scanner_.takeDigits(); !digits.empty()) {
    return token(TokenKind::Number, digits);
  }
  if (scanner_.peek() == '"') return token(TokenKind::String, scanner_.takeString());
  for (const std::string_view mark : punctuation) {
    if (scanner_.accept(mark)) return token(TokenKind::Punctuation, mark);
  }
  scanner_.rejectCharacter();
}

Token Tokens::take() {
  context_.spend(current_.span);
  return std::exchange(current_, std::exchange(second_, scan()));
}

bool Tokens::accept(std::string_view text) {
  if (!at(text)) return false;
  take();
  return true;
}

void Tokens::expect(std::string_view text) {
  if (!accept(text)) unexpected(quote(text));
}

Word Tokens::identifier(const char* what) {
  if (current_.kind != TokenKind::Identifier) {
    unexpected(what, current_.kind == TokenKind::Keyword ? quote(current_.text) + " is a reserved word" : "");
  }
  return take();
}

Word Tokens::typeName() { return identifier("a type"); }

std::vector<Word> Tokens::identifiers(const char* what) {
  std::vector<Word> words{identifier(what)};
  while (accept(",")) words.push_back(identifier(what));
  return words;
}

std::vector<Word> Tokens::options(const std::vector<std::string_view>& allowed) {
  if (!accept("[")) return {};
  if (at("sync")) context_.refuse(current_.span, "synchronisation ('sync')");
  std::vector<Word> words = identifiers("an option");
  for (const Word& word : words) {
    if (std::ranges::find(allowed, word.text) == allowed.end()) {
      context_.refuse(word.span, "the option " + quote(word.text) + " here", didYouMean(word.text, allowed));
    }
  }
  expect("]");
  return words;
}

void Tokens::unexpected(const std::string& wanted, std::string hint) const {
  const std::string found = current_.kind == TokenKind::End ? "the end of the file" : quote(current_.text);
  context_.fail(current_.span, "expected " + wanted + ", found " + found, std::move(hint));
}

}  // namespace pibisim::proverif
