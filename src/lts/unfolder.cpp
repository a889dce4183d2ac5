#include "lts/unfolder.hpp"

#include <unordered_map>

namespace pibisim {

// Gathers distinct states.
class Unfolder::Collector {
 public:
  explicit Collector(Unfolder& unfolder) : unfolder_(unfolder) {}

  std::uint32_t add(State state) {
    const auto [place, fresh] = places_.emplace(identityOf(state), result.states.size());
    if (fresh) result.states.push_back(std::move(state));
    return place->second;
  }

  std::optional<std::uint32_t> take(const State& state, Step step, Term message) {
    unfolder_.countStep();
    std::optional<State> next = unfolder_.transitions.take(state, step, message, result.conditions);
    return next ? std::optional(add(std::move(*next))) : std::nullopt;
  }

  Successors close() {
    for (std::uint32_t i = 0; i < result.states.size(); ++i) {
      unfolder_.transitions.addConditionsOf(result.states[i], result.conditions);
      for (const Step step : unfolder_.transitions.silentSteps(result.states[i])) {
        if (const auto target = take(result.states[i], step, Term::None))
          result.silent.push_back({i, *target});
      }
    }
    return std::move(result);
  }

  Successors result;

 private:
  Unfolder& unfolder_;
  std::unordered_map<Digest, std::uint32_t, DigestHash> places_;
};

Unfolder::Unfolder(const Model& model, const Program& program, const UnfoldingOptions& options,
                   const Budget& budget)
    : env(model, budget),
      frames(env),
      caseFinder(env, frames),
      skeletons(env, program),
      transitions(env, program, frames, skeletons, options.symmetry),
      canonicaliser(env, frames, skeletons, options.reorder, options.forget),
      counts(options.counts != nullptr ? *options.counts : ownCounts_) {
  env.assertions = options.assertions;
  if (options.solver != nullptr)
    env.oracle = makeOracle(env.rewriter, *options.solver, *options.solverStats, budget);
}

Position Unfolder::initialPair() {
  return {{transitions.initialState(Side::Left), transitions.initialState(Side::Right)}, 0};
}

Successors Unfolder::closeUnderSilentSteps(std::vector<State> states) {
  Collector collector(*this);
  for (State& state : states) collector.add(std::move(state));
  return collector.close();
}

Successors Unfolder::advance(const Position& position, const Label& label) {
  Collector collector(*this);
  for (std::uint32_t i = 0; i < position.states.size(); ++i) {
    Term message = Term::None;
    for (const Step step : transitions.stepsFor(position.states[i], label, message)) {
      if (const auto target = collector.take(position.states[i], step, message)) {
        collector.result.labelled.push_back({i, *target});
      }
    }
  }
  return collector.close();
}

std::vector<std::vector<std::uint32_t>> Unfolder::staticClasses(const std::vector<State>& states) {
  std::vector<std::vector<std::uint32_t>> classes;
  for (std::uint32_t i = 0; i < states.size(); ++i) {
    env.budget.poll(5 + classes.size());
    const auto home = std::ranges::find_if(classes, [&](const auto& members) {
      return frames.equivalent(states[members[0]].frame, states[i].frame);
    });
    (home == classes.end() ? classes.emplace_back() : *home).push_back(i);
  }
  return classes;
}

std::vector<Position> Unfolder::splitIntoClasses(std::vector<State> states, std::uint32_t nextHole) {
  std::vector<Position> classes;
  for (const auto& members : staticClasses(states)) {
    Position& position = classes.emplace_back(Position{{}, nextHole});
    position.states.reserve(members.size());
    for (const std::uint32_t member : members) position.states.push_back(std::move(states[member]));
  }
  return classes;
}

std::optional<State> Unfolder::take(const State& state, Step step, const Label& label,
                                    Conditions& conditions) {
  countStep();
  if (label.action != Action::Input) return transitions.take(state, step, Term::None, conditions);
  const Term message = frames.evaluate(frames.entries(state.frame), label.message);
  return message == Term::None ? std::nullopt : transitions.take(state, step, message, conditions);
}

Terms Unfolder::holesOf(const Position& position) {
  Terms holes;
  if (position.nextHole == 0) return holes;
  const auto addHolesOf = [&](Term term) {
    env.budget.poll(1);
    if (!env.terms.contains(term, TermKind::Hole)) return;
    for (const Term atom : skeletons.atoms(skeletons.of(term))) {
      if (env.terms.kind(atom) == TermKind::Hole && std::ranges::count(holes, atom) == 0)
        holes.push_back(atom);
    }
  };
  for (const State& state : position.states) {
    std::ranges::for_each(frames.entries(state.frame), addHolesOf);
    std::ranges::for_each(state.threads, addHolesOf, &Thread::closure);
  }
  return holes;
}

Term Unfolder::nextInput(const Position& position, Sort sort) {
  return env.terms.hole(position.nextHole, canonicaliser.currentLevel(position.states[0].frame), sort);
}

std::vector<Label> Unfolder::labelsOf(const Position& position) {
  std::vector<Label> labels;
  const FrameId reference = position.states[0].frame;
  for (const State& state : position.states) {
    for (const Step step : transitions.visibleSteps(state)) {
      Label label = transitions.labelOf(state, step);
      // Recipes that are equal in one frame are equal in all, so one frame's recipe stands for them.
      if (state.frame != reference && env.terms.contains(label.channel, TermKind::Handle)) {
        const Term shared =
            frames.recipe(reference, frames.evaluate(frames.entries(reference), label.channel));
        if (shared != Term::None) label.channel = shared;
      }
      if (step.action == Action::Input)
        label.message = nextInput(position, transitions.inputSort(state, step));
      env.budget.poll(10 + labels.size() / 2);
      if (std::ranges::find(labels, label) == labels.end()) labels.push_back(label);
    }
  }
  return labels;
}

SpecialCases Unfolder::casesBeyond(const Position& position, const Conditions& conditions) {
  SpecialCases found;
  caseFinder.findCases(conditions, found);
  const auto isAligned = [&](const State& state) {
    return frames.aligned(position.states[0].frame, state.frame);
  };
  Conditions own;
  if (env.hasEquations && !std::ranges::all_of(position.states, isAligned)) {
    // An instance may rewrite one frame or the other, whichever pattern it is given to. So no earlier move
    // has dealt with that, in any prefix from which a hole is built.
    for (const State& state : position.states) {
      for (FrameId frame = state.frame; frame != FrameId::Empty; frame = frames.parent(frame))
        own.push_back({Condition::Kind::Rewrites, frame});
    }
    caseFinder.findCases(own, found);
  } else if (!found.empty()) {
    for (const State& state : position.states) transitions.addConditionsOf(state, own);
    SpecialCases covered;
    caseFinder.findCases(own, covered);
    std::erase_if(found, [&](SpecialCase special) { return std::ranges::count(covered, special) != 0; });
  }
  return found;
}

bool Unfolder::isFull(std::size_t bytes) const {
  const std::size_t used = env.terms.size() * 80 + frames.approximateBytes() + caseFinder.approximateBytes() +
                           skeletons.approximateBytes();
  return used > bytes && stepsTaken > 4096;
}

}  // namespace pibisim
