#include "trusted/interpreter.hpp"

#include <algorithm>

#include "trusted/symmetry.hpp"

namespace pibisim {
namespace {

template <class Id>
std::size_t hashOf(std::size_t seed, const std::vector<Id>& ids) {
  for (const Id id : ids) seed = (seed ^ static_cast<std::size_t>(id)) * 0x100000001b3ULL + (seed >> 29U);
  return seed;
}

template <class Item, class Id, class Hash>
Id intern(Item item, std::unordered_map<Item, Id, Hash>& ids, std::vector<const Item*>& items) {
  const auto [entry, isNew] = ids.try_emplace(std::move(item), static_cast<Id>(items.size()));
  if (isNew) items.push_back(&entry->first);
  return entry->second;
}

}  // namespace

std::size_t Interpreter::Hash::operator()(const Thread& thread) const {
  return hashOf(static_cast<std::size_t>(thread.node) << 20U, thread.values);
}

std::size_t Interpreter::Hash::operator()(const State& state) const {
  return hashOf(hashOf(hashOf(state.phase, state.frame), state.threads), state.rows);
}

Interpreter::Interpreter(const Model& model, Semantics semantics, TermStore terms, const Budget& budget)
    : model_(model),
      semantics_(semantics),
      budget_(budget),
      evaluator_(model, std::move(terms)),
      deduction_(evaluator_.rewriter(), budget),
      summaries_(model) {}

Interpreter::StateId Interpreter::start(const ExtendedProcess& process, SourceSpan where) {
  Draft draft;
  for (const Term variable : process.names) makeName(variable, draft.state);
  for (const Term entry : process.frame) {
    draft.state.frame.push_back(evaluator_.value(entry));
    if (draft.state.frame.back() == Term::None) {
      throw InputError(diagnose(model_.sources, where, "the term of an active substitution fails"));
    }
  }
  run(process.body, draft);
  return finish(std::move(draft)).target;
}

void Interpreter::makeName(Term variable, State& state) {
  const auto [first, last] = std::equal_range(state.binders.begin(), state.binders.end(), variable);
  evaluator_.bind(variable, evaluator_.nameFrom({variable, static_cast<std::uint32_t>(last - first)}));
  state.binders.insert(last, variable);
}

// Runs a process until each of its threads waits at a prefix or has ended.
void Interpreter::run(ProcessId id, Draft& draft) {
  budget_.poll();
  if (!summaries_[id].abilities.any()) return;
  const Process& node = model_[id];
  switch (node.kind) {
    case ProcessKind::Parallel:
      for (const ProcessId part : node.next) run(part, draft);
      return;
    case ProcessKind::Replicate:
      for (std::uint32_t i = 0; i < node.number; ++i) run(node.next[0], draft);
      return;
    case ProcessKind::New:
      makeName(node.binds[0], draft.state);
      return run(node.next[0], draft);
    case ProcessKind::Let:
      if (evaluator_.match(node, evaluator_.value(node.value))) return run(node.next[0], draft);
      fail(id, draft);
      draft.state.guessed |= summaries_[node.next[1]].abilities.any();
      return run(node.next[1], draft);
    case ProcessKind::Phase:
      if (node.number == draft.state.phase) run(node.next[0], draft);
      if (node.number > draft.state.phase) park(id, draft);
      return;
    default:
      return park(id, draft);
  }
}

void Interpreter::park(ProcessId id, Draft& draft) {
  const Process& node = model_[id];
  Thread thread{id, {}};
  if (node.kind == ProcessKind::Input || node.kind == ProcessKind::Output) {
    thread.channel = evaluator_.value(node.channel);
    if (thread.channel == Term::None) return fail(id, draft);
  }
  if (node.kind == ProcessKind::Output || node.kind == ProcessKind::Insert) {
    thread.message = evaluator_.value(node.value);
    if (thread.message == Term::None) return fail(id, draft);
  }
  for (const Term variable : summaries_[id].freeVariables)
    thread.values.push_back(evaluator_.value(variable));
  draft.state.threads.push_back(intern(std::move(thread), threadIds_, threads_));
}

void Interpreter::fail(ProcessId id, Draft& draft) {
  const Process& node = model_[id];
  draft.state.missed |= summaries_[node.kind == ProcessKind::Let ? node.next[0] : id].abilities;
  draft.step.failures.push_back(id);
}

// Takes one copy of the thread out of the state, and gives its variables their values.
const Process& Interpreter::resume(ThreadId id, Draft& draft) {
  draft.state.threads.erase(std::ranges::find(draft.state.threads, id));
  const Thread& thread = (*this)[id];
  const Terms& variables = summaries_[thread.node].freeVariables;
  for (std::size_t i = 0; i < variables.size(); ++i) evaluator_.bind(variables[i], thread.values[i]);
  return model_[thread.node];
}

Interpreter::Step Interpreter::finish(Draft draft) {
  std::ranges::sort(draft.state.threads);
  draft.step.target = intern(std::move(draft.state), stateIds_, states_);
  return std::move(draft.step);
}

Interpreter::Steps Interpreter::steps(StateId from, const Label& label) {
  const State& state = (*this)[from];
  Steps steps;
  steps.exhaustive = !state.missed.any();
  switch (label.action) {
    case Action::Silent:
      addLocalSteps(state, steps);
      addCommunications(state, label, steps);
      break;
    case Action::Eavesdrop:
      if (semantics_ == Semantics::Eavesdrop) addCommunications(state, label, steps);
      break;
    case Action::Input:
    case Action::Output:
      addExchanges(state, label, steps);
      break;
    case Action::Phase:
      if (label.phase > state.phase) steps.all.push_back(startPhase(state, label.phase));
      break;
  }
  return steps;
}

// The steps between one thread and the attacker.
void Interpreter::addExchanges(const State& state, const Label& label, Steps& steps) {
  const bool isInput = label.action == Action::Input;
  const Term channel = evaluator_.valueOfRecipe(label.channel, state.frame);
  const Term sent = isInput ? evaluator_.valueOfRecipe(label.message, state.frame) : Term::None;
  Symmetries threads(*this, evaluator_.rewriter(), state);
  for (const ThreadId id : threads.waitingAt(isInput ? ProcessKind::Input : ProcessKind::Output)) {
    const Thread& thread = (*this)[id];
    const Process& node = model_[thread.node];
    if (node.fromThreadsOnly) continue;
    if (thread.channel != channel ||
        (isInput && (sent == Term::None || !evaluator_.admits(node.binds[0], sent)))) {
      steps.exhaustive = false;
      continue;
    }
    const Term message = isInput ? sent : thread.message;
    Draft draft{state, {.thread = id, .actor = thread.node, .channel = channel, .message = message}};
    resume(id, draft);
    if (isInput) {
      evaluator_.bind(node.binds[0], sent);
    } else {
      draft.state.frame.push_back(thread.message);
    }
    run(node.next[0], draft);
    steps.all.push_back(finish(std::move(draft)));
  }
}

// The steps between two threads, silent or overheard.
void Interpreter::addCommunications(const State& state, const Label& label, Steps& steps) {
  const bool overheard = label.action == Action::Eavesdrop;
  const bool needsSecrecy = !overheard && semantics_ != Semantics::Classic;
  const Term tapped = overheard ? evaluator_.valueOfRecipe(label.channel, state.frame) : Term::None;
  Symmetries threads(*this, evaluator_.rewriter(), state);
  for (const ThreadId senderId : threads.waitingAt(ProcessKind::Output)) {
    const Thread& sender = (*this)[senderId];
    for (const ThreadId receiverId : threads.waitingAt(ProcessKind::Input, senderId)) {
      const Thread& receiver = (*this)[receiverId];
      const Term variable = model_[receiver.node].binds[0];
      if (receiver.channel != sender.channel || (overheard && sender.channel != tapped) ||
          !evaluator_.admits(variable, sender.message)) {
        steps.exhaustive = false;
        continue;
      }
      if (needsSecrecy && deduction_.deducible(state.frame, sender.channel)) continue;
      Draft draft{state,
                  {.actor = sender.node,
                   .receiver = receiver.node,
                   .channel = sender.channel,
                   .message = sender.message}};
      draft.state.guessed |= needsSecrecy;
      if (overheard) draft.state.frame.push_back(sender.message);
      run(resume(senderId, draft).next[0], draft);
      const ProcessId continuation = resume(receiverId, draft).next[0];
      evaluator_.bind(variable, sender.message);
      run(continuation, draft);
      steps.all.push_back(finish(std::move(draft)));
    }
  }
}

// The silent steps of one thread: choices, insertions and look-ups.
void Interpreter::addLocalSteps(const State& state, Steps& steps) {
  Symmetries threads(*this, evaluator_.rewriter(), state);
  for (const ThreadId id : threads.waitingAt(ProcessKind::Choice)) {
    const ProcessId choice = (*this)[id].node;
    for (const ProcessId branch : model_[choice].next) {
      Draft draft{state, {.actor = choice, .branch = branch}};
      resume(id, draft);
      run(branch, draft);
      steps.all.push_back(finish(std::move(draft)));
    }
  }
  for (const ThreadId id : threads.waitingAt(ProcessKind::Insert)) {
    const Thread& thread = (*this)[id];
    Draft draft{state, {.actor = thread.node, .message = thread.message}};
    Terms& rows = draft.state.rows;
    const auto place = std::ranges::lower_bound(rows, thread.message);
    if (place == rows.end() || *place != thread.message) rows.insert(place, thread.message);
    run(resume(id, draft).next[0], draft);
    steps.all.push_back(finish(std::move(draft)));
  }
  for (const ThreadId id : threads.waitingAt(ProcessKind::Get)) addLookUps(state, id, steps);
}

void Interpreter::addLookUps(const State& state, ThreadId id, Steps& steps) {
  const ProcessId lookUp = (*this)[id].node;
  const Process& node = model_[lookUp];
  const auto conditionHolds = [&] {
    if (node.value == Term::None) return true;
    const Term value = evaluator_.value(node.value);
    return value != Term::None && value == evaluator_.value(node.expected);
  };
  const std::size_t before = steps.all.size();
  for (const Term row : state.rows) {
    Draft draft{state, {.actor = lookUp, .branch = node.next[0], .message = row}};
    resume(id, draft);
    if (!evaluator_.match(node, row) || !conditionHolds()) {
      steps.exhaustive = false;
      continue;
    }
    run(node.next[0], draft);
    steps.all.push_back(finish(std::move(draft)));
  }
  if (steps.all.size() > before) return;
  Draft draft{state, {.actor = lookUp, .branch = node.next[1]}};
  draft.state.guessed |= !state.rows.empty() || state.missed.insert;
  run(resume(id, draft).next[1], draft);
  steps.all.push_back(finish(std::move(draft)));
}

Interpreter::Step Interpreter::startPhase(const State& state, std::uint32_t phase) {
  Draft draft{state, {}};
  draft.state.phase = phase;
  for (const ThreadId id : state.threads) {
    if (resume(id, draft).kind == ProcessKind::Phase) run((*this)[id].node, draft);
  }
  return finish(std::move(draft));
}

bool Interpreter::mightEver(StateId from, Action action) {
  const State& state = (*this)[from];
  Abilities abilities = state.missed;
  for (const ThreadId id : state.threads) abilities |= summaries_[(*this)[id].node].abilities;
  switch (action) {
    case Action::Input:
      return abilities.input;
    case Action::Output:
      return abilities.output;
    case Action::Eavesdrop:
      return abilities.input && abilities.output;
    default:
      return true;
  }
}

}  // namespace pibisim
