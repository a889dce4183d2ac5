#include "lts/threads.hpp"

#include "calculus/few_terms.hpp"

namespace pibisim {
namespace {

// Closures are interned like terms, with symbols beyond those of the signature.
Symbol shapeSymbol(std::uint32_t shape) { return static_cast<Symbol>(0x80000000U + shape); }

// A number from 1 for each pair of a path and an item.
std::uint32_t number(FlatMap<std::uint64_t, std::uint32_t>& table, std::uint32_t path, std::uint32_t item) {
  const std::uint64_t key = (std::uint64_t{path} + 1) << 32U | item;
  table.insert(key, static_cast<std::uint32_t>(table.size() + 1));
  return *table.find(key);
}

}  // namespace

// A binder is not in its own scope, so a thread meets each at most once. A name that depends only on the
// path and the binder is therefore fresh, and the same in every interleaving.
Term ThreadRunner::freshName(std::uint32_t path, Term variable) {
  const std::uint32_t index = number(names_, path, env_.terms.index(variable));
  if (index > binders_.size()) binders_.push_back(variable);
  return env_.terms.name(index, env_.terms.sort(variable, env_.signature));
}

State ThreadRunner::initialState(Side side, Frames& frames, Term* secret) {
  const Query& query = program_.query();
  const ExtendedProcess& process = side == Side::Left ? query.left : query.right;
  Conditions none;
  evaluator_.begin(FrameId::Empty, none);
  for (const Term variable : process.names) evaluator_[variable] = freshName(0, variable);
  const auto evaluate = [&](Term term) {
    const Term value = evaluator_.evaluate(term);
    if (value != Term::None) return value;
    throw InputError(
        diagnose(env_.model.sources, query.span, "a term of this query's frame or secret fails to evaluate"));
  };
  State state{.threads = {}, .side = side};
  for (const Term entry : process.frame) state.frame = frames.extend(state.frame, evaluate(entry));
  if (secret != nullptr) *secret = evaluate(query.secret);
  spawned_ = 0;
  run({.code = process.body}, state);
  return state;
}

GenericEvaluator& ThreadRunner::load(const Thread& thread, FrameId frame, Conditions& conditions) {
  evaluator_.begin(frame, conditions);
  const Terms& slots = program_[thread.code].waiting.slots;
  const TermSpan values = env_.terms.arguments(thread.closure).last(slots.size());
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (!env_.terms.isApply(slots[i])) evaluator_[slots[i]] = values[i];
  }
  return evaluator_;
}

void ThreadRunner::resume(const Thread& thread, std::size_t branch, State& state) {
  spawned_ = 0;
  run({.code = codeOf(thread).next[branch], .path = thread.path, .role = thread.role}, state);
}

void ThreadRunner::addRow(Term row, State& state) {
  const Term closure = env_.terms.apply(shapeSymbol(0), {row});
  if (std::ranges::count(state.threads, closure, &Thread::closure) == 0)
    state.threads.push_back({.closure = closure});
}

void ThreadRunner::wait(Thread thread, std::initializer_list<Term> operands, State& state) {
  const Closure& waiting = program_[thread.code].waiting;
  FewTerms items;
  for (const Term operand : operands) {
    if (operand == Term::None) return;
    items.push_back(operand);
  }
  for (const Term slot : waiting.slots) items.push_back(env_.terms.isApply(slot) ? slot : evaluator_[slot]);
  thread.closure = env_.terms.apply(shapeSymbol(waiting.shape), view(items));
  if (spawned_ != 0) thread.role = static_cast<std::uint32_t>(Digest{}.add(thread.role).add(spawned_).high);
  ++spawned_;
  state.threads.push_back(thread);
}

void ThreadRunner::run(Thread thread, State& state) {
  while (!program_[thread.code].inert) {
    const Process& process = codeOf(thread);
    switch (process.kind) {
      case ProcessKind::Nil:
        return;
      case ProcessKind::Parallel:
      case ProcessKind::Replicate: {
        const bool copies = process.kind == ProcessKind::Replicate;
        for (std::uint32_t i = 0; i < (copies ? process.number : process.next.size()); ++i) {
          env_.budget.poll();
          run({.code = process.next[copies ? 0 : i],
               .path = number(paths_, thread.path, i),
               .role = thread.role},
              state);
        }
        return;
      }
      case ProcessKind::New:
        evaluator_[process.binds[0]] = freshName(thread.path, process.binds[0]);
        thread.code = process.next[0];
        break;
      case ProcessKind::Let:
        if (evaluator_.matches(process, evaluator_.evaluate(process.value))) {
          thread.code = process.next[0];
        } else {
          thread.code = process.next[1];
          ++failures_.all;
          failures_.fatal += program_[thread.code].inert ? 1 : 0;
        }
        break;
      case ProcessKind::Phase:
        if (process.number < state.phase) return;
        if (process.number > state.phase) return wait(thread, {}, state);
        thread.code = process.next[0];
        break;
      case ProcessKind::Input:
        return wait(thread, {evaluator_.evaluate(process.channel)}, state);
      case ProcessKind::Output:
        return wait(thread, {evaluator_.evaluate(process.channel), evaluator_.evaluate(process.value)},
                    state);
      case ProcessKind::Insert:
        return wait(thread, {evaluator_.evaluate(process.value)}, state);
      case ProcessKind::Choice:
      case ProcessKind::Get:
        return wait(thread, {}, state);
    }
  }
}

}  // namespace pibisim
