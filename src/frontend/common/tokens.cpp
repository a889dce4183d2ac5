#include "frontend/common/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim {
namespace {

constexpr std::size_t longestRecording = 60;

}  // namespace

TokenStream::TokenStream(const ReadContext& context, const Lexicon& lexicon, std::uint32_t file)
    : context_(context),
      lexicon_(lexicon),
      scanner_(context.model().sources[file], file, lexicon.comments),
      lastEnd_(scanner_.here()) {}

Token TokenStream::scan() {
  context_.poll();
  scanner_.skipBlanks();
  const SourceSpan start = scanner_.here();
  const auto token = [&](TokenKind kind, std::string_view text) {
    return Token{{text, scanner_.since(start)}, kind};
  };
  if (scanner_.atEnd()) return token(TokenKind::End, {});
  context_.limit(start, ++count_, input_limits::tokens, "tokens in a file");
  if (const std::string_view word = scanner_.takeIdentifier(); !word.empty()) {
    context_.limit(start, word.size(), input_limits::identifierLength, "characters in a name");
    return token(std::ranges::count(lexicon_.keywords, word) != 0 ? TokenKind::Keyword : TokenKind::Word,
                 word);
  }
  if (const std::string_view digits = scanner_.takeDigits(); !digits.empty()) {
    return token(TokenKind::Number, digits);
  }
  if (scanner_.peek() == '"') return token(TokenKind::String, scanner_.takeString(lexicon_.longStrings));
  for (const std::string_view mark : lexicon_.punctuation) {
    if (mark[0] == scanner_.peek() && scanner_.accept(mark)) return token(TokenKind::Punctuation, mark);
  }
  scanner_.rejectCharacter();
}

Token TokenStream::peek(std::size_t ahead) {
  while (ahead_.size() <= ahead) ahead_.insert(ahead_.begin(), scan());
  return ahead_[ahead_.size() - 1 - ahead];
}

Token TokenStream::take() {
  const Token token = peek();
  ahead_.pop_back();
  if (recording_ && recording_->size() <= longestRecording) {
    const bool apart = token.span.line != lastEnd_.line || token.span.column != lastEnd_.column;
    if (apart && !recording_->empty()) *recording_ += ' ';
    *recording_ += token.text;
  }
  lastEnd_ = {token.span.file, token.span.line, token.span.column + token.span.length, 1};
  return token;
}

bool TokenStream::accept(std::string_view text) {
  if (!at(text)) return false;
  take();
  return true;
}

Token TokenStream::expect(std::string_view text) {
  if (at(text)) return take();
  if (text == "." && peek().span.line > lastEnd_.line) {
    context_.fail(lastEnd_, "expected '.' at the end of this declaration",
                  peek().kind == TokenKind::End
                      ? ""
                      : fmt::format("it goes on with {} on line {}", quote(peek().text), peek().span.line));
  }
  reject(quote(text), peek().kind == TokenKind::Word ? didYouMean(peek().text, std::array{text}) : "");
}

Word TokenStream::expectWord(std::string_view what) {
  if (peek().kind != TokenKind::Word) reject(what);
  return take();
}

std::uint32_t TokenStream::expectNumber(std::string_view what, std::size_t limit) {
  if (peek().kind != TokenKind::Number) reject(what);
  const Token token = take();
  const std::uint32_t number = saturatedNumber(token.text);
  if (number > limit) context_.fail(token.span, fmt::format("{} is above the limit of {}", what, limit));
  return number;
}

void TokenStream::reject(std::string_view what, std::string hint) {
  const Token token = peek();
  if (token.kind == TokenKind::End) {
    context_.fail(lastEnd_, fmt::format("expected {}, found the end of the file", what));
  }
  for (const Lexicon::Slip& slip : lexicon_.slips) {
    if (token.is(slip.token)) hint = slip.hint;
  }
  const char* kind = token.kind == TokenKind::Keyword  ? "the keyword "
                     : token.kind == TokenKind::String ? "the string "
                                                       : "";
  context_.fail(token.span, fmt::format("expected {}, found {}{}", what, kind, quote(token.text)),
                std::move(hint));
}

void TokenStream::checkArity(std::size_t count) {
  context_.limit(peek().span, count, input_limits::arity, "items in a list");
}

SourceSpan TokenStream::since(SourceSpan start) const {
  if (start.line == lastEnd_.line && start.column < lastEnd_.column)
    start.length = lastEnd_.column - start.column;
  return start;
}

std::string TokenStream::stopRecording() {
  std::string text = std::exchange(recording_, std::nullopt).value_or("");
  return text.size() <= longestRecording ? text : text.substr(0, longestRecording) + "...";
}

}  // namespace pibisim
