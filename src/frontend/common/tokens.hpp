// The tokens of a model in any language, read on demand, with the means to accept and expect them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "frontend/common/context.hpp"
#include "frontend/common/scanner.hpp"

namespace pibisim {

// A piece of the source text.
struct Word {
  std::string_view text;
  SourceSpan span;
};

enum class TokenKind : std::uint8_t { Word, Keyword, Number, String, Punctuation, End };

struct Token : Word {
  TokenKind kind = TokenKind::End;

  bool is(std::string_view wanted) const { return kind != TokenKind::String && text == wanted; }
};

// What tells the tokens of one language from those of another.
struct Lexicon {
  struct Slip {
    std::string_view token;
    std::string_view hint;  // For wherever that token is unexpected.
  };
  CommentStyle comments;
  std::span<const std::string_view> keywords;     // Any other word is known by its place.
  std::span<const std::string_view> punctuation;  // Longest first.
  std::span<const Slip> slips{};
  bool longStrings = false;  // A string may have several lines, and escapes such as \".
};

class TokenStream {
 public:
  // Reads the model's source number `file`.
  TokenStream(const ReadContext& context, const Lexicon& lexicon, std::uint32_t file);

  Token peek(std::size_t ahead = 0);
  bool at(std::string_view text) { return peek().is(text); }
  Token take();
  // Makes these the next tokens.
  void giveBack(std::span<const Token> tokens) {
    ahead_.insert(ahead_.end(), tokens.rbegin(), tokens.rend());
  }
  bool accept(std::string_view text);
  Token expect(std::string_view text);
  // `what` describes the token for an error.
  Word expectWord(std::string_view what);
  std::uint32_t expectNumber(std::string_view what, std::size_t limit);
  // Throws "expected WHAT, found ...".
  [[noreturn]] void reject(std::string_view what, std::string hint = {});

  // After the opening bracket: one item or more, with commas between them, and then `close`.
  template <class Parse>
  auto list(std::string_view close, const Parse& parse) {
    std::vector<decltype(parse())> items;
    do {
      checkArity(items.size() + 1);
      items.push_back(parse());
    } while (accept(","));
    if (!accept(close)) reject("',' or '" + std::string(close) + "'");
    return items;
  }
  // (item, ..., item), perhaps of no item.
  template <class Parse>
  auto arguments(const Parse& parse) {
    expect("(");
    return accept(")") ? std::vector<decltype(parse())>() : list(")", parse);
  }
  // Refuses a list that has reached `count` items, if that is too many.
  void checkArity(std::size_t count);

  // From `start` to the last token taken, or `start` alone if they are on different lines.
  SourceSpan since(SourceSpan start) const;

  // The tokens that are taken between the two calls, on one line and cut short if they are many.
  void startRecording() { recording_.emplace(); }
  std::string stopRecording();

 private:
  Token scan();

  const ReadContext& context_;
  Lexicon lexicon_;
  Scanner scanner_;
  std::vector<Token> ahead_;  // The next token is the last.
  SourceSpan lastEnd_;
  std::size_t count_ = 0;
  std::optional<std::string> recording_;
};

}  // namespace pibisim
