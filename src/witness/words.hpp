// The words for connectives, actions and sides in every saved or machine-read form.
#pragma once

#include <array>
#include <string_view>

#include "trusted/formula.hpp"

namespace pibisim {

// In the order of the enumerations.
constexpr std::array<std::string_view, 6> connectiveWords{"equal", "succeeds", "reveals",
                                                          "not",   "and",      "can"};
constexpr std::array<std::string_view, 5> actionWords{"tau", "in", "out", "eavesdrop", "phase"};
constexpr std::array<std::string_view, 2> sideWords{"left", "right"};

constexpr std::size_t indexOf(Side side) { return static_cast<std::size_t>(side); }
constexpr std::string_view wordFor(FormulaKind kind) {
  return connectiveWords[static_cast<std::size_t>(kind)];
}
constexpr std::string_view wordFor(Action action) { return actionWords[static_cast<std::size_t>(action)]; }
constexpr std::string_view wordFor(Side side) { return sideWords[indexOf(side)]; }

}  // namespace pibisim
