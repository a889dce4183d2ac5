#include "lts/canonical.hpp"

#include <algorithm>
#include <tuple>

namespace pibisim {
namespace {

std::uint64_t blend(std::uint64_t first, std::uint64_t second) {
  const std::uint64_t product = (first ^ (second + 0x632be59bd9b4e019ULL)) * 0x9e3779b97f4a7c15ULL;
  return product ^ (product >> 29U);
}

}  // namespace

void Canonicaliser::addItem(Term term, std::uint32_t stateStart) {
  const Skeletons::Skeleton skeleton = skeletons_.of(term);
  items_.push_back({skeleton.digest, static_cast<std::uint32_t>(occurrences_.size()), skeleton.atomCount});
  for (const Term atom : skeletons_.atoms(skeleton)) {
    const TermKind kind = env_.terms.kind(atom);
    std::uint32_t* place = nullptr;
    if (kind == TermKind::Hole) {
      const auto known =
          std::ranges::find(holePlaces_, atom, [&](std::uint32_t at) { return atoms_[at].term; });
      place = known != holePlaces_.end() ? &*known : &holePlaces_.emplace_back(0xffffffffU);
    } else {
      std::vector<std::uint32_t>& places = kind == TermKind::Name ? namePlaces_ : channelPlaces_;
      if (env_.terms.index(atom) >= places.size()) places.resize(env_.terms.index(atom) + 1);
      place = &places[env_.terms.index(atom)];
    }
    // Holes and channels are shared by all states; names belong to one.
    if (*place >= atoms_.size() || atoms_[*place].term != atom ||
        (kind == TermKind::Name && *place < stateStart)) {
      *place = static_cast<std::uint32_t>(atoms_.size());
      atoms_.push_back({.term = atom, .kind = kind});
    }
    occurrences_.push_back(*place);
  }
}

void Canonicaliser::layOut(const Position& position, const std::vector<std::uint32_t>& kept) {
  items_.clear();
  firstItem_.clear();
  occurrences_.clear();
  atoms_.clear();
  holePlaces_.clear();
  for (const State& state : position.states) {
    firstItem_.push_back(items_.size());
    const auto start = static_cast<std::uint32_t>(atoms_.size());
    const TermSpan entries = frames_.entries(state.frame);
    for (const std::uint32_t index : kept) addItem(entries[index], start);
    for (const Thread& thread : state.threads) addItem(thread.closure, start);
  }
  namesNumbered_.assign(position.states.size(), 0);
  sharedNumbered_ = 0x80000000U;
}

// The colour of an atom sums up where it occurs. An entry counts with its likes in all other states.
void Canonicaliser::colourAtoms(const Position& position, std::size_t entryCount) {
  for (std::size_t s = 0; s < position.states.size(); ++s) {
    for (std::size_t e = 0; e < entryCount; ++e) {
      entryColours_[e] +=
          blend(items_[firstItem_[s] + e].skeleton.high, static_cast<std::uint64_t>(position.states[s].side));
    }
  }
  for (std::size_t s = 0; s < position.states.size(); ++s) {
    for (std::size_t i = 0; i < entryCount + position.states[s].threads.size(); ++i) {
      const Item& item = items_[firstItem_[s] + i];
      std::uint64_t colour = i < entryCount ? entryColours_[i] : item.skeleton.high;
      for (std::uint32_t k = 0; k < item.count; ++k)
        atoms_[occurrences_[item.first + k]].colour += colour = blend(colour, k);
    }
  }
}

std::uint64_t Canonicaliser::colourOf(const Item& item) const {
  std::uint64_t colour = item.skeleton.high;
  for (std::uint32_t k = 0; k < item.count; ++k) {
    const Atom& atom = atoms_[occurrences_[item.first + k]];
    colour = blend(colour, atom.number != 0 ? atom.number : atom.colour);
  }
  return colour;
}

void Canonicaliser::numberAtoms(const Item& item, std::size_t state) {
  for (std::uint32_t k = 0; k < item.count; ++k) {
    Atom& atom = atoms_[occurrences_[item.first + k]];
    if (atom.number != 0) continue;
    if (atom.kind == TermKind::Name) atom.number = ++namesNumbered_[state];
    if (atom.kind == TermKind::Apply)
      atom.number = reorder_ ? ++sharedNumbered_ : 0xc0000000U + env_.terms.index(atom.term);
  }
}

void Canonicaliser::orderEntries(const Position& position, CanonicalForm& form) {
  const std::size_t count = form.handles.size();
  const std::size_t states = position.states.size();
  entryOrder_.assign(count, {});
  entryColours_.assign(count, 0);
  for (std::uint32_t e = 0; e < count; ++e) {
    entryOrder_[e].index = e;
    for (const std::uint32_t place : holePlaces_)
      entryOrder_[e].major += env_.terms.level(atoms_[place].term) <= form.handles[e] ? 1 : 0;
    entryColours_[e] = blend(entryOrder_[e].major, 1);
  }
  const auto sortRange = [&](std::size_t begin, std::size_t end) {
    for (std::size_t e = begin; e < end; ++e) {
      entryOrder_[e].minor = 0;
      for (std::size_t s = 0; s < states; ++s) {
        entryOrder_[e].minor += blend(colourOf(items_[firstItem_[s] + entryOrder_[e].index]),
                                      static_cast<std::uint64_t>(position.states[s].side));
      }
    }
    std::sort(entryOrder_.begin() + static_cast<std::ptrdiff_t>(begin),
              entryOrder_.begin() + static_cast<std::ptrdiff_t>(end));
  };
  if (reorder_) {
    colourAtoms(position, count);
    sortRange(0, count);
  }
  // Numbering the names of earlier entries breaks ties among later ones.
  for (std::size_t begin = 0, end = 0; begin < count; begin = end) {
    while (end < count && entryOrder_[end].major == entryOrder_[begin].major &&
           entryOrder_[end].minor == entryOrder_[begin].minor)
      ++end;
    if (reorder_ && end - begin > 1) sortRange(begin, end);
    for (std::size_t e = begin; e < end; ++e) {
      for (std::size_t s = 0; s < states; ++s) numberAtoms(items_[firstItem_[s] + entryOrder_[e].index], s);
    }
  }
  const std::vector<std::uint32_t> kept = form.handles;
  for (std::size_t e = 0; e < count; ++e) form.handles[e] = kept[entryOrder_[e].index];
}

// The skeleton fixes the number of atoms, so two can share a word.
void Canonicaliser::describe(const Item& item) {
  words_.push_back(item.skeleton.low);
  words_.push_back(item.skeleton.high);
  const std::uint32_t* places = occurrences_.data() + item.first;
  for (std::uint32_t k = 0; k < item.count; k += 2) {
    const std::uint64_t second = k + 1 < item.count ? atoms_[places[k + 1]].number : 0;
    words_.push_back(second << 32U | atoms_[places[k]].number);
  }
}

std::vector<Digest> Canonicaliser::describeStates(const Position& position, std::size_t entryCount) {
  std::vector<Digest> digests(position.states.size());
  for (std::size_t s = 0; s < digests.size(); ++s) {
    const State& state = position.states[s];
    words_.assign({state.phase, state.threads.size()});
    const Item* items = items_.data() + firstItem_[s];
    for (const Ranked& entry : entryOrder_) describe(items[entry.index]);
    threadOrder_.clear();
    for (std::uint32_t t = 0; t < state.threads.size(); ++t) {
      threadOrder_.push_back({reorder_ ? colourOf(items[entryCount + t]) : 0, 0, t});
    }
    std::ranges::sort(threadOrder_);
    for (const Ranked& thread : threadOrder_) {
      numberAtoms(items[entryCount + thread.index], s);
      describe(items[entryCount + thread.index]);
    }
    digests[s] = digestOf(words_);
    env_.budget.poll(10 + words_.size());
  }
  return digests;
}

CanonicalForm Canonicaliser::canonicalise(Position& position) {
  CanonicalForm form;
  for (FrameId frame = relevant(position.states[0].frame); frame != FrameId::Empty;
       frame = relevant(frames_.parent(frame))) {
    form.handles.push_back(frames_.length(frame) - 1);
  }
  std::ranges::reverse(form.handles);
  layOut(position, form.handles);
  orderEntries(position, form);

  const auto levelOf = [&](std::uint32_t place) {
    return std::ranges::count_if(
        form.handles, [&](std::uint32_t index) { return index < env_.terms.level(atoms_[place].term); });
  };
  threadOrder_.clear();
  for (const std::uint32_t place : holePlaces_) {
    threadOrder_.push_back({static_cast<std::uint64_t>(levelOf(place)), atoms_[place].colour, place});
  }
  std::ranges::sort(threadOrder_);
  for (const Ranked& hole : threadOrder_) {
    atoms_[hole.index].number = ++sharedNumbered_;
    form.holes.push_back(atoms_[hole.index].term);
    form.digest.add(hole.major);
  }
  form.digest.add(form.holes.size()).add(form.handles.size());

  const std::vector<Digest> digests = describeStates(position, form.handles.size());
  std::vector<std::tuple<Side, Digest, std::size_t>> order;
  order.reserve(digests.size());
  for (std::size_t s = 0; s < digests.size(); ++s) order.emplace_back(position.states[s].side, digests[s], s);
  std::ranges::sort(order);
  std::array<Digest, 2> sides;
  std::vector<bool> repeated(digests.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const auto& [side, digest, s] = order[i];
    repeated[s] = i > 0 && std::get<0>(order[i - 1]) == side && std::get<1>(order[i - 1]) == digest;
    if (!repeated[s]) sides[static_cast<std::size_t>(side)].add(digest);
  }
  form.sidesAlike = reorder_ && sides[0] == sides[1];
  form.digest.add(sides[0]).add(sides[1]);
  std::erase_if(position.states, [&](const State& state) {
    return repeated[static_cast<std::size_t>(&state - position.states.data())];
  });
  return form;
}

}  // namespace pibisim
