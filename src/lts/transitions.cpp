#include "lts/transitions.hpp"

namespace pibisim {
namespace {

constexpr std::uint32_t noRow = 0xffffffffU;

bool isRow(const Thread& thread) { return thread.code == ProcessId::Nil; }

}  // namespace

bool Transitions::isOwnName(const State& state, std::size_t thread, Term atom) {
  const auto mentions = [&](Term term) {
    env_.budget.poll(1);
    return std::ranges::count(skeletons_.atoms(skeletons_.of(term)), atom) != 0;
  };
  if (env_.terms.kind(atom) != TermKind::Name || std::ranges::any_of(frames_.entries(state.frame), mentions))
    return false;
  for (std::size_t i = 0; i < state.threads.size(); ++i) {
    if (i != thread && mentions(state.threads[i].closure)) return false;
  }
  return true;
}

// The nearest earlier threads are tried first, as copies stand together.
bool Transitions::repeats(const State& state, std::size_t thread) {
  if (!symmetry_) return false;
  const Term closure = state.threads[thread].closure;
  env_.budget.poll(1 + thread / 4);
  for (std::size_t earlier = thread; earlier-- > 0;) {
    const Term other = state.threads[earlier].closure;
    if (other == closure) return true;
    if (env_.terms.symbol(other) != env_.terms.symbol(closure)) continue;
    env_.budget.poll(3);
    const Skeletons::Skeleton own = skeletons_.of(closure);
    const Skeletons::Skeleton twin = skeletons_.of(other);
    bool alike = own.digest == twin.digest;
    for (std::uint32_t i = 0; alike && i < own.atomCount; ++i) {
      const Term first = skeletons_.atoms(own)[i];
      const Term second = skeletons_.atoms(twin)[i];
      alike = first == second || (isOwnName(state, thread, first) && isOwnName(state, earlier, second));
    }
    if (alike) return true;
  }
  return false;
}

bool Transitions::isPublic(const State& state, const Thread& thread) {
  return frames_.recipe(state.frame, runner_.channelOf(thread)) != Term::None;
}

bool Transitions::accepts(const Thread& receiver, Term message) const {
  return fits(env_.terms.sort(message, env_.signature),
              env_.terms.sort(runner_.codeOf(receiver).binds[0], env_.signature));
}

Sort Transitions::inputSort(const State& state, Step step) const {
  return env_.terms.sort(runner_.codeOf(state.threads[step.thread]).binds[0], env_.signature);
}

void Transitions::addCommunications(const State& state, Action action, std::vector<Step>& steps) {
  for (std::uint32_t i = 0; i < state.threads.size(); ++i) {
    const Thread& sender = state.threads[i];
    if (kindOf(sender) != ProcessKind::Output) continue;
    if (program_.semantics() != Semantics::Classic &&
        isPublic(state, sender) != (action == Action::Eavesdrop))
      continue;
    if (repeats(state, i)) continue;
    env_.budget.poll(state.threads.size() / 2);
    for (std::uint32_t j = 0; j < state.threads.size(); ++j) {
      const Thread& receiver = state.threads[j];
      if (kindOf(receiver) == ProcessKind::Input &&
          runner_.channelOf(receiver) == runner_.channelOf(sender) &&
          accepts(receiver, runner_.messageOf(sender)) && !repeats(state, j)) {
        steps.push_back({action, i, j});
      }
    }
  }
}

bool Transitions::gets(const State& state, const Thread& thread, const Thread& row, Conditions& conditions) {
  if (!isRow(row)) return false;
  GenericEvaluator& evaluator = runner_.load(thread, state.frame, conditions);
  const Process& get = runner_.codeOf(thread);
  return evaluator.matches(get, runner_.rowOf(row)) &&
         (get.value == Term::None ||
          evaluator.equal(evaluator.evaluate(get.value), evaluator.evaluate(get.expected)));
}

std::vector<Step> Transitions::silentSteps(const State& state) {
  std::vector<Step> steps;
  for (std::uint32_t i = 0; i < state.threads.size(); ++i) {
    const Process& process = runner_.codeOf(state.threads[i]);
    if (process.kind == ProcessKind::Input || process.kind == ProcessKind::Output ||
        isRow(state.threads[i]) || repeats(state, i))
      continue;
    if (process.kind == ProcessKind::Insert) steps.push_back({Action::Silent, i, 0});
    if (process.kind == ProcessKind::Choice) {
      for (std::uint32_t branch = 0; branch < process.next.size(); ++branch)
        steps.push_back({Action::Silent, i, branch});
    }
    if (process.kind == ProcessKind::Get) {
      Conditions noted;  // addConditionsOf has these.
      const std::size_t before = steps.size();
      for (std::uint32_t row = 0; row < state.threads.size(); ++row) {
        if (gets(state, state.threads[i], state.threads[row], noted))
          steps.push_back({Action::Silent, i, row});
      }
      if (steps.size() == before) steps.push_back({Action::Silent, i, noRow});
    }
  }
  addCommunications(state, Action::Silent, steps);
  return steps;
}

std::vector<Step> Transitions::visibleSteps(const State& state) {
  std::vector<Step> steps;
  for (const ProcessKind kind : {ProcessKind::Output, ProcessKind::Input}) {
    for (std::uint32_t i = 0; i < state.threads.size(); ++i) {
      if (offers(state.threads[i], kind) && !repeats(state, i) && isPublic(state, state.threads[i])) {
        steps.push_back({kind == ProcessKind::Input ? Action::Input : Action::Output, i, 0});
      }
    }
  }
  if (program_.semantics() == Semantics::Eavesdrop) addCommunications(state, Action::Eavesdrop, steps);
  // Starting a phase that neither process mentions shows nothing that the next mentioned one does not.
  for (const std::uint32_t phase : program_.phases()) {
    if (phase > state.phase) steps.push_back({Action::Phase, 0, phase});
  }
  return steps;
}

std::vector<Step> Transitions::stepsFor(const State& state, const Label& label, Term& message) {
  if (label.action == Action::Phase) return {{Action::Phase, 0, label.phase}};
  std::vector<Step> steps;
  const Term channel = frames_.evaluate(frames_.entries(state.frame), label.channel);
  if (label.action == Action::Eavesdrop) {
    addCommunications(state, Action::Eavesdrop, steps);
    std::erase_if(steps, [&](Step step) { return runner_.channelOf(state.threads[step.thread]) != channel; });
    return steps;
  }
  const bool input = label.action == Action::Input;
  if (input) message = frames_.evaluate(frames_.entries(state.frame), label.message);
  if (input && message == Term::None) return steps;
  for (std::uint32_t i = 0; i < state.threads.size(); ++i) {
    const Thread& thread = state.threads[i];
    if (offers(thread, input ? ProcessKind::Input : ProcessKind::Output) &&
        runner_.channelOf(thread) == channel && !repeats(state, i)) {
      steps.push_back({label.action, i, 0});
    }
  }
  return steps;
}

Label Transitions::labelOf(const State& state, Step step) {
  if (step.action == Action::Silent) return {};
  if (step.action == Action::Phase) return {.action = Action::Phase, .phase = step.other};
  return {step.action, frames_.recipe(state.frame, runner_.channelOf(state.threads[step.thread]))};
}

void Transitions::receive(const Thread& thread, Term message, State& next, Conditions& conditions) {
  runner_.load(thread, next.frame, conditions)[runner_.codeOf(thread).binds[0]] = message;
  runner_.resume(thread, 0, next);
}

bool Transitions::takeSilent(const State& state, Step step, State& next, Conditions& conditions) {
  const Thread& thread = state.threads[step.thread];
  std::size_t branch = 0;
  if (kindOf(thread) == ProcessKind::Choice) {
    branch = step.other;
  } else if (kindOf(thread) == ProcessKind::Insert) {
    runner_.addRow(runner_.rowOf(thread), next);
  } else if (step.other == noRow) {
    branch = 1;
    if (std::ranges::any_of(state.threads,
                            [&](const Thread& row) { return gets(state, thread, row, conditions); })) {
      return false;
    }
  } else if (!gets(state, thread, state.threads[step.other], conditions)) {
    return false;
  }
  runner_.load(thread, state.frame, conditions);
  runner_.resume(thread, branch, next);
  return true;
}

std::optional<State> Transitions::take(const State& state, Step step, Term message, Conditions& conditions) {
  State next{.threads = {}, .frame = state.frame, .phase = state.phase, .side = state.side};
  next.threads.reserve(state.threads.size() + 1);
  env_.budget.poll(40 + 2 * state.threads.size());
  if (step.action == Action::Phase) {
    next.phase = step.other;
    for (const Thread& thread : state.threads) {
      const Process& process = runner_.codeOf(thread);
      if (isRow(thread) || (process.kind == ProcessKind::Phase && process.number > next.phase)) {
        next.threads.push_back(thread);
      } else if (process.kind == ProcessKind::Phase && process.number == next.phase) {
        runner_.load(thread, state.frame, conditions);
        runner_.resume(thread, 0, next);
      }
    }
    return next;
  }
  const Thread& thread = state.threads[step.thread];
  const bool sends = kindOf(thread) == ProcessKind::Output;
  const bool communicates = sends && step.action != Action::Output;
  if (communicates && step.action == Action::Silent && program_.semantics() != Semantics::Classic &&
      isPublic(state, thread)) {
    return std::nullopt;
  }
  for (std::size_t i = 0; i < state.threads.size(); ++i) {
    if (i != step.thread && !(communicates && i == step.other)) next.threads.push_back(state.threads[i]);
  }
  if (sends) {
    if (step.action != Action::Silent) next.frame = frames_.extend(state.frame, runner_.messageOf(thread));
    runner_.load(thread, next.frame, conditions);
    runner_.resume(thread, 0, next);
    if (communicates) receive(state.threads[step.other], runner_.messageOf(thread), next, conditions);
  } else if (step.action == Action::Input) {
    if (!runner_.load(thread, state.frame, conditions).fitsSort(message, inputSort(state, step)))
      return std::nullopt;
    receive(thread, message, next, conditions);
  } else if (!takeSilent(state, step, next, conditions)) {
    return std::nullopt;
  }
  return next;
}

void Transitions::addConditionsOf(const State& state, Conditions& conditions) {
  const TermStore& terms = env_.terms;
  const bool frameHasHoles = frames_.knowledge(state.frame).hasHoles;
  if (frameHasHoles) conditions.push_back({Condition::Kind::Frame, state.frame});
  GenericEvaluator& evaluator = runner_.evaluator();
  for (const Thread& thread : state.threads) {
    const ProcessKind kind = kindOf(thread);
    if (kind == ProcessKind::Get) {
      for (const Thread& row : state.threads) gets(state, thread, row, conditions);
    }
    if (kind != ProcessKind::Input && kind != ProcessKind::Output) continue;
    const Term channel = runner_.channelOf(thread);
    const bool open = terms.contains(channel, TermKind::Hole);
    // A name or a constant becomes deducible only through a change of knowledge, which is a condition
    // already.
    if ((open || (frameHasHoles && !terms.arguments(channel).empty())) && !isPublic(state, thread)) {
      conditions.push_back({Condition::Kind::Deducible, state.frame, channel});
    }
    if (!open && (kind == ProcessKind::Input || !env_.signature.sorted())) continue;
    env_.budget.poll(state.threads.size());
    evaluator.begin(state.frame, conditions);
    for (const Thread& partner : state.threads) {
      if (kindOf(partner) != (kind == ProcessKind::Input ? ProcessKind::Output : ProcessKind::Input))
        continue;
      if (evaluator.equal(channel, runner_.channelOf(partner)) && kind == ProcessKind::Output) {
        evaluator.fitsSort(runner_.messageOf(thread),
                           terms.sort(runner_.codeOf(partner).binds[0], env_.signature));
      }
    }
  }
}

std::optional<Transitions::Sending> Transitions::lastOutput(const Thread& thread) const {
  const Process& process = runner_.codeOf(thread);
  if (process.kind != ProcessKind::Output || !program_[process.next[0]].inert) return std::nullopt;
  return Sending{runner_.channelOf(thread), runner_.messageOf(thread)};
}

bool Transitions::isDeterminate(const State& state) const {
  if (!program_.phases().empty()) return false;
  Footprint all;
  for (const Thread& thread : state.threads) {
    const std::optional<Footprint>& footprint = program_[thread.code].footprint;
    if (!footprint) return false;
    all.insert(all.end(), footprint->begin(), footprint->end());
  }
  std::ranges::sort(all);
  return std::ranges::adjacent_find(all) == all.end();
}

}  // namespace pibisim
