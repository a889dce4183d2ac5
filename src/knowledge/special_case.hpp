// A special case gives some holes a more specific recipe. It is interned, so equal special cases are equal
// ids.
#pragma once

#include <algorithm>

#include "knowledge/environment.hpp"

namespace pibisim {

// A list of holes and recipes in turn, by increasing hole. The recipes use handles below the hole's level,
// holes that stay as they are, and fresh holes numbered from firstFreshHole in order of occurrence.
enum class SpecialCase : std::uint32_t {};
using SpecialCases = std::vector<SpecialCase>;

struct Binding {
  Term hole = Term::None;
  Term recipe = Term::None;
};

// Holes with an index of `firstFresh` or more, spare ones excepted, count as fresh.
SpecialCase makeSpecialCase(Environment& env, std::vector<Binding> bindings, std::uint32_t firstFresh);
std::vector<Binding> bindingsOf(const Environment& env, SpecialCase special);

inline bool isIdentity(const Environment& env, SpecialCase special) {
  return env.terms.arguments(static_cast<Term>(special)).empty();
}

inline bool addOnce(SpecialCases& cases, SpecialCase special) {
  if (std::ranges::find(cases, special) != cases.end()) return false;
  cases.push_back(special);
  return true;
}

}  // namespace pibisim
