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

  Term operator()(Term term) {
    TermStore& terms = env_.terms;
    if (!terms.contains(term, TermKind::Hole)) return term;
    if (!terms.isApply(term)) {
      const auto place = std::ranges::find(holes_, term);
      return place == holes_.end() ? term : valueOf(static_cast<std::size_t>(place - holes_.begin()));
    }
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

std::optional<Pattern> Patterns::specialise(const Pattern& pattern, SpecialCase special) {
  TermStore& terms = env_.terms;
  const std::vector<Binding> bindings = bindingsOf(env_, special);
  const auto image = [&](Term hole) {
    const auto binding = std::ranges::find(bindings, hole, &Binding::hole);
    return binding == bindings.end() ? hole : binding->recipe;
  };
  Pattern narrower{{}, 0, pattern.depth + 1};
  for (const Term recipe : pattern.recipes)
    narrower.recipes.push_back(replaceLeaves(terms, recipe, TermKind::Hole, std::ref(image)));
  normalise(narrower);
  if (made_.size() == 0) made_.insert(env_.list(holes_), true);
  if (!made_.insert(env_.list(narrower.recipes), true)) return std::nullopt;
  return narrower;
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
  for (const Term entry : frames_.entries(state.frame)) {
    const Term value = instantiator(entry);
    if (value == Term::None) return std::nullopt;
    instantiator.frame = frames_.extend(instantiator.frame, value);
  }
  for (std::size_t i = 0; i < holes_.size(); ++i) {
    if (instantiator.valueOf(i) == Term::None) return std::nullopt;
  }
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

std::optional<Position> Patterns::instantiate(const Pattern& pattern) {
  Position instance{{}, pattern.nextHole};
  if (pattern.depth == 0) {
    instance.states = position_.states;
    return instance;
  }
  if (valuesSeen_.empty()) valuesSeen_.insert(valueDigest(holes_));
  Terms values;
  if (!restricts(pattern)) {
    values = pattern.recipes;
    values.back() = frames_.evaluate(frames_.entries(position_.states[0].frame), values.back());
    if (values.back() == Term::None || !valuesSeen_.insert(valueDigest(values)).second) return std::nullopt;
    instance.states = position_.states;
    return instance;
  }
  for (const State& state : position_.states) {
    env_.budget.poll();
    std::optional<State> next = instantiate(pattern, state, values);
    if (!next) return std::nullopt;
    if (instance.states.empty() ? !valuesSeen_.insert(valueDigest(values)).second
                                : !frames_.equivalent(instance.states[0].frame, next->frame)) {
      return std::nullopt;
    }
    instance.states.push_back(std::move(*next));
  }
  return instance;
}

}  // namespace pibisim
