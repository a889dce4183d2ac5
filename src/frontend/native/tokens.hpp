// The tokens of the native language, read on demand, with the means to accept and expect them.
#pragma once

#include <deque>
#include <optional>

#include "frontend/common/scanner.hpp"
#include "frontend/native/ast.hpp"
#include "frontend/native/context.hpp"

namespace pibisim::native {

// Only the words that DeepSec reserves too are keywords. Every other word of the language is a Word, and
// is recognised by its context.
enum class TokenKind : std::uint8_t { Word, Keyword, Number, String, Punctuation, End };

struct Token {
  TokenKind kind = TokenKind::End;
  std::string_view text;
  SourceSpan span;

  bool is(std::string_view wanted) const { return kind != TokenKind::String && text == wanted; }
};

class TokenStream {
 public:
  TokenStream(const Context& context, std::uint32_t file);

  const Token& peek(std::size_t ahead = 0);
  Token take();
  bool accept(std::string_view text);
  Token expect(std::string_view text);
  // `what` describes the token for an error.
  Identifier expectWord(std::string_view what);
  std::uint32_t expectNumber(std::string_view what, std::size_t limit);
  // Throws "expected WHAT, found ...".
  [[noreturn]] void reject(std::string_view what, std::string hint = {});

  // From `start` to the last token taken, or `start` alone if they are on different lines.
  SourceSpan since(SourceSpan start) const;

  // The tokens that are taken between the two calls, on one line and cut short if they are many.
  void startRecording() { recording_.emplace(); }
  std::string stopRecording();

 private:
  Token scan();

  const Context& context_;
  Scanner scanner_;
  std::deque<Token> ahead_;
  SourceSpan lastEnd_;
  std::size_t count_ = 0;
  std::optional<std::string> recording_;
};

}  // namespace pibisim::native
