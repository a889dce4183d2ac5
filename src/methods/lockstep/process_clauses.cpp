#include "methods/lockstep/process_clauses.hpp"

#include <algorithm>
#include <array>

#include "methods/lockstep/simplifier.hpp"
#include "methods/lockstep/symbolic_runner.hpp"

namespace pibisim::lockstep {
namespace {

// What holds of a run that has come this far, together with the bindings of the unifier.
struct Path {
  Premises premises{};
  std::uint32_t phase = 0;
  Term copies = Term::None;   // The index of each enclosing replication.
  Term history = Term::None;  // The same, and all that was received.
  Route route{};
};

using Sides = std::array<Threads, 2>;

class Translator {
 public:
  Translator(Workspace& space, const Plan& plan)
      : space_(space),
        plan_(plan),
        scopes_(space.effort),
        pairer_(space, scopes_, plan.pairing),
        runner_(space, scopes_, pairer_),
        simplifier_(space) {}

  ProcessClauses run(const Query& query) {
    const Term nothing = space_.vocabulary.list({});
    const Path start{.copies = nothing, .history = nothing};
    Thread left{.place = Place::Left, .process = query.left.body, .unusedNames = query.left.names};
    Thread right{.place = Place::Right, .process = query.right.body, .unusedNames = query.right.names};
    if (query.left.frame.size() != query.right.frame.size()) throw BeyondMethod();
    for (std::size_t i = 0; i < query.left.frame.size(); ++i) {
      const Cases rightCases = runner_.casesOfTerms(right, {&query.right.frame[i], 1}, nothing);
      for (const Case& onLeft : runner_.casesOfTerms(left, {&query.left.frame[i], 1}, nothing)) {
        for (const Case& onRight : rightCases) {
          if (!onLeft.succeeds || !onRight.succeeds) throw BeyondMethod();
          const Bindings::Trial trial(space_.unifier);
          Path path = start;
          if (!suppose(path, onLeft) || !suppose(path, onRight)) continue;
          emit(path, {Predicate::Attacker, 0, onLeft.values[0], onRight.values[0]});
        }
      }
    }
    relate(start, {{{left}, {right}}});
    for (const auto& [symbol, arity] : space_.vocabulary.dataSymbols()) {
      if (static_cast<std::size_t>(symbol) < space_.model.signature.symbols.size())
        result_.choices.data.insert(symbol);
    }
    return std::move(result_);
  }

 private:
  const Process& processOf(const Thread& thread) const { return space_.model[thread.process]; }

  void emit(const Path& path, const Fact& conclusion) {
    simplifier_.simplify(path.premises, conclusion, result_.clauses);
    lost_ = lost_ || (!result_.clauses.empty() && reachesBad(space_.terms, result_.clauses.back()));
    result_.routes.resize(result_.clauses.size(), path.route);
  }

  void note(const Sides& sides, const proof::Grouping& grouping) {
    proof::Numbers key;
    for (const Threads& threads : sides) {
      for (const Thread& thread : threads)
        key.push_back(2 * static_cast<std::uint32_t>(thread.process) + (thread.operands ? 1 : 0));
      if (&threads == sides.data()) key.push_back(0);
    }
    result_.choices.groupings.try_emplace(std::move(key), grouping);
  }

  void noteEvaluation(const Sides& sides, const Thread& next) {
    std::uint32_t number = 0;
    for (const Threads& threads : sides) {
      for (const Thread& thread : threads) {
        if (&thread == &next) return note(sides, {proof::Grouping::Kind::Evaluate, number});
        ++number;
      }
    }
  }

  // False if the path cannot go that way.
  bool suppose(Path& path, const Case& outcome) {
    if (outcome.equations.empty() && outcome.disequations.empty()) return true;
    return outcome.addTo(path.premises, space_.unifier) && simplifier_.tighten(path.premises);
  }

  // Evaluates as little as it takes to pair the threads, since the cases of one group multiply.
  void relate(Path path, Sides sides) {
    if (lost_) return;
    space_.checkSize(result_.clauses.size());
    const Effort::Level level(space_.effort);
    const Bindings::Trial trial(space_.unifier);
    space_.effort.spend(30 + path.premises.facts.size() + path.premises.disequations.size());
    for (;;) {
      for (Threads& threads : sides) runner_.spread(threads, path.phase, path.history);
      Thread* next = findThread(sides, [&](const Thread& thread) {
        return processOf(thread).kind == ProcessKind::Let && pairer_.shapeOf(thread.process).forks;
      });
      if (next != nullptr) noteEvaluation(sides, *next);
      if (next == nullptr) {
        if (replicationsIn(sides[0]) != replicationsIn(sides[1])) {
          note(sides, {proof::Grouping::Kind::Unfold});
          for (Threads& threads : sides) runner_.unfold(threads);
          continue;
        }
        if (sides[0].size() == sides[1].size() && sides[0].size() > 1) return relatePairs(path, sides);
        next = findThread(sides, [&](const Thread& thread) { return runner_.mustEvaluate(thread); });
      }
      if (next == nullptr) break;
      if (!splitOn(*next, path, sides)) return;
    }
    if (sides[0].size() != sides[1].size()) return emit(path, Fact{});
    if (!sides[0].empty()) act(std::move(path), sides[0][0], sides[1][0]);
  }

  // Follows each case of a thread of `sides` but the last, which it leaves to the caller if it can hold.
  bool splitOn(Thread& thread, Path& path, Sides& sides) {
    const Cases cases = runner_.casesOf(thread, path.history);
    const Thread before = thread;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      thread = before;
      if (i + 1 == cases.size()) {
        if (!suppose(path, cases[i])) return false;
        runner_.take(thread, cases[i]);
        return true;
      }
      const Bindings::Trial trial(space_.unifier);
      Path branch = path;
      if (!suppose(branch, cases[i])) continue;
      runner_.take(thread, cases[i]);
      relate(std::move(branch), sides);
    }
    return false;
  }

  template <class Test>
  static Thread* findThread(Sides& sides, const Test& test) {
    for (Threads& threads : sides) {
      if (const auto found = std::ranges::find_if(threads, test); found != threads.end()) return &*found;
    }
    return nullptr;
  }

  std::multiset<std::pair<std::uint32_t, std::uint64_t>> replicationsIn(const Threads& threads) {
    std::multiset<std::pair<std::uint32_t, std::uint64_t>> found;
    for (const Thread& thread : threads) {
      if (processOf(thread).kind != ProcessKind::Replicate) continue;
      found.emplace(processOf(thread).number, pairer_.shapeOf(thread.process).opening);
    }
    return found;
  }

  void relatePairs(const Path& path, const Sides& sides) {
    const Pairing pairing = pairer_.pair(sides[0], sides[1]);
    const std::size_t number = result_.pairings.size();
    result_.pairings.push_back(pairing);
    note(sides, {.partners = {pairing.partner.begin(), pairing.partner.end()},
                 .originals = {pairing.original.begin(), pairing.original.end()}});
    std::vector<std::size_t> copies(sides[0].size());
    for (const std::size_t original : pairing.original) ++copies[original];
    for (std::size_t i = 0; i < copies.size(); ++i) {
      if (copies[i] == 0) continue;
      Path branch = path;
      branch.route.branches.push_back({number, i});
      if (copies[i] > 1) addCopyIndex(branch);
      relate(std::move(branch), {{{sides[0][i]}, {sides[1][pairing.partner[i]]}}});
    }
  }

  void addCopyIndex(Path& path) {
    const Term index = space_.freshVariable();
    path.copies = space_.vocabulary.list({path.copies, index});
    path.history = space_.vocabulary.list({path.history, index});
  }

  void act(Path path, const Thread& left, const Thread& right) {
    const Process& process = processOf(left);
    const Process& other = processOf(right);
    if (process.kind != other.kind || process.number != other.number ||
        process.fromThreadsOnly != other.fromThreadsOnly || process.next.size() != other.next.size()) {
      return emit(path, Fact{});
    }
    const Terms ours = left.operands.value_or(Terms{});
    const Terms theirs = right.operands.value_or(Terms{});
    switch (process.kind) {
      case ProcessKind::Input:
      case ProcessKind::Output:
        return communicate(std::move(path), {left, right}, ours, theirs);
      case ProcessKind::Get:
        proceed(path, left, right, 1);
        return receive(std::move(path), {left, right}, Predicate::Table, {});
      case ProcessKind::Insert:
        emit(path, {Predicate::Table, path.phase, ours[0], theirs[0]});
        break;
      case ProcessKind::Phase:
        path.phase = process.number;
        result_.phases.insert(path.phase);
        break;
      case ProcessKind::Replicate:
        addCopyIndex(path);
        break;
      default:
        break;
    }
    for (std::size_t branch = 0; branch < process.next.size(); ++branch) proceed(path, left, right, branch);
  }

  void proceed(Path path, Thread left, Thread right, std::size_t branch) {
    runner_.advance(left, branch);
    runner_.advance(right, branch);
    relate(std::move(path), {{{std::move(left)}, {std::move(right)}}});
  }

  // `ours` and `theirs` are the operands of the left and the right thread.
  void communicate(Path path, const std::array<Thread, 2>& threads, const Terms& ours, const Terms& theirs) {
    const std::array channels{space_.unifier.apply(ours[0]), space_.unifier.apply(theirs[0])};
    const bool isPublic = space_.vocabulary.isPublic(channels[0]) || space_.vocabulary.isPublic(channels[1]);
    if (isPublic && channels[0] != channels[1]) {
      Path parting = path;
      parting.premises.disequations.push_back({channels[0], channels[1]});
      emit(parting, Fact{});
      if (!suppose(path, {.equations = {{channels[0], channels[1]}}})) return;
    }
    result_.usesChannels = result_.usesChannels || !isPublic;
    if (processOf(threads[0]).kind == ProcessKind::Input) {
      if (!isPublic) emit(path, {Predicate::Input, path.phase, channels[0], channels[1]});
      return receive(std::move(path), threads, isPublic ? Predicate::Attacker : Predicate::Message, channels);
    }
    emit(path, isPublic ? Fact{Predicate::Attacker, path.phase, ours[1], theirs[1]}
                        : Fact{Predicate::Message, path.phase, space_.vocabulary.list(ours),
                               space_.vocabulary.list(theirs)});
    proceed(std::move(path), threads[0], threads[1], 0);
  }

  // Both threads must accept what is on offer, or both refuse it.
  void receive(Path path, std::array<Thread, 2> threads, Predicate source, std::array<Term, 2> channels) {
    Vocabulary& vocabulary = space_.vocabulary;
    const std::array offers{space_.freshVariable(), space_.freshVariable()};
    const auto side = [&](std::size_t i) {
      return source == Predicate::Message ? vocabulary.list({channels[i], offers[i]}) : offers[i];
    };
    path.premises.facts.push_back({source, path.phase, side(0), side(1)});
    path.history = vocabulary.list({path.history, offers[0], offers[1]});
    const Cases leftCases = runner_.casesOfOffer(threads[0], offers[0], path.history);
    const Cases rightCases = runner_.casesOfOffer(threads[1], offers[1], path.history);
    const InputId input = runner_.symbolOfInput(threads[0]);
    const Fact received{Predicate::Received, 0, space_.terms.apply(input, {path.copies}),
                        vocabulary.list(offers)};
    for (const Case& onLeft : leftCases) {
      for (const Case& onRight : rightCases) {
        if (!onLeft.succeeds && !onRight.succeeds) continue;
        const Bindings::Trial trial(space_.unifier);
        Path branch = path;
        if (!suppose(branch, onLeft) || !suppose(branch, onRight)) continue;
        if (onLeft.succeeds != onRight.succeeds) {
          emit(branch, Fact{});
          continue;
        }
        branch.route.inputs.push_back(input);
        if (plan_.precise.contains(input)) {
          branch.premises.facts.push_back(received);
          result_.choices.preciseInputs.insert(threads[0].process);
        }
        Sides sides{{{threads[0]}, {threads[1]}}};
        runner_.accept(sides[0][0], onLeft);
        runner_.accept(sides[1][0], onRight);
        relate(std::move(branch), std::move(sides));
      }
    }
  }

  Workspace& space_;
  const Plan& plan_;
  Scopes scopes_;
  Pairer pairer_;
  SymbolicRunner runner_;
  Simplifier simplifier_;
  ProcessClauses result_;
  bool lost_ = false;  // One clause is enough to derive `bad`, so the rest are not needed.
};

}  // namespace

ProcessClauses translate(Workspace& space, const Query& query, const Plan& plan) {
  return Translator(space, plan).run(query);
}

}  // namespace pibisim::lockstep
