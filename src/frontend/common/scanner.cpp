#include "frontend/common/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>

#include "support/decode.hpp"

namespace pibisim {
namespace {

bool isDigit(char byte) { return byte >= '0' && byte <= '9'; }
bool isLetter(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_';
}

bool isBlank(char32_t value) {
  static constexpr std::u32string_view others = U" \u00A0\u1680\u200E\u200F\u202F\u205F\u2060\u3000\uFEFF";
  return (value >= '\t' && value <= '\r') || (value >= 0x2000 && value <= 0x200D) ||
         others.find(value) != std::u32string_view::npos;
}

struct LookAlike {
  std::u32string_view characters;
  std::string_view name;
  std::string_view plain;
};

constexpr std::array<LookAlike, 8> lookAlikes{{
    {U"\u2018\u2019\u201A\u201B\u2032\u00B4", "typographic quote", "'"},
    {U"\u201C\u201D\u201E\u201F\u2033\u00AB\u00BB", "typographic quote", "\""},
    {U"\u2010\u2011\u2012\u2013\u2014\u2212", "typographic dash", "-"},
    {U"\u2192\u27F6", "arrow", "->"},
    {U"\u2223\u00A6\u2502", "typographic bar", "|"},
    {U"\u2217", "typographic asterisk", "*"},
    {U"\u02C6", "typographic circumflex", "^"},
    {U"\uFB00\uFB01\uFB02\uFB03\uFB04", "ligature", "letters"},
}};

}  // namespace

std::string_view Scanner::take(std::size_t bytes) {
  const std::string_view taken = rest().substr(0, bytes);
  for (const char byte : taken) {
    if (byte == '\n') {
      ++place_.line;
      place_.column = 1;
    } else if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80) {
      ++place_.column;
    }
  }
  offset_ += taken.size();
  return taken;
}

bool Scanner::accept(std::string_view text) {
  if (!rest().starts_with(text)) return false;
  take(text.size());
  return true;
}

void Scanner::skipBlanks() {
  while (!atEnd()) {
    if (const CodePoint next = firstCodePoint(rest()); isBlank(next.value)) {
      take(next.bytes);
    } else if (rest().starts_with("(*")) {
      skipComment("(*", "*)", comments_.nested);
    } else if (comments_.slashes && rest().starts_with("/*")) {
      skipComment("/*", "*/", false);
    } else if (comments_.slashes && rest().starts_with("//")) {
      take(rest().find('\n'));
    } else {
      return;
    }
  }
}

void Scanner::skipComment(std::string_view open, std::string_view close, bool nested) {
  const SourceSpan start = here();
  take(open.size());
  const SourceSpan opening = since(start);
  for (std::size_t depth = 1; depth > 0;) {
    if (atEnd()) fail(opening, "unclosed comment", fmt::format("close it with {}", close));
    if (accept(close)) {
      --depth;
    } else if (nested && accept(open)) {
      ++depth;
    } else {
      take(1);
    }
  }
}

std::string_view Scanner::takeIdentifier() {
  if (!isLetter(peek())) return {};
  std::size_t size = 1;
  while (isLetter(peek(size)) || isDigit(peek(size)) || peek(size) == '\'') ++size;
  return take(size);
}

std::string_view Scanner::takeDigits() {
  std::size_t size = 0;
  while (isDigit(peek(size))) ++size;
  return take(size);
}

std::string_view Scanner::takeString(bool isLong) {
  const SourceSpan start = here();
  take(1);
  std::size_t size = 0;
  while (size < rest().size() && peek(size) != '"' && (isLong || peek(size) != '\n')) {
    size += isLong && peek(size) == '\\' ? 2 : 1;
  }
  const std::string_view text = take(size);
  if (!accept("\"")) fail(since(start), "unclosed string", "close it with a plain \" on the same line");
  return text;
}

SourceSpan Scanner::since(SourceSpan start) const {
  start.length = place_.line == start.line ? place_.column - start.column : 1;
  return start;
}

void Scanner::fail(SourceSpan span, std::string message, std::string hint) const {
  SourceSpan local = span;
  local.file = 0;
  Diagnostic diagnostic = diagnose({source_}, local, std::move(message), std::move(hint));
  diagnostic.span = span;
  throw InputError(std::move(diagnostic));
}

void Scanner::rejectCharacter() const {
  const CodePoint next = firstCodePoint(rest());
  const std::string_view text = rest().substr(0, next.bytes);
  const std::string code = fmt::format("U+{:04X}", static_cast<std::uint32_t>(next.value));
  SourceSpan span = here();
  span.length = 1;
  for (const LookAlike& known : lookAlikes) {
    if (known.characters.find(next.value) == std::u32string_view::npos) continue;
    fail(span, fmt::format("unexpected {} {} ({})", known.name, text, code),
         fmt::format("type the plain {} in its place", known.plain));
  }
  if (next.value < ' ' || (next.value >= 0x7F && next.value < 0xA0)) {
    fail(span, "unexpected control character " + code);
  }
  if (next.value < 0x7F) fail(span, fmt::format("unexpected character '{}'", text));
  fail(span, fmt::format("unexpected character '{}' ({})", text, code),
       "outside comments, a model is written in ASCII");
}

std::uint32_t saturatedNumber(std::string_view digits) {
  constexpr std::uint64_t greatest = std::numeric_limits<std::uint32_t>::max();
  std::uint64_t value = 0;
  for (const char digit : digits) value = std::min(greatest, value * 10 + static_cast<unsigned>(digit - '0'));
  return static_cast<std::uint32_t>(value);
}

}  // namespace pibisim
