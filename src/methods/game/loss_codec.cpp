// Each loss is its number of distinct subterms, those subterms with arguments first, its number of bindings,
// and for each binding the places of the hole and of the recipe among the subterms.
#include "methods/game/loss_codec.hpp"

#include "calculus/walk.hpp"

namespace pibisim {
namespace {

enum Tag : std::uint32_t { Application, Handle, OwnHole, FreshHole, SpareHole };

template <class Range, class Value>
std::uint32_t placeIn(const Range& range, Value value) {
  return static_cast<std::uint32_t>(std::ranges::find(range, value) - range.begin());
}

bool encodeLeaf(const Environment& env, const CanonicalForm& form, Term leaf,
                std::vector<std::uint32_t>& words) {
  const TermStore& terms = env.terms;
  const auto sort = static_cast<std::uint32_t>(terms.sort(leaf, env.signature));
  if (terms.kind(leaf) == TermKind::Handle) {
    words.insert(words.end(), {Handle, placeIn(form.handles, terms.index(leaf))});
    return words.back() < form.handles.size();
  }
  if (terms.index(leaf) >= firstSpareHole) {
    words.insert(words.end(), {SpareHole, terms.index(leaf), sort});
    return true;
  }
  if (terms.index(leaf) < firstFreshHole) {
    words.insert(words.end(), {OwnHole, placeIn(form.holes, leaf)});
  } else {
    // A fresh hole has the level of one of the position's.
    const auto peer =
        std::ranges::find(form.holes, terms.level(leaf), [&](Term hole) { return terms.level(hole); });
    words.insert(words.end(),
                 {FreshHole, terms.index(leaf), sort, static_cast<std::uint32_t>(peer - form.holes.begin())});
  }
  return words.back() < form.holes.size();
}

}  // namespace

std::optional<std::vector<std::uint32_t>> encodeLosses(Environment& env, const CanonicalForm& form,
                                                       const SpecialCases& losses) {
  const TermStore& terms = env.terms;
  std::vector<std::uint32_t> words;
  for (const SpecialCase loss : losses) {
    const TermSpan items = terms.arguments(static_cast<Term>(loss));
    const Terms parts = subtermsOf(terms, items);
    words.push_back(static_cast<std::uint32_t>(parts.size()));
    for (const Term part : parts) {
      if (terms.isApply(part)) {
        words.insert(words.end(), {Application, static_cast<std::uint32_t>(terms.symbol(part))});
        for (const Term argument : terms.arguments(part)) words.push_back(placeIn(parts, argument));
      } else if (!encodeLeaf(env, form, part, words)) {
        return std::nullopt;
      }
    }
    words.push_back(static_cast<std::uint32_t>(items.size() / 2));
    for (const Term item : items) words.push_back(placeIn(parts, item));
  }
  return words;
}

SpecialCases decodeLosses(Environment& env, const CanonicalForm& form, std::span<const std::uint32_t> words) {
  TermStore& terms = env.terms;
  std::size_t at = 0;
  const auto next = [&](std::size_t bound = 0xffffffffU) {
    if (at >= words.size() || words[at] >= bound) throw Undecided("a recorded subproblem is damaged");
    return words[at++];
  };
  SpecialCases losses;
  while (at < words.size()) {
    Terms parts;
    for (std::uint32_t count = next(); count > 0; --count) {
      const std::uint32_t tag = next(SpareHole + 1);
      if (tag == Application) {
        const auto symbol = static_cast<Symbol>(next(env.signature.symbols.size()));
        Terms arguments(env.signature[symbol].arity);
        for (Term& argument : arguments) argument = parts[next(parts.size())];
        parts.push_back(terms.apply(symbol, arguments));
      } else if (tag == Handle) {
        parts.push_back(terms.handle(form.handles[next(form.handles.size())]));
      } else if (tag == OwnHole) {
        parts.push_back(form.holes[next(form.holes.size())]);
      } else {
        const std::uint32_t index = next();
        const auto sort = static_cast<Sort>(next(env.signature.sorts.size()));
        parts.push_back(
            terms.hole(index, tag == FreshHole ? terms.level(form.holes[next(form.holes.size())]) : 0, sort));
      }
    }
    std::vector<Binding> bindings(next(words.size()));
    for (Binding& binding : bindings) {
      binding.hole = parts[next(parts.size())];
      binding.recipe = parts[next(parts.size())];
    }
    losses.push_back(makeSpecialCase(env, std::move(bindings), firstFreshHole));
  }
  return losses;
}

}  // namespace pibisim
