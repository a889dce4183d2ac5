#include "knowledge/special_case.hpp"

#include "calculus/walk.hpp"

namespace pibisim {

SpecialCase makeSpecialCase(Environment& env, std::vector<Binding> bindings, std::uint32_t firstFresh) {
  TermStore& terms = env.terms;
  std::ranges::sort(bindings, {}, [&](const Binding& binding) { return terms.index(binding.hole); });
  Terms fresh;
  const auto renumber = [&](Term hole) {
    if (terms.index(hole) < firstFresh || terms.index(hole) >= firstSpareHole) return hole;
    const auto number = static_cast<std::uint32_t>(std::ranges::find(fresh, hole) - fresh.begin());
    if (number == fresh.size()) fresh.push_back(hole);
    return terms.hole(firstFreshHole + number, terms.level(hole), terms.sort(hole, env.signature));
  };
  Terms items;
  for (const Binding& binding : bindings) {
    if (binding.hole == binding.recipe) continue;
    items.push_back(binding.hole);
    items.push_back(replaceLeaves(terms, binding.recipe, TermKind::Hole, std::ref(renumber)));
  }
  return static_cast<SpecialCase>(env.list(items));
}

std::vector<Binding> bindingsOf(const Environment& env, SpecialCase special) {
  const TermSpan items = env.terms.arguments(static_cast<Term>(special));
  std::vector<Binding> bindings;
  for (std::size_t i = 0; i < items.size(); i += 2) bindings.push_back({items[i], items[i + 1]});
  return bindings;
}

}  // namespace pibisim
