#include "trusted/proof/renaming.hpp"

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>

namespace pibisim::proof {
namespace {

std::uint64_t mixed(std::uint64_t state, std::uint64_t word) {
  state = (state + word + 1) * 0x9e3779b97f4a7c15ULL;
  return (state ^ (state >> 31U)) * 0xbf58476d1ce4e5b9ULL;
}

// Stably, by a key that is computed once for each item.
template <class Item, class Key>
void sortBy(std::vector<Item>& items, const Key& keyOf) {
  boost::container::small_vector<std::pair<decltype(keyOf(items[0])), std::size_t>, 16> order;
  for (std::size_t i = 0; i < items.size(); ++i) order.emplace_back(keyOf(items[i]), i);
  if (std::is_sorted(order.begin(), order.end())) return;
  std::sort(order.begin(), order.end());
  std::vector<Item> sorted;
  sorted.reserve(items.size());
  for (const auto& entry : order) sorted.push_back(std::move(items[entry.second]));
  items = std::move(sorted);
}

}  // namespace

const Renaming::Outline& Renaming::outlineOf(Term term) {
  std::optional<Outline>& known = outlines_[static_cast<std::size_t>(term)];
  if (known) return *known;
  Outline outline{
      terms_.isApply(term) ? mixed(8, terms_.index(term)) : static_cast<std::uint64_t>(terms_.kind(term)),
      {}};
  if (terms_.kind(term) == TermKind::Name || terms_.kind(term) == TermKind::Hole)
    outline.leaves.push_back(term);
  for (const Term argument : terms_.arguments(term)) {
    const Outline& part = outlineOf(argument);
    messages_.allowance.spend(2 + part.leaves.size());
    outline.shape = mixed(outline.shape, part.shape);
    for (const Term leaf : part.leaves) {
      if (std::ranges::count(outline.leaves, leaf) == 0) outline.leaves.push_back(leaf);
    }
  }
  return known.emplace(std::move(outline));
}

Numbers Renaming::entriesThatMatter(const std::vector<State>& states) {
  Numbers handles;
  const TermSpan frame = states[0].frame;
  messages_.doubtsOf([&] {
    for (std::uint32_t i = 0; i < frame.size(); ++i) {
      const Term recipe = facts_.recipeFor(facts_.of(frame.first(i)).facts, frame[i]);
      const auto isGiven = [&](const State& state) {
        return messages_.valueOfRecipe(recipe, state.frame) == state.frame[i];
      };
      if (recipe == Term::None || !std::ranges::all_of(states, isGiven)) handles.push_back(i);
    }
  });
  return handles;
}

// Each name and hole is coloured by the places where it occurs, and each term by its shape and its colours.
void Renaming::sort(std::vector<State>& states, Numbers& handles, const Numbers& blocks) {
  using Colours = std::vector<std::uint64_t>;
  constexpr std::size_t slots = 32;  // For each state's names, and then for the holes. They may collide.
  Colours colours(slots * (states.size() + 1));
  const auto colourOf = [&](Colours& all, std::size_t state, Term leaf) -> std::uint64_t& {
    return all[slots * (terms_.kind(leaf) == TermKind::Hole ? states.size() : state) +
               terms_.index(leaf) % slots];
  };
  const auto hashOf = [&](std::size_t state, Term term) {
    const Outline& outline = outlineOf(term);
    std::uint64_t hash = outline.shape;
    for (const Term leaf : outline.leaves) hash = mixed(hash, colourOf(colours, state, leaf));
    return hash;
  };
  Colours entries(blocks.size());
  for (int round = 0; round < 3; ++round) {
    Colours next(colours.size());
    const auto paint = [&](std::size_t state, Term term, std::uint64_t hash) {
      messages_.allowance.spend();
      for (const Term leaf : outlineOf(term).leaves) colourOf(next, state, leaf) += hash = mixed(hash, 0);
    };
    for (const std::uint32_t handle : handles) {
      entries[handle] = blocks[handle];
      for (std::size_t i = 0; i < states.size(); ++i) {
        entries[handle] +=
            mixed(hashOf(i, states[i].frame[handle]), static_cast<std::uint64_t>(states[i].side));
      }
    }
    if (round == 2) break;
    for (std::size_t i = 0; i < states.size(); ++i) {
      for (const std::uint32_t handle : handles) paint(i, states[i].frame[handle], entries[handle]);
      for (const Terms* part : {&states[i].threads, &states[i].rows}) {
        for (const Term term : *part) paint(i, term, hashOf(i, term));
      }
    }
    colours = std::move(next);
  }
  sortBy(handles, [&](std::uint32_t handle) { return std::pair(blocks[handle], entries[handle]); });
  for (std::size_t i = 0; i < states.size(); ++i) {
    for (Terms* part : {&states[i].threads, &states[i].rows})
      sortBy(*part, [&](Term term) { return hashOf(i, term); });
  }
  sortBy(states, [&](const State& state) {
    std::uint64_t hash = 0;
    for (const Term thread : state.threads) hash = mixed(hash, hashOf(&state - states.data(), thread));
    return std::pair(state.side, hash);
  });
}

Term Renaming::keyOf(const State& state) {
  return messages_.list(std::array{terms_.handle(state.phase), messages_.list(state.frame),
                                   messages_.list(state.threads), messages_.list(state.rows)});
}

Standard Renaming::standardise(std::vector<State> states) {
  Standard result;
  outlines_.resize(terms_.size());
  const Numbers kept = result.handles = entriesThatMatter(states);
  const auto keptBelow = [&](Term hole) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(kept, terms_.level(hole)) - kept.begin());
  };
  Numbers blocks(states[0].frame.size());
  std::set<std::uint32_t> levels;
  const auto noteLevels = [&](Term term) {
    for (const Term leaf : outlineOf(term).leaves) {
      if (terms_.kind(leaf) == TermKind::Hole && keptBelow(leaf) > 0) levels.insert(keptBelow(leaf));
    }
  };
  for (const State& state : states) {
    for (const std::uint32_t handle : kept) noteLevels(state.frame[handle]);
    std::ranges::for_each(state.threads, noteLevels);
    std::ranges::for_each(state.rows, noteLevels);
  }
  for (std::uint32_t i = 0, block = 0; i < kept.size(); ++i) blocks[kept[i]] = block += levels.count(i);
  sort(states, result.handles, blocks);

  std::map<Term, Term> holes;
  std::vector<FlatMap<Term, Term>> images(states.size());
  const auto rename = [&](std::size_t i, Term root) {
    const auto visit = [&](const auto& self, Term term) -> Term {
      if (!terms_.contains(term, TermKind::Name) && !terms_.contains(term, TermKind::Hole)) return term;
      if (const Term* known = images[i].find(term)) return *known;
      Term image = Term::None;
      if (terms_.isApply(term)) {
        FewTerms arguments;
        for (const Term argument : terms_.arguments(term)) arguments.push_back(self(self, argument));
        image = messages_.build(terms_.symbol(term), view(arguments));
      } else if (const Sort sort = terms_.sort(term, messages_.model.signature);
                 terms_.kind(term) == TermKind::Name) {
        image = terms_.name(states[i].names++, sort);
      } else {
        const auto [entry, isNew] =
            holes.try_emplace(term, terms_.hole(result.position.holes, keptBelow(term), sort));
        if (isNew) result.holes.push_back(term);
        result.position.holes += isNew ? 1 : 0;
        image = entry->second;
      }
      if (!terms_.isApply(term) || messages_.isDeep(term)) images[i].insert(term, image);
      return image;
    };
    return visit(visit, root);
  };
  const auto precedes = [&](Term one, Term other) { return std::is_lt(messages_.compare(one, other)); };
  const auto makeSet = [&](Terms& items) {
    std::ranges::sort(items, precedes);
    items.erase(std::unique(items.begin(), items.end()), items.end());
  };
  for (std::size_t i = 0; i < states.size(); ++i) {
    State& state = states[i];
    const Terms frame = state.frame;
    state.frame.clear();
    state.names = 0;
    for (const std::uint32_t handle : result.handles) state.frame.push_back(rename(i, frame[handle]));
    for (Term& thread : state.threads) thread = rename(i, thread);
    for (Term& row : state.rows) row = rename(i, row);
    std::ranges::sort(state.threads, precedes);
    makeSet(state.rows);
  }
  // Equal states of one side become one. What either excludes is true of both.
  std::map<std::pair<Side, Term>, State> distinct;
  for (std::size_t i = 0; i < states.size(); ++i) {
    Terms conditions;
    for (const Term condition : std::exchange(states[i].excluded, {})) {
      const auto isAlive = [&](Term leaf) { return images[i].find(leaf) != nullptr || holes.contains(leaf); };
      if (std::ranges::all_of(outlineOf(condition).leaves, isAlive))
        conditions.push_back(rename(i, condition));
    }
    const std::pair key{states[i].side, keyOf(states[i])};
    State& merged = distinct.try_emplace(key, std::move(states[i])).first->second;
    std::ranges::copy(conditions, std::back_inserter(merged.excluded));
  }
  std::vector<std::pair<Term, State*>> order;
  result.sidesAlike = true;
  for (auto& [key, state] : distinct) {
    makeSet(state.excluded);
    const Term side = terms_.handle(static_cast<std::uint32_t>(key.first));
    order.emplace_back(messages_.list(std::array{side, key.second, messages_.list(state.excluded)}), &state);
    result.sidesAlike &= distinct.contains({opposite(key.first), key.second});
  }
  std::ranges::sort(order, precedes, &std::pair<Term, State*>::first);
  Terms keys;
  for (const auto& [key, state] : order) {
    keys.push_back(key);
    result.position.states.push_back(std::move(*state));
  }
  result.key = messages_.list(keys);
  return result;
}

}  // namespace pibisim::proof
