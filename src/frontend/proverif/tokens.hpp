// ProVerif's tokens, read on demand with one token of lookahead.
#pragma once

#include <vector>

#include "frontend/common/scanner.hpp"
#include "frontend/proverif/context.hpp"
#include "frontend/proverif/script.hpp"

namespace pibisim::proverif {

enum class TokenKind : std::uint8_t { Identifier, Keyword, Number, String, Punctuation, End };

struct Token : Word {
  TokenKind kind = TokenKind::End;
};

class Tokens {
 public:
  // Reads the model's first source.
  explicit Tokens(Context& context);

  const Token& peek() const { return current_; }
  const Token& peekSecond() const { return second_; }
  bool at(std::string_view text) const { return current_.kind != TokenKind::String && current_.text == text; }
  Token take();
  bool accept(std::string_view text);
  void expect(std::string_view text);
  // `what` names the thing that the identifier should stand for.
  Word identifier(const char* what);
  Word typeName();
  // a, b, c
  std::vector<Word> identifiers(const char* what);
  // [a, b], or nothing. Each must be one of `allowed`.
  std::vector<Word> options(const std::vector<std::string_view>& allowed);

  [[noreturn]] void unexpected(const std::string& wanted, std::string hint = {}) const;

 private:
  Token scan();

  Context& context_;
  Scanner scanner_;
  Token current_;
  Token second_;
};

}  // namespace pibisim::proverif
