// A cursor over decoded model text, for the lexers of both input languages. It keeps the line and the
// column, skips what is not a token, and names the characters that come from pasting out of a document.
#pragma once

#include <string>
#include <string_view>

#include "support/source.hpp"

namespace pibisim {

// Both languages have (* ... *).
struct CommentStyle {
  bool slashes = false;  // Also // ... and /* ... */.
  bool nested = false;   // A (* inside a (* comment needs its own *).
};

class Scanner {
 public:
  // `file` is the index of `source` among the model's sources. The source must outlive the scanner.
  Scanner(const SourceFile& source, std::uint32_t file, CommentStyle comments)
      : source_(source), comments_(comments), place_{file, 1, 1, 0} {}

  bool atEnd() const { return offset_ == source_.text.size(); }
  std::string_view rest() const { return std::string_view(source_.text).substr(offset_); }
  // A byte of the rest, or 0 past the end.
  char peek(std::size_t ahead = 0) const { return ahead < rest().size() ? rest()[ahead] : '\0'; }
  // Moves past these bytes, and returns them.
  std::string_view take(std::size_t bytes);
  // Moves past `text` if the rest starts with it.
  bool accept(std::string_view text);

  // Skips comments and white space, Unicode's included. Throws InputError at an unclosed comment.
  void skipBlanks();
  // A letter or _, then letters, digits, _ and '. Empty if none starts here.
  std::string_view takeIdentifier();
  std::string_view takeDigits();
  // At a ": the text up to the next " on the line, without the quotes. A long one skips \" and line ends.
  std::string_view takeString(bool isLong);

  SourceSpan here() const { return place_; }
  // From `start`, which is on this line, to here.
  SourceSpan since(SourceSpan start) const;

  [[noreturn]] void fail(SourceSpan span, std::string message, std::string hint = {}) const;
  // Throws an InputError that names the next character.
  [[noreturn]] void rejectCharacter() const;

 private:
  void skipComment(std::string_view open, std::string_view close, bool nested);

  const SourceFile& source_;
  CommentStyle comments_;
  std::size_t offset_ = 0;
  SourceSpan place_;
};

// The value of a string of digits, or the greatest 32-bit number if it is larger.
std::uint32_t saturatedNumber(std::string_view digits);

}  // namespace pibisim
