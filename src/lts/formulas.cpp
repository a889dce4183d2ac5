#include "lts/formulas.hpp"

#include "calculus/walk.hpp"

namespace pibisim {

FormulaId FormulaBuilder::add(Formula formula) {
  std::vector<std::uint32_t> key{static_cast<std::uint32_t>(formula.kind),
                                 static_cast<std::uint32_t>(formula.label.action), formula.label.phase};
  for (const Term term : {formula.label.channel, formula.label.message, formula.left, formula.right}) {
    key.push_back(static_cast<std::uint32_t>(term));
  }
  for (const FormulaId part : formula.parts) key.push_back(static_cast<std::uint32_t>(part));
  const auto [place, fresh] = known_.emplace(std::move(key), static_cast<FormulaId>(formulas_.size()));
  if (fresh) formulas_.push_back(std::move(formula));
  return place->second;
}

FormulaId FormulaBuilder::can(const Label& label, std::vector<FormulaId> conjuncts) {
  const FormulaId body =
      conjuncts.size() == 1 ? conjuncts[0] : add({.kind = FormulaKind::And, .parts = std::move(conjuncts)});
  // Weak steps absorb silent ones on either side.
  if ((*this)[body].kind == FormulaKind::Can) {
    if (label.action == Action::Silent) return body;
    if ((*this)[body].label.action == Action::Silent)
      return add({.kind = FormulaKind::Can, .label = label, .parts = (*this)[body].parts});
  }
  return add({.kind = FormulaKind::Can, .label = label, .parts = {body}});
}

FormulaId FormulaBuilder::on(Side side, Separation separation) {
  if (separation.holdsOn == side) return separation.formula;
  if ((*this)[separation.formula].kind == FormulaKind::Not) return (*this)[separation.formula].parts[0];
  return add({.kind = FormulaKind::Not, .parts = {separation.formula}});
}

Separation FormulaBuilder::byFrames(const State& first, const State& second) {
  const std::optional<Distinction> distinction = unfolder_.frames.distinguish(first.frame, second.frame);
  if (!distinction) throw Undecided("internal error: no test tells two frames apart");
  const auto [left, right] = distinction->test;
  return {add({.kind = right == Term::None ? FormulaKind::Succeeds : FormulaKind::Equal,
               .left = left,
               .right = right}),
          distinction->holdsOnFirst ? first.side : second.side};
}

FormulaId FormulaBuilder::test(FrameId holds, FrameId fails) {
  return on(Side::Left, byFrames({{}, holds, 0, Side::Left}, {{}, fails, 0, Side::Right}));
}

bool FormulaBuilder::survives(const State& answer, const std::vector<FormulaId>& conjuncts) {
  constexpr std::uint64_t patience = 5000;
  return std::ranges::all_of(conjuncts, [&](FormulaId conjunct) {
    const StepLimit limit(unfolder_, patience);
    try {
      return holds(conjunct, answer);
    } catch (const OutOfSteps&) {
      return true;
    }
  });
}

Separation FormulaBuilder::trace(Side side, const std::vector<Label>& labels, FrameId frame,
                                 const std::vector<FrameId>& rivals) {
  Frames& frames = unfolder_.frames;
  std::vector<FormulaId> tests;
  // A test is used against a rival only if it was made for a frame that is no longer than the rival's.
  std::vector<FrameId> byLength = rivals;
  std::ranges::stable_sort(byLength, {}, [&](FrameId rival) { return frames.length(rival); });
  for (const FrameId rival : byLength) {
    if (survives({{}, rival}, tests)) {
      tests.push_back(test(frames.prefix(frame, frames.length(rival)), rival));
    }
  }
  FormulaId formula = can(labels.back(), std::move(tests));
  for (std::size_t i = labels.size() - 1; i-- > 0;) formula = can(labels[i], {formula});
  return {formula, side};
}

bool FormulaBuilder::holds(FormulaId formula, const State& state) {
  const Formula& self = (*this)[formula];
  switch (self.kind) {
    case FormulaKind::Not:
      return !holds(self.parts[0], state);
    case FormulaKind::And:
      return std::ranges::all_of(self.parts, [&](FormulaId part) { return holds(part, state); });
    case FormulaKind::Can:
      break;
    default:
      return unfolder_.frames.passes(state.frame, {self.left, self.right});
  }
  const Digest key = identityOf(state).add(static_cast<std::uint64_t>(formula));
  if (const auto known = truths_.find(key); known != truths_.end()) return known->second;
  std::vector<State> states = unfolder_.closeUnderSilentSteps({state}).states;
  if (self.label.action != Action::Silent)
    states = unfolder_.advance({std::move(states), 0}, self.label).states;
  return truths_[key] =
             std::ranges::any_of(states, [&](const State& next) { return holds(self.parts[0], next); });
}

std::vector<Label> FormulaBuilder::spine(FormulaId formula) const {
  std::vector<Label> labels;
  for (; !(*this)[formula].parts.empty(); formula = (*this)[formula].parts.back()) {
    if ((*this)[formula].label.action != Action::Silent) labels.push_back((*this)[formula].label);
  }
  return labels;
}

Witness FormulaBuilder::finish(Separation separation) {
  const Environment& env = unfolder_.env;
  Witness witness{env.model.terms, {}, {}, separation.holdsOn};
  FlatMap<Term, Term> copies;
  std::uint32_t holes = 0;
  const auto copy = [&](Term& term) {
    if (term == Term::None) return;
    for (const Term part : subtermsOf(env.terms, {&term, 1})) {
      if (copies.find(part) != nullptr) continue;
      Terms arguments;
      for (const Term argument : env.terms.arguments(part)) arguments.push_back(*copies.find(argument));
      copies.insert(part, env.terms.isApply(part) ? witness.terms.apply(env.terms.symbol(part), arguments)
                          : env.terms.kind(part) == TermKind::Handle
                              ? witness.terms.handle(env.terms.index(part))
                              : witness.terms.hole(holes++, 0, env.terms.sort(part, env.signature)));
    }
    term = *copies.find(term);
  };
  std::map<FormulaId, FormulaId> added;
  const std::function<FormulaId(FormulaId)> keep = [&](FormulaId id) {
    if (const auto known = added.find(id); known != added.end()) return known->second;
    Formula formula = (*this)[id];
    for (Term* term : {&formula.label.channel, &formula.label.message, &formula.left, &formula.right})
      copy(*term);
    for (FormulaId& part : formula.parts) part = keep(part);
    return added[id] = witness.add(std::move(formula));
  };
  witness.root = keep(separation.formula);
  return witness;
}

}  // namespace pibisim
