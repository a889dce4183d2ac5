#include "report/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pibisim {
namespace {

constexpr std::size_t excerptWidth = 120;
constexpr std::size_t longestMessage = 4000;
constexpr std::string_view ellipsis = "...";

bool startsCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80; }

std::size_t characterCount(std::string_view text) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), startsCharacter));
}

// The offset of the character that has `count` others before it, or the text's size.
std::size_t offsetOf(std::string_view text, std::size_t count) {
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    if (startsCharacter(text[offset]) && count-- == 0) return offset;
  }
  return text.size();
}

std::string firstCharacters(std::string_view text, std::size_t count) {
  const std::size_t end = offsetOf(text, count);
  return std::string(text.substr(0, end)).append(end < text.size() ? ellipsis : "");
}

std::string prose(const std::string& text) {
  return firstCharacters(harmlessLines(text, "  "), longestMessage);
}

std::string place(const Diagnostic& diagnostic) {
  if (diagnostic.path.empty()) return "pibisim";
  std::string text = harmless(diagnostic.path);
  if (diagnostic.span.line == 0) return text;
  return fmt::format("{}:{}:{}", text, diagnostic.span.line, std::max(diagnostic.span.column, 1U));
}

std::string severity(const Diagnostic& diagnostic, Palette palette) {
  if (diagnostic.severity == Diagnostic::Severity::Error) return palette.red("error:");
  return diagnostic.severity == Diagnostic::Severity::Note ? palette.cyan("note:")
                                                           : palette.yellow("warning:");
}

std::string excerpt(const Diagnostic& diagnostic, Palette palette) {
  const std::string line = harmless(diagnostic.sourceLine);
  const std::size_t length = characterCount(line);
  const std::size_t caret = std::min<std::size_t>(std::max(diagnostic.span.column, 1U) - 1, length);
  const std::size_t skipped =
      length > excerptWidth && caret > excerptWidth / 2 ? caret - excerptWidth / 2 : 0;
  const std::string_view lead = skipped > 0 ? ellipsis : "";
  const std::string shown =
      firstCharacters(std::string_view(line).substr(offsetOf(line, skipped)), excerptWidth);
  const std::size_t room = std::min(length, skipped + excerptWidth) - caret;
  const std::size_t marked = std::max<std::size_t>(std::min<std::size_t>(diagnostic.span.length, room), 1);
  const std::string number = fmt::format("{:5}", diagnostic.span.line);
  return fmt::format("{} | {}{}\n{} | {}{}\n", number, lead, shown, std::string(number.size(), ' '),
                     std::string(lead.size() + caret - skipped, ' '),
                     palette.green("^" + std::string(marked - 1, '~')));
}

}  // namespace

std::string renderDiagnostic(const Diagnostic& diagnostic, Palette palette) {
  std::string text = fmt::format("{} {} {}\n", palette.bold(place(diagnostic) + ":"),
                                 severity(diagnostic, palette), prose(diagnostic.message));
  if (diagnostic.span.line != 0 && !diagnostic.sourceLine.empty()) text += excerpt(diagnostic, palette);
  if (!diagnostic.hint.empty())
    text += fmt::format("  {} {}\n", palette.cyan("hint:"), prose(diagnostic.hint));
  return text;
}

}  // namespace pibisim
