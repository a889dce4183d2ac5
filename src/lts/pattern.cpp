#include "lts/pattern.hpp"

#include "calculus/few_terms.hpp"
#include "calculus/walk.hpp"

namespace pibisim {
namespace {

// Replaces holes by the values of their recipes, in normal forms and in closures.
class Instantiator {
 public:
  Instantiator(Environment& env, Frames& frames, TermSpan holes, TermSpan recipes, Terms& values)
      : env_(env), frames_(frames), holes_(holes), recipes_(recipes), values_(values) {
    values_.assign(holes.size(), Term::None);
  }

  // A hole occurs only in entries from its level on, so its recipe needs no entry that is still to come.
  Term valueOf(std::size_t hole) {
    if (values_[hole] == Term::None) values_[hole] = frames_.evaluate(frames_.entries(frame), recipes_[hole]);
    return values_[hole];
  }

  // Builds the instance of a frame, and finds all values. False if a recipe fails.
  bool instantiateFrame(FrameId generic) {
    for (const Term entry : frames_.entries(generic)) {
      const Term value = (*this)(entry);
      if (value == Term::None) return false;
      frame = frames_.extend(frame, value);
    }
    for (std::size_t i = 0; i < holes_.size(); ++i) {
      if (valueOf(i) == Term::None) return false;
    }
    return true;
  }

  Term operator()(Term term) {
    TermStore& terms = env_.terms;
    if (!terms.contains(term, TermKind::Hole)) return term;
    if (!terms.isApply(term)) {
      const auto place = std::ranges::find(holes_, term);
      return place == holes_.end() ? term : valueOf(static_cast<std::size_t>(place - holes_.begin()));
    }
    env_.budget.poll(5);
    const bool remember = terms.depth(term) >= shallow;
    if (const Term* known = remember ? deep_.find(term) : nullptr) return *known;
    FewTerms arguments;
    for (const Term argument : terms.arguments(term)) {
      arguments.push_back((*this)(argument));
      if (arguments.back() == Term::None) return Term::None;
    }
    const Symbol symbol = terms.symbol(term);
    Term result = term;
    if (!std::ranges::equal(view(arguments), terms.arguments(term))) {
      result = static_cast<std::size_t>(symbol) < env_.signature.symbols.size()
                   ? env_.rewriter.apply(symbol, view(arguments))
                   : terms.apply(symbol, view(arguments));
    }
    if (remember) deep_.insert(term, result);
    return result;
  }

  FrameId frame = FrameId::Empty;

 private:
  Environment& env_;
  Frames& frames_;
  TermSpan holes_;
  TermSpan recipes_;
  Terms& values_;
  FlatMap<Term, Term> deep_;
};

}  // namespace

Patterns::Patterns(Environment& environment, Frames& frames, Skeletons& skeletons, const Position& position,
                   TermSpan holes, Term message)
    : env_(environment),
      frames_(frames),
      skeletons_(skeletons),
      position_(position),
      holes_(holes.begin(), holes.end()),
      ownHoles_(holes.size()),
      firstFresh_(position.nextHole) {
  if (message == Term::None) return;
  holes_.push_back(message);
  ++firstFresh_;
}

std::optional<Pattern> Patterns::specialise(const Pattern& pattern, SpecialCase special, bool isLoss) {
  TermStore& terms = env_.terms;
  const std::vector<Binding> bindings = bindingsOf(env_, special);
  const auto image = [&](Term hole) {
    const auto binding = std::ranges::find(bindings, hole, &Binding::hole);
    return binding == bindings.end() ? hole : binding->recipe;
  };
  env_.budget.poll(100 + 20 * holes_.size());
  Pattern narrower{{}, 0, pattern.depth + 1};
  for (const Term recipe : pattern.recipes)
    narrower.recipes.push_back(replaceLeaves(terms, recipe, TermKind::Hole, std::ref(image)));
  normalise(narrower);
  if (env_.hasEquations) simplify(narrower);
  env_.expect("a recipe uses only what the attacker had at its input", [&] {
    for (std::size_t i = 0; i < holes_.size(); ++i) {
      const auto isLate = [&](Term handle) { return terms.index(handle) >= terms.level(holes_[i]); };
      if (std::ranges::any_of(leavesOf(terms, narrower.recipes[i], TermKind::Handle), isLate)) return false;
    }
    return true;
  });
  if (made_.size() == 0) made_.insert(env_.list(holes_), 0);
  const Term recipes = env_.list(narrower.recipes);
  narrower.number = static_cast<std::uint32_t>(made_.size());
  const bool fresh = made_.insert(recipes, narrower.number);
  (isLoss ? losses_ : handovers_).emplace_back(pattern.number, *made_.find(recipes));
  return fresh ? std::optional(std::move(narrower)) : std::nullopt;
}

bool Patterns::losesTrackOfLoss() const {
  if (!env_.hasEquations || losses_.empty()) return false;
  std::vector<Arc> all = losses_;
  all.insert(all.end(), handovers_.begin(), handovers_.end());
  return anyOnCycle(all, losses_.size());
}

// Makes the pattern ask no more of the position's own holes than its values do.
void Patterns::simplify(Pattern& pattern) {
  const TermStore& terms = env_.terms;
  if (!restricts(pattern)) return;
  const auto valuesIn = [&](const State& state) {
    Terms values;
    if (!Instantiator(env_, frames_, holes_, pattern.recipes, values).instantiateFrame(state.frame))
      values.clear();
    return values;
  };
  const Terms values = valuesIn(position_.states[0]);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto agrees = [&](const State& state) {
      const Terms others = valuesIn(state);
      return !others.empty() && others[i] == values[i];
    };
    if (terms.kind(values[i]) == TermKind::Hole && pattern.recipes[i] != values[i] &&
        std::ranges::all_of(position_.states, agrees)) {
      pattern.recipes[i] = values[i];
    } else if (i >= ownHoles_ || !absorbSum(pattern, i, values)) {
      continue;
    }
    normalise(pattern);
    return simplify(pattern);
  }
}

// A sum u + rest is any message if the hole u is free to change. Putting u + rest for u throughout the
// pattern shows that, and keeps its instances, since doing so twice changes nothing.
bool Patterns::absorbSum(Pattern& pattern, std::size_t place, TermSpan values) {
  TermStore& terms = env_.terms;
  const XorOperator* plus = publicSum(env_.rewriter, values[place]);
  if (plus == nullptr) return false;
  const Terms factors = env_.rewriter.factors(*plus, values[place]);
  for (const Term hole : factors) {
    const auto hides = [&](Term factor) {
      return factor != hole && std::ranges::count(leavesOf(terms, factor, TermKind::Hole), hole) != 0;
    };
    if (terms.kind(hole) != TermKind::Hole || terms.index(hole) >= firstSpareHole ||
        terms.level(hole) != terms.level(holes_[place]) ||
        terms.sort(hole, env_.signature) != terms.sort(values[place], env_.signature) ||
        std::ranges::any_of(factors, hides) || std::ranges::count(values.first(ownHoles_), hole) != 0) {
      continue;
    }
    const Term sum = pattern.recipes[place];
    for (Term& recipe : pattern.recipes)
      recipe =
          replaceLeaves(terms, recipe, TermKind::Hole, [&](Term leaf) { return leaf == hole ? sum : leaf; });
    return true;
  }
  return false;
}

// Renames the holes of the recipes. One that is the whole recipe of a hole like it takes that hole's name,
// and the others are numbered as they occur. None has a higher level than a hole whose recipe it is in.
void Patterns::normalise(Pattern& pattern) const {
  TermStore& terms = env_.terms;
  struct Renaming {
    Term from;
    std::uint32_t level;
    Term to = Term::None;
  };
  std::vector<Renaming> renamings;
  for (std::size_t i = 0; i < holes_.size(); ++i) {
    const auto meet = [&](Term hole) {
      if (terms.index(hole) >= firstSpareHole) return;
      auto known = std::ranges::find(renamings, hole, &Renaming::from);
      if (known == renamings.end()) known = renamings.insert(known, {hole, terms.level(hole)});
      known->level = std::min(known->level, terms.level(holes_[i]));
    };
    if (terms.kind(pattern.recipes[i]) == TermKind::Hole) {
      meet(pattern.recipes[i]);
    } else if (terms.contains(pattern.recipes[i], TermKind::Hole)) {
      std::ranges::for_each(leavesOf(terms, pattern.recipes[i], TermKind::Hole), meet);
    }
  }
  for (std::size_t i = 0; i < holes_.size(); ++i) {
    const auto whole = std::ranges::find(renamings, pattern.recipes[i], &Renaming::from);
    if (whole != renamings.end() && whole->to == Term::None && whole->level == terms.level(holes_[i]) &&
        terms.sort(whole->from, env_.signature) == terms.sort(holes_[i], env_.signature)) {
      whole->to = holes_[i];
    }
  }
  pattern.nextHole = firstFresh_;
  for (Renaming& renaming : renamings) {
    if (renaming.to != Term::None) continue;
    renaming.to = terms.hole(pattern.nextHole++, renaming.level, terms.sort(renaming.from, env_.signature));
  }
  const auto rename = [&](Term hole) {
    const auto renaming = std::ranges::find(renamings, hole, &Renaming::from);
    return renaming == renamings.end() ? hole : renaming->to;
  };
  for (Term& recipe : pattern.recipes)
    recipe = replaceLeaves(terms, recipe, TermKind::Hole, std::ref(rename));
}

bool Patterns::restricts(const Pattern& pattern) const {
  return !std::equal(holes_.begin(), holes_.begin() + static_cast<std::ptrdiff_t>(ownHoles_),
                     pattern.recipes.begin());
}

SpecialCase Patterns::restriction(const Pattern& pattern) const {
  std::vector<Binding> bindings;
  for (std::size_t i = 0; i < ownHoles_; ++i) bindings.push_back({holes_[i], pattern.recipes[i]});
  return makeSpecialCase(env_, std::move(bindings), position_.nextHole);
}

Label Patterns::label(const Pattern& pattern, Label label) const {
  const auto image = [&](Term hole) {
    const auto place = std::ranges::find(holes_, hole);
    return place == holes_.end() ? hole : pattern.recipes[static_cast<std::size_t>(place - holes_.begin())];
  };
  for (Term* recipe : {&label.channel, &label.message})
    *recipe = replaceLeaves(env_.terms, *recipe, TermKind::Hole, std::ref(image));
  return label;
}

std::optional<State> Patterns::instantiate(const Pattern& pattern, const State& state, Terms& values) {
  Instantiator instantiator(env_, frames_, holes_, pattern.recipes, values);
  if (!instantiator.instantiateFrame(state.frame)) return std::nullopt;
  if (frames_.knowledge(instantiator.frame).facts.size() != frames_.knowledge(state.frame).facts.size() &&
      env_.model.theory.theoryClass == TheoryClass::Subterm) {
    return std::nullopt;
  }
  State instance = state;
  instance.frame = instantiator.frame;
  for (Thread& thread : instance.threads) {
    thread.closure = instantiator(thread.closure);
    if (thread.closure == Term::None) return std::nullopt;
  }
  return instance;
}

// Equal for lists of values that differ only in the names of their holes.
Digest Patterns::valueDigest(TermSpan values) {
  const Skeletons::Skeleton skeleton = skeletons_.of(env_.list(values));
  Digest digest = skeleton.digest;
  for (const Term atom : skeletons_.atoms(skeleton)) {
    digest.add(env_.terms.kind(atom) == TermKind::Hole ? env_.terms.level(atom) : env_.terms.index(atom));
  }
  return digest;
}

bool Patterns::isNew(const Pattern& pattern, TermSpan values) {
  if (valuesSeen_.empty()) valuesSeen_.emplace(valueDigest(holes_), 0);
  const auto [seen, fresh] = valuesSeen_.emplace(valueDigest(values), pattern.number);
  if (!fresh) handovers_.emplace_back(pattern.number, seen->second);
  return fresh;
}

std::optional<Position> Patterns::instantiate(const Pattern& pattern) {
  Position instance{{}, pattern.nextHole};
  if (pattern.depth == 0) {
    instance.states = position_.states;
    return instance;
  }
  Terms values;
  if (!restricts(pattern)) {
    values = pattern.recipes;
    values.back() = frames_.evaluate(frames_.entries(position_.states[0].frame), values.back());
    if (values.back() == Term::None || !isNew(pattern, values)) return std::nullopt;
    instance.states = position_.states;
    return instance;
  }
  for (const State& state : position_.states) {
    env_.budget.poll(30 + 2 * (state.threads.size() + frames_.length(state.frame)));
    std::optional<State> next = instantiate(pattern, state, values);
    if (!next) return std::nullopt;
    if (instance.states.empty() ? !isNew(pattern, values)
                                : !frames_.equivalent(instance.states[0].frame, next->frame)) {
      return std::nullopt;
    }
    instance.states.push_back(std::move(*next));
  }
  return instance;
}

}  // namespace pibisim
