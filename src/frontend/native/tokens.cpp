#include "frontend/native/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::native {
namespace {

constexpr std::array<std::string_view, 12> keywords{"const", "else", "free", "fun",   "if",    "in",
                                                    "let",   "new",  "out",  "query", "reduc", "then"};
constexpr std::size_t longestRecording = 60;

}  // namespace

TokenStream::TokenStream(const Context& context, std::uint32_t file)
    : context_(context),
      scanner_(context.model().sources[file], file, {.slashes = true}),
      lastEnd_(scanner_.here()) {}

Token TokenStream::scan() {
  context_.poll();
  scanner_.skipBlanks();
  const SourceSpan start = scanner_.here();
  const auto token = [&](TokenKind kind, std::string_view text) {
    return Token{kind, text, scanner_.since(start)};
  };
  if (scanner_.atEnd()) return token(TokenKind::End, {});
  if (++count_ > input_limits::tokens) {
    context_.fail(start, fmt::format("the file is longer than the limit of {} tokens", input_limits::tokens));
  }
  if (const std::string_view word = scanner_.takeIdentifier(); !word.empty()) {
    if (word.size() > input_limits::identifierLength) {
      context_.fail(start, fmt::format("this name is longer than the limit of {} characters",
                                       input_limits::identifierLength));
    }
    return token(std::ranges::binary_search(keywords, word) ? TokenKind::Keyword : TokenKind::Word, word);
  }
  if (const std::string_view digits = scanner_.takeDigits(); !digits.empty()) {
    return token(TokenKind::Number, digits);
  }
  if (scanner_.peek() == '"') return token(TokenKind::String, scanner_.takeString());
  for (const std::string_view pair : {"->", "::", "<>", "*)", "*/"}) {
    if (scanner_.accept(pair)) return token(TokenKind::Punctuation, pair);
  }
  if (std::string_view("()[]{},;.:=/|+!^").find(scanner_.peek()) == std::string_view::npos) {
    scanner_.rejectCharacter();
  }
  return token(TokenKind::Punctuation, scanner_.take(1));
}

const Token& TokenStream::peek(std::size_t ahead) {
  while (ahead_.size() <= ahead) ahead_.push_back(scan());
  return ahead_[ahead];
}

Token TokenStream::take() {
  const Token token = peek();
  ahead_.pop_front();
  if (recording_ && recording_->size() <= longestRecording) {
    const bool apart = token.span.line != lastEnd_.line || token.span.column != lastEnd_.column;
    if (apart && !recording_->empty()) *recording_ += ' ';
    *recording_ += token.text;
  }
  lastEnd_ = {token.span.file, token.span.line, token.span.column + token.span.length, 1};
  return token;
}

bool TokenStream::accept(std::string_view text) {
  if (!peek().is(text)) return false;
  take();
  return true;
}

Token TokenStream::expect(std::string_view text) {
  if (peek().is(text)) return take();
  if (text == "." && peek().span.line > lastEnd_.line) {
    context_.fail(lastEnd_, "expected '.' at the end of this declaration",
                  peek().kind == TokenKind::End
                      ? ""
                      : fmt::format("it goes on with {} on line {}", quote(peek().text), peek().span.line));
  }
  reject(quote(text), peek().kind == TokenKind::Word ? didYouMean(peek().text, std::array{text}) : "");
}

Identifier TokenStream::expectWord(std::string_view what) {
  if (peek().kind != TokenKind::Word) reject(what);
  const Token token = take();
  return {token.text, token.span};
}

std::uint32_t TokenStream::expectNumber(std::string_view what, std::size_t limit) {
  if (peek().kind != TokenKind::Number) reject(what);
  const Token token = take();
  const std::uint32_t number = saturatedNumber(token.text);
  if (number > limit) context_.fail(token.span, fmt::format("{} is above the limit of {}", what, limit));
  return number;
}

void TokenStream::reject(std::string_view what, std::string hint) {
  const Token& token = peek();
  if (token.kind == TokenKind::End) {
    context_.fail(lastEnd_, fmt::format("expected {}, found the end of the file", what));
  }
  if (token.is("*)") || token.is("*/")) hint = "no comment is open here: comments do not nest";
  if (token.is("::")) hint = "there is no sequence of processes: continue a prefix with ';', or use phases";
  if (token.is("<>")) hint = "test with '=' and swap the branches";
  const char* kind = token.kind == TokenKind::Keyword  ? "the keyword "
                     : token.kind == TokenKind::String ? "the string "
                                                       : "";
  context_.fail(token.span, fmt::format("expected {}, found {}{}", what, kind, quote(token.text)),
                std::move(hint));
}

SourceSpan TokenStream::since(SourceSpan start) const {
  if (start.line == lastEnd_.line) start.length = lastEnd_.column - start.column;
  return start;
}

std::string TokenStream::stopRecording() {
  std::string text = std::exchange(recording_, std::nullopt).value_or("");
  return text.size() <= longestRecording ? text : text.substr(0, longestRecording) + "...";
}

}  // namespace pibisim::native
