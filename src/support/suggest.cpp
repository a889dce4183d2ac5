#include "support/suggest.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <tuple>

namespace pibisim {
namespace {

constexpr std::size_t longestWord = 60;

int lower(unsigned char letter) { return std::tolower(letter); }

// Insertions, deletions, replacements and swaps of neighbours, ignoring case.
std::size_t editDistance(std::string_view from, std::string_view to) {
  using Row = std::array<std::size_t, longestWord + 1>;
  Row older{};
  Row old{};
  Row row{};
  for (std::size_t j = 0; j <= to.size(); ++j) row[j] = j;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    older = old;
    old = row;
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replace = lower(from[i - 1]) == lower(to[j - 1]) ? 0 : 1;
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + replace});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row[to.size()];
}

}  // namespace

std::string didYouMean(std::string_view word, std::span<const std::string_view> candidates) {
  if (word.size() > longestWord) return {};
  // Any two single letters are one edit apart, so for those only the case may differ.
  const std::size_t tolerance = word.size() <= 1 ? 0 : word.size() <= 5 ? 1 : 2;
  std::tuple<std::size_t, std::size_t, std::string_view> best{tolerance + 1, 0, {}};
  for (const std::string_view candidate : candidates) {
    const std::size_t gap = std::abs(std::ssize(word) - std::ssize(candidate));
    if (candidate == word || candidate.size() > longestWord || gap > tolerance) continue;
    best = std::min(best, {editDistance(word, candidate), gap, candidate});
  }
  const std::string_view closest = std::get<std::string_view>(best);
  return closest.empty() ? std::string() : "did you mean " + quote(closest) + "?";
}

std::string quote(std::string_view text) {
  std::size_t end = std::min(text.size(), longestWord);
  while (end > 0 && end < text.size() && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80) --end;
  return std::string("'").append(text.substr(0, end)).append(end < text.size() ? "...'" : "'");
}

}  // namespace pibisim
