// Joining and escaping text.
#pragma once

#include <string>
#include <utility>

namespace pibisim {

template <class Words>
std::string joined(const Words& words, std::string_view separator) {
  std::string text;
  for (std::string_view before; const auto& word : words)
    text.append(std::exchange(before, separator)).append(word);
  return text;
}

// The text with each special character replaced by the escape in the same place of the list.
inline std::string escaped(std::string_view text, std::string_view special,
                           std::initializer_list<std::string_view> escapes) {
  std::string result;
  for (std::size_t at; (at = text.find_first_of(special)) != text.npos; text.remove_prefix(at + 1)) {
    result.append(text.substr(0, at)).append(escapes.begin()[special.find(text[at])]);
  }
  return result.append(text);
}

// Text that stays text inside HTML or SVG, in an element or in a quoted attribute.
inline std::string escapeHtml(std::string_view text) {
  return escaped(text, "&<>\"'", {"&#38;", "&#60;", "&#62;", "&#34;", "&#39;"});
}

}  // namespace pibisim
