#include "trusted/proof/steps.hpp"

#include <algorithm>
#include <array>

namespace pibisim::proof {

Steps::Steps(Messages& messages, const Query& query, Semantics semantics, Oracle* oracle)
    : facts(messages),
      messages_(messages),
      terms_(messages.terms),
      model_(messages.model),
      query_(query),
      semantics_(semantics),
      oracle_(oracle),
      texts_(model_, query, terms_, messages.allowance),
      slots_(model_.variableNames.size(), Term::None) {}

ProcessKind Steps::kindOf(Term thread) const {
  return static_cast<ProcessKind>(terms_.index(thread) - static_cast<std::uint32_t>(messages_.ownSymbol(1)));
}

ProcessId Steps::idOf(Term thread) const {
  return texts_.nodeWithCode(terms_.index(terms_.arguments(thread)[0]) -
                             static_cast<std::uint32_t>(messages_.ownSymbol(firstCode)));
}

Term Steps::valueOf(Term written) { return messages_.instantiate(written, slots_); }

State Steps::start(Side side) {
  const ExtendedProcess& process = side == Side::Left ? query_.left : query_.right;
  State state{side};
  for (const Term name : process.names)
    slots_[terms_.index(name)] = terms_.name(state.names++, terms_.sort(name, model_.signature));
  for (const Term entry : process.frame) {
    require(state.frame.emplace_back(valueOf(entry)) != Term::None,
            "the term of an active substitution fails");
  }
  run(process.body, state);
  return state;
}

// Runs a process until each of its threads waits at a prefix or has ended.
void Steps::run(ProcessId id, State& state) {
  if (texts_[id].code == 0) return;
  messages_.allowance.spend();
  const Process& node = model_[id];
  switch (node.kind) {
    case ProcessKind::Parallel:
      for (const ProcessId part : node.next) run(part, state);
      return;
    case ProcessKind::Replicate:
      for (std::uint32_t i = 0; i < node.number; ++i) run(node.next[0], state);
      return;
    case ProcessKind::New:
      slots_[terms_.index(node.binds[0])] =
          terms_.name(state.names++, terms_.sort(node.binds[0], model_.signature));
      return run(node.next[0], state);
    case ProcessKind::Let:
      return run(node.next[accepts(id, valueOf(node.value)) ? 0 : 1], state);
    case ProcessKind::Phase:
      if (node.number == state.phase) run(node.next[0], state);
      if (node.number > state.phase) park(id, state);
      return;
    default:
      return park(id, state);
  }
}

// The closure is of the continuation where the prefix has nothing left to do but send.
void Steps::park(ProcessId id, State& state) {
  const Process& node = model_[id];
  const bool sends = node.kind == ProcessKind::Output || node.kind == ProcessKind::Insert;
  const Text& text = texts_[sends ? node.next[0] : id];
  FewTerms values;
  for (const Term variable : text.variables) values.push_back(slots_[terms_.index(variable)]);
  FewTerms parts;
  parts.push_back(terms_.apply(messages_.ownSymbol(firstCode + text.code), view(values)));
  for (const Term operand : {node.channel, sends ? node.value : Term::None}) {
    if (operand != Term::None) parts.push_back(valueOf(operand));
    if (parts.back() == Term::None) return;
  }
  state.threads.push_back(
      terms_.apply(messages_.ownSymbol(1 + static_cast<std::size_t>(node.kind)), view(parts)));
}

ProcessId Steps::resume(Term thread) {
  const Terms& variables = texts_[idOf(thread)].variables;
  const TermSpan values = terms_.arguments(terms_.arguments(thread)[0]);
  for (std::size_t i = 0; i < values.size(); ++i) slots_[terms_.index(variables[i])] = values[i];
  return idOf(thread);
}

// Runs the test of an Input, a Let or a Get, and binds its variables.
bool Steps::accepts(ProcessId id, Term message) {
  const Process& node = model_[id];
  const Test& test = texts_[id].test;
  Terms values{message};
  for (const Term part : test.parts) values.push_back(valueOf(part));
  Terms bindings(test.variables, Term::None);
  if (std::ranges::count(values, Term::None) > 0) return false;
  if (node.binds.empty() ? !messages_.equal(message, values[1])
                         : !messages_.matches(values, test.patterns, bindings))
    return false;
  for (std::size_t i = 0; i < node.binds.size(); ++i) slots_[terms_.index(node.binds[i])] = bindings[i];
  if (node.kind != ProcessKind::Get || node.value == Term::None) return true;
  const Term value = valueOf(node.value);
  const Term expected = valueOf(node.expected);
  return value != Term::None && expected != Term::None && messages_.equal(value, expected);
}

void Steps::doubt(const State& state) {
  const Terms& doubts = facts.of(state.frame).doubts;
  std::ranges::copy(doubts, std::back_inserter(messages_.doubts));
  messages_.doubtNormality(state.threads);
  messages_.doubtNormality(state.rows);
}

bool Steps::isSecret(const State& state, Term channel) {
  if (facts.recipeFor(facts.of(state.frame).facts, channel) != Term::None) return false;
  require(oracle_ == nullptr || oracle_->deducible(state.frame, channel) != Answer::Yes,
          "the solver deduces a channel that was taken for secret");
  return true;
}

std::vector<Offer> Steps::offers(const State& state, bool silentOnly) {
  std::vector<Offer> offers;
  for (std::uint32_t i = 0; i < state.threads.size(); ++i) {
    const Term thread = state.threads[i];
    const ProcessKind kind = kindOf(thread);
    messages_.allowance.spend(2);
    if (i > 0 && thread == state.threads[i - 1]) continue;
    if (kind == ProcessKind::Output) addCommunications(state, i, offers);
    if (kind == ProcessKind::Input || kind == ProcessKind::Output) {
      if (!silentOnly && !nodeOf(thread).fromThreadsOnly && !isSecret(state, channelOf(thread)))
        offers.push_back({kind == ProcessKind::Input ? Action::Input : Action::Output, i});
    } else if (kind == ProcessKind::Insert) {
      offers.push_back({Action::Silent, i});
    } else if (kind == ProcessKind::Choice) {
      for (std::uint32_t branch = 0; branch < nodeOf(thread).next.size(); ++branch)
        offers.push_back({Action::Silent, i, {}, branch});
    } else if (kind == ProcessKind::Get) {
      const std::size_t before = offers.size();
      for (std::uint32_t row = 0; row < state.rows.size(); ++row) {
        if (accepts(resume(thread), state.rows[row])) offers.push_back({Action::Silent, i, {}, row + 1});
      }
      if (offers.size() == before) offers.push_back({Action::Silent, i, {}, 0});
    }
  }
  // One phase stands for each stretch in which no thread wakes. After the last, nothing can happen.
  for (const std::uint32_t phase : texts_.phases()) {
    if (phase <= state.phase) continue;
    if (phase - 1 > state.phase && !texts_.phases().contains(phase - 1))
      offers.push_back({Action::Phase, 0, {}, phase - 1});
    offers.push_back({Action::Phase, 0, {}, phase});
  }
  return offers;
}

void Steps::addCommunications(const State& state, std::uint32_t sender, std::vector<Offer>& offers) {
  const Term output = state.threads[sender];
  const bool silent = semantics_ == Semantics::Classic || isSecret(state, channelOf(output));
  if (!silent && semantics_ != Semantics::Eavesdrop) return;
  messages_.allowance.spend(state.threads.size());
  for (std::uint32_t i = 0; i < state.threads.size(); ++i) {
    const Term input = state.threads[i];
    if (kindOf(input) == ProcessKind::Input && messages_.equal(channelOf(input), channelOf(output)) &&
        messages_.fits(messageOf(output), sortOfInput(input))) {
      offers.push_back({silent ? Action::Silent : Action::Eavesdrop, sender, i});
    }
  }
}

Label Steps::labelOf(const State& state, const Offer& offer) {
  if (offer.action == Action::Silent) return {};
  if (offer.action == Action::Phase) return {.action = Action::Phase, .phase = offer.number};
  return {offer.action, facts.recipeFor(facts.of(state.frame).facts, channelOf(state.threads[offer.thread]))};
}

bool Steps::fits(const State& state, const Offer& offer, const Label& label) {
  if (offer.action != label.action || offer.action == Action::Silent) return offer.action == label.action;
  if (offer.action == Action::Phase) return offer.number == label.phase;
  const Term thread = state.threads[offer.thread];
  const auto normalValue = [&](Term recipe) {
    const Term value = messages_.valueOfRecipe(recipe, state.frame);
    require(value != Term::None, "a recipe fails on one of two frames that were taken for equivalent");
    messages_.doubtNormality(std::array{value});
    return value;
  };
  return messages_.equal(normalValue(label.channel), channelOf(thread)) &&
         (offer.action != Action::Input || messages_.fits(normalValue(label.message), sortOfInput(thread)));
}

State Steps::take(State state, const Offer& offer, const Label& label) {
  messages_.allowance.spend(10 + state.threads.size());
  const Terms before = state.threads;
  state.threads.clear();
  const auto receive = [&](Term thread, Term message) {
    require(accepts(resume(thread), message), "a thread does not accept what it was given");
    run(nodeOf(thread).next[0], state);
  };
  if (offer.action == Action::Phase) state.phase = offer.number;
  for (std::uint32_t i = 0; i < before.size(); ++i) {
    const Term thread = before[i];
    const ProcessKind kind = kindOf(thread);
    if (offer.action == Action::Phase) {
      if (kind == ProcessKind::Phase) run(resume(thread), state);
    } else if (i == offer.receiver) {
      receive(thread, messageOf(before[offer.thread]));
    } else if (i != offer.thread) {
      state.threads.push_back(thread);
    } else if (kind == ProcessKind::Input) {
      receive(thread, messages_.valueOfRecipe(label.message, state.frame));
    } else if (kind == ProcessKind::Get && offer.number > 0) {
      receive(thread, state.rows[offer.number - 1]);
    } else if (kind == ProcessKind::Get || kind == ProcessKind::Choice) {
      run(model_[resume(thread)].next[kind == ProcessKind::Get ? 1 : offer.number], state);
    } else {
      if (kind == ProcessKind::Insert) state.rows.push_back(messageOf(thread));
      if (offer.action != Action::Silent) state.frame.push_back(messageOf(thread));
      run(resume(thread), state);
    }
  }
  doubt(state);
  return state;
}

}  // namespace pibisim::proof
