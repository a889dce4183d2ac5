#include "planted/shrink_attack.hpp"

#include <algorithm>

#include "property/shrinker.hpp"

namespace pibisim::planted {
namespace {

// A smaller process may need an attack with a step less, or with a part of a message in its place.
bool fitAttack(Planted& planted) {
  if (separates(planted)) return true;
  const std::vector<Step> steps = planted.attack.steps;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    planted.attack.steps = steps;
    planted.attack.steps.erase(planted.attack.steps.begin() + static_cast<std::ptrdiff_t>(i));
    if (separates(planted)) return true;
    planted.attack.steps = steps;
    for (const Expr& part : steps[i].message.arguments) {
      planted.attack.steps[i].message = part;
      if (separates(planted)) return true;
    }
  }
  return false;
}

// Drops the laws and the functions that play no part. The laws of a sum are built into its values, and
// some laws converge only together, so all laws of a function go at once, with the function.
void pruneTheory(Planted& planted, const std::function<bool(const Planted&)>& fails) {
  for (std::size_t i = planted.algebra.functions.size(); i-- > 0;) {
    Planted candidate = planted;
    Algebra& algebra = candidate.algebra;
    const Function function = algebra.functions[i];
    if (function.name.empty() || function.kind == Function::Kind::Projection) continue;
    algebra.functions.erase(algebra.functions.begin() + static_cast<std::ptrdiff_t>(i));
    std::erase_if(algebra.laws, [&](const Law& law) { return law.left.head == function.name; });
    std::string rest = toText(candidate.left) + toText(candidate.right) + toText(candidate.attack);
    for (const Law& law : algebra.laws) rest += " " + toText(law.left) + " " + toText(law.right);
    std::ranges::replace_if(
        rest, [](char letter) { return std::isalnum(letter) == 0; }, ' ');
    if ((" " + rest + " ").find(" " + function.name + " ") != std::string::npos) continue;
    if (fails(candidate)) planted = std::move(candidate);
  }
}

}  // namespace

Planted shrinkAttack(Planted planted, const std::function<bool(const Planted&)>& fails) {
  const bool attacked = separates(planted);
  property::Toolkit scope;
  for (const Function& function : planted.algebra.functions) scope.constants.push_back(function.name);
  const auto adopt = [&](const property::Pair& smaller) {
    Planted candidate = planted;
    candidate.left = smaller.left;
    candidate.right = smaller.right;
    if ((attacked && !fitAttack(candidate)) || !fails(candidate)) return false;
    planted = std::move(candidate);
    return true;
  };
  property::shrink({&scope, planted.semantics, planted.left, planted.right}, adopt);
  pruneTheory(planted,
              [&](const Planted& candidate) { return separates(candidate) == attacked && fails(candidate); });
  return planted;
}

}  // namespace pibisim::planted
