#include "lts/program.hpp"

#include <algorithm>
#include <array>

#include "calculus/process_walk.hpp"
#include "calculus/walk.hpp"
#include "support/flat_map.hpp"

namespace pibisim {

Program::Program(const Model& model, const Query& query, Semantics semantics, const Budget& budget)
    : model_(model),
      query_(query),
      semantics_(semantics),
      terms_(model.terms),
      code_(model.processes.size()) {
  std::vector<ProcessId> nodes = processesUnder(model, std::array{query.left.body, query.right.body});
  nodes.insert(nodes.begin(), ProcessId::Nil);
  for (const ProcessId id : nodes) {
    budget.poll();
    Code& code = code_[static_cast<std::size_t>(id)];
    code.footprint = footprintOf(model[id]);
    // Code with no action at all is Nil, so its tests ask for no special cases.
    code.inert = code.footprint && code.footprint->empty();
    if (model[id].kind == ProcessKind::Phase) phases_.push_back(model[id].number);
  }
  std::ranges::sort(phases_);
  phases_.erase(std::unique(phases_.begin(), phases_.end()), phases_.end());
  if ((*this)[query.left.body].footprint && (*this)[query.right.body].footprint) findMereChannels(nodes);
  for (const ProcessId id : nodes) {
    budget.poll();
    Code& code = code_[static_cast<std::size_t>(id)];
    const Process& process = model[id];
    code.whole = close(code.inert ? Process{} : process, true);
    if (process.kind != ProcessKind::Let && process.kind != ProcessKind::New) {
      code.waiting = close(process, process.kind == ProcessKind::Get);
    }
  }
}

void Program::findMereChannels(const std::vector<ProcessId>& nodes) {
  mereChannels_.resize(model_.signature.symbols.size());
  Terms others = query_.left.frame;
  others.insert(others.end(), query_.right.frame.begin(), query_.right.frame.end());
  for (const ProcessId id : nodes) {
    const Process& process = model_[id];
    if (terms_.isApply(process.channel))
      mereChannels_[static_cast<std::size_t>(terms_.symbol(process.channel))] = true;
    others.insert(others.end(), {process.value, process.pattern});
  }
  for (const auto* rules : {&model_.destructorRules, &model_.equations}) {
    for (const Rule& rule : *rules) others.insert(others.end(), {rule.left, rule.right});
  }
  std::erase(others, Term::None);
  for (const Term term : subtermsOf(terms_, others)) {
    if (terms_.isApply(term)) mereChannels_[static_cast<std::size_t>(terms_.symbol(term))] = false;
  }
}

// The shape is a number for a description of the node in which variables are numbered as they are met.
Closure Program::close(const Process& process, bool withOperands) {
  Closure closure;
  FlatMap<Term, std::uint32_t> numbers;
  std::vector<std::uint32_t> description{static_cast<std::uint32_t>(process.kind), withOperands ? 1U : 0U,
                                         process.number, static_cast<std::uint32_t>(process.binds.size())};
  if (process.fromThreadsOnly) description[1] += 2;
  for (const Term bound : process.binds) {
    numbers.insert(bound, static_cast<std::uint32_t>(numbers.size()));
    description.push_back(static_cast<std::uint32_t>(terms_.sort(bound, model_.signature)));
  }
  const auto number = [&](Term variable) {
    if (numbers.insert(variable, static_cast<std::uint32_t>(numbers.size())))
      closure.slots.push_back(variable);
    return *numbers.find(variable);
  };
  const auto numbered = [&](Term slot) { return terms_.variable(number(slot)); };
  if (withOperands) {
    for (const Term operand : {process.channel, process.value, process.pattern, process.expected}) {
      const bool lifted = terms_.isApply(operand) && isMereChannel(terms_.symbol(operand));
      description.push_back(static_cast<std::uint32_t>(
          lifted ? numbered(operand) : replaceLeaves(terms_, operand, TermKind::Variable, numbered)));
    }
  }
  for (const ProcessId next : process.next) {
    description.push_back((*this)[next].whole.shape);
    for (const Term slot : (*this)[next].whole.slots) description.push_back(number(slot));
  }
  closure.shape = shapes_.emplace(std::move(description), shapes_.size() + 1).first->second;
  return closure;
}

std::optional<Footprint> Program::footprintOf(const Process& process) const {
  Footprint all;
  for (const ProcessId next : process.next) {
    const std::optional<Footprint>& part = (*this)[next].footprint;
    if (!part) return std::nullopt;
    all.insert(all.end(), part->begin(), part->end());
  }
  switch (process.kind) {
    case ProcessKind::Input:
    case ProcessKind::Output: {
      if (!terms_.isApply(process.channel)) return std::nullopt;
      const Symbol channel = terms_.symbol(process.channel);
      const SymbolInfo& info = model_.signature[channel];
      const auto rewrites = [&](const Rule& rule) { return rule.left == process.channel; };
      if (info.arity != 0 || !info.isPublic || std::ranges::any_of(model_.theory.rules, rewrites))
        return std::nullopt;
      // Outside the private semantics an input and an output on one channel could meet, so they count as one.
      const bool apart = semantics_ == Semantics::Private && process.kind == ProcessKind::Output;
      all.push_back(static_cast<std::uint32_t>(channel) * 2 + (apart ? 1 : 0));
      break;
    }
    case ProcessKind::Replicate:
      if (process.number > 1 && !all.empty()) return std::nullopt;
      break;
    case ProcessKind::Nil:
    case ProcessKind::Parallel:
    case ProcessKind::New:
    case ProcessKind::Let:
      break;
    default:
      return std::nullopt;
  }
  std::ranges::sort(all);
  const auto repeats = std::unique(all.begin(), all.end());
  if (process.kind == ProcessKind::Parallel && repeats != all.end()) return std::nullopt;
  all.erase(repeats, all.end());
  return all;
}

}  // namespace pibisim
