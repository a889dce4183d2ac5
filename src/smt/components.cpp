#include "smt/components.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace pibisim::smt {

std::vector<std::size_t> componentsOf(const std::vector<Terms>& sets) {
  std::vector<std::size_t> parents(sets.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](std::size_t set) {
    while (parents[set] != set) set = parents[set] = parents[parents[set]];
    return set;
  };
  std::unordered_map<Term, std::size_t> owners;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    for (const Term member : sets[i]) {
      const std::size_t mine = root(i);
      const std::size_t theirs = root(owners.try_emplace(member, i).first->second);
      parents[std::max(mine, theirs)] = std::min(mine, theirs);
    }
  }
  for (std::size_t i = 0; i < sets.size(); ++i) parents[i] = root(i);
  return parents;
}

}  // namespace pibisim::smt
