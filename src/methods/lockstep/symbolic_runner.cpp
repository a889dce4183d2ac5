#include "methods/lockstep/symbolic_runner.hpp"

#include <algorithm>
#include <utility>

namespace pibisim::lockstep {
namespace {

constexpr std::uint64_t maxThreads = 100000;

}  // namespace

void SymbolicRunner::spread(Threads& threads, std::uint32_t phase, Term history) {
  for (Thread& thread : std::exchange(threads, {})) spreadInto(threads, std::move(thread), phase, history);
}

void SymbolicRunner::spreadInto(Threads& threads, Thread thread, std::uint32_t phase, Term history) {
  const Effort::Level level(space_.effort);
  const auto acts = [&](ProcessId id) { return !pairer_.shapeOf(id).inert; };
  for (; acts(thread.process); advance(thread, 0)) {
    space_.effort.spend(6);
    const Process& process = space_.model[thread.process];
    if (process.kind == ProcessKind::Parallel) {
      if (std::ranges::count_if(process.next, acts) > 1) makeAllNames(thread, history);
      const Place parent = thread.place;
      for (std::size_t i = 0; i < process.next.size(); ++i) {
        thread.place = placeUnder(parent, i);
        thread.process = thread.origin = process.next[i];
        spreadInto(threads, thread, phase, history);
      }
      return;
    }
    if (process.kind == ProcessKind::Phase && process.number < phase) return;
    const bool passes = process.kind == ProcessKind::New ||
                        (process.kind == ProcessKind::Replicate && process.number == 1) ||
                        (process.kind == ProcessKind::Phase && process.number == phase);
    if (!passes) {
      if (process.kind == ProcessKind::Replicate) makeAllNames(thread, history);
      threads.push_back(std::move(thread));
      return;
    }
    if (process.kind == ProcessKind::New) thread.unusedNames.push_back(process.binds[0]);
  }
}

void SymbolicRunner::unfold(Threads& threads) {
  for (Thread& thread : std::exchange(threads, {})) {
    const Process& process = space_.model[thread.process];
    if (process.kind != ProcessKind::Replicate) {
      threads.push_back(std::move(thread));
      continue;
    }
    if (threads.size() + process.number > maxThreads) throw BeyondMethod();
    advance(thread, 0);
    for (std::size_t i = 0; i < process.number; ++i) {
      threads.emplace_back(thread).place = placeUnder(thread.place, i);
    }
  }
}

Place SymbolicRunner::placeUnder(Place parent, std::size_t child) {
  space_.effort.spend(10);
  const auto unused = static_cast<Place>(static_cast<std::size_t>(Place::Right) + 1 + places_.size());
  return places_.try_emplace({parent, child}, unused).first->second;
}

bool SymbolicRunner::mustEvaluate(const Thread& thread) const {
  const ProcessKind kind = space_.model[thread.process].kind;
  return !thread.operands && (kind == ProcessKind::Let || kind == ProcessKind::Input ||
                              kind == ProcessKind::Output || kind == ProcessKind::Insert);
}

Cases SymbolicRunner::casesOf(Thread& thread, Term history) {
  const Process& process = space_.model[thread.process];
  if (process.kind == ProcessKind::Let) return evaluator_.ofLet(process, lookupIn(thread, history));
  Terms operands;
  if (process.kind != ProcessKind::Insert) operands.push_back(process.channel);
  if (process.kind != ProcessKind::Input) operands.push_back(process.value);
  return casesOfTerms(thread, operands, history);
}

Cases SymbolicRunner::casesOfTerms(Thread& thread, TermSpan written, Term history) {
  return evaluator_.ofTerms(written, lookupIn(thread, history));
}

Cases SymbolicRunner::casesOfOffer(Thread& thread, Term offer, Term history) {
  return evaluator_.ofOffer(space_.model[thread.process], offer, lookupIn(thread, history));
}

void SymbolicRunner::take(Thread& thread, const Case& outcome) {
  const bool isLet = space_.model[thread.process].kind == ProcessKind::Let;
  if (isLet && outcome.succeeds) {
    accept(thread, outcome);
  } else if (isLet) {
    advance(thread, 1);
  } else if (outcome.succeeds) {
    thread.operands = outcome.values;
  } else {
    thread.process = ProcessId::Nil;
  }
}

void SymbolicRunner::accept(Thread& thread, const Case& outcome) {
  const Terms& variables = space_.model[thread.process].binds;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    thread.scope = scopes_.bind(thread.scope, variables[i], space_.unifier.apply(outcome.values[i]));
  }
  advance(thread, 0);
}

void SymbolicRunner::advance(Thread& thread, std::size_t branch) {
  const Process& process = space_.model[thread.process];
  // The branches of a choice exclude each other, so the clauses had better not share their names.
  if (process.kind == ProcessKind::Choice) thread.place = placeUnder(thread.place, branch);
  thread.process = process.next[branch];
  thread.operands.reset();
}

Lookup SymbolicRunner::lookupIn(Thread& thread, Term history) {
  return [this, &thread, history](Term variable) {
    const Term value = scopes_.find(thread.scope, variable);
    if (value != Term::None) return value;
    if (std::erase(thread.unusedNames, variable) == 0) throw BeyondMethod();
    return makeName(thread, variable, history);
  };
}

Term SymbolicRunner::makeName(Thread& thread, Term variable, Term history) {
  space_.effort.spend(10);
  const Sort sort = space_.model.terms.sort(variable, space_.model.signature);
  const Symbol symbol = symbolFor(names_, {thread.place, variable});
  const Term name = space_.vocabulary.tagged(sort, space_.terms.apply(symbol, {history}));
  thread.scope = scopes_.bind(thread.scope, variable, name);
  return name;
}

// Before a thread divides, so that its parts share the names.
void SymbolicRunner::makeAllNames(Thread& thread, Term history) {
  for (const Term variable : std::exchange(thread.unusedNames, {})) makeName(thread, variable, history);
}

}  // namespace pibisim::lockstep
