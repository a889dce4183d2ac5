// Runs both processes symbolically, a left and a right group of threads at a time, until each group is one
// thread at an action or the groups are paired off.
//
// A name is the symbol of a site, applied to the history of its pair: the indices of copies and the
// messages received. All that matters is that different names of a run get different terms. Within one pair
// they have different sites. Two pairs share sites only if their histories have an index that differs.
#include "trusted/proof/first_clauses.hpp"

#include <array>
#include <numeric>

#include "calculus/process_walk.hpp"
#include "calculus/walk.hpp"
#include "trusted/proof/horn_evaluation.hpp"

namespace pibisim::proof {
namespace {

struct SymbolicThread {
  ProcessId node = ProcessId::Nil;
  Scope scope{};                    // None for a name that nothing has needed yet.
  std::optional<Terms> operands{};  // The channel and the value of its action, once evaluated.
};
using Group = std::vector<SymbolicThread>;

// What holds of a run that has come this far, together with the bindings of the unifier.
struct PairedRun {
  std::array<Group, 2> groups{};
  Clause premises{};
  std::uint32_t phase = 0;
  Term indices = Term::None;
  Term history = Term::None;
  std::uint32_t pair = 0;      // Which pair of threads this is.
  std::uint32_t original = 0;  // Pairs with one number here have the same sites, in the order they meet them.
  Numbers choices{};           // The branches taken. They exclude each other, so they need not share names.
  std::array<Terms, 2> named{};
};

class Translation {
 public:
  Translation(Horn& horn, const Query& query, const Advice& advice)
      : horn_(horn),
        model_(horn.model),
        advice_(advice),
        texts_(model_, query, horn.terms, horn.allowance),
        evaluation_(horn) {
    PairedRun run{.indices = horn.list({}), .history = horn.list({})};
    for (const std::size_t side : {0, 1}) {
      const ExtendedProcess& process = side == 0 ? query.left : query.right;
      SymbolicThread& thread = run.groups[side].emplace_back(SymbolicThread{process.body});
      for (const Term name : process.names) thread.scope[name] = Term::None;
      makeNames(run, side, thread, process.frame);
    }
    for (std::size_t i = 0; i < query.left.frame.size(); ++i) {
      const Outcomes left = evaluation_.ofTerms({&query.left.frame[i], 1}, run.groups[0][0].scope);
      const Outcomes right = evaluation_.ofTerms({&query.right.frame[i], 1}, run.groups[1][0].scope);
      forEachPair(run, left, right, [&](PairedRun& branch, const Outcome& ours, const Outcome& theirs) {
        const bool both = ours.values && theirs.values;
        conclude(branch,
                 both ? Fact{Predicate::Attacker, 0, ours.values->at(0), theirs.values->at(0)} : Fact{});
      });
    }
    relate(std::move(run));
    clauses.phases = texts_.phases();
  }

  FirstClauses clauses;

 private:
  enum Purpose : std::uint8_t { ForGroup, ForInput, ForName };

  std::uint32_t numberOf(const Numbers& key) {
    return numbers_.try_emplace(key, numbers_.size() + 1).first->second;
  }

  std::uint32_t siteOf(const PairedRun& run, Purpose purpose, Numbers key) {
    horn_.allowance.spend(10 + key.size());
    key.insert(key.end(), run.choices.begin(), run.choices.end());
    key.insert(key.end(), {static_cast<std::uint32_t>(run.choices.size()), purpose});
    std::map<Numbers, std::uint32_t>& met = met_[run.pair];
    const std::uint32_t rank = met.try_emplace(std::move(key), met.size()).first->second;
    return sites_.try_emplace({run.original, rank}, sites_.size() + 1).first->second;
  }

  void conclude(const PairedRun& run, const Fact& conclusion) {
    horn_.simplify({run.premises.facts, run.premises.disequations, conclusion}, clauses.ordinary);
  }

  void addIndex(PairedRun& run) {
    const Term index = horn_.fresh();
    run.indices = horn_.list({run.indices, index});
    run.history = horn_.list({run.history, index});
  }

  void makeNames(PairedRun& run, std::size_t side, SymbolicThread& thread, TermSpan written) {
    for (const Term variable : subtermsOf(horn_.terms, written)) {
      const auto entry = thread.scope.find(variable);
      if (entry == thread.scope.end() || entry->second != Term::None) continue;
      const auto earlier = static_cast<std::uint32_t>(std::ranges::count(run.named[side], variable));
      run.named[side].push_back(variable);
      const std::uint32_t site =
          siteOf(run, ForName, {static_cast<std::uint32_t>(side), horn_.terms.index(variable), earlier});
      entry->second = horn_.tagged(horn_.terms.sort(variable, model_.signature),
                                   horn_.terms.apply(horn_.symbolOfSite(site), {run.history}));
    }
  }

  // Takes the steps that evaluate nothing, and adds the threads that remain to the group.
  void spread(PairedRun& run, std::size_t side, SymbolicThread thread) {
    const Allowance::Level level(horn_.allowance);
    const auto acts = [&](ProcessId id) { return texts_[id].code != 0; };
    for (; acts(thread.node); thread.node = model_[thread.node].next[0]) {
      const Process& node = model_[thread.node];
      const bool isParallel = node.kind == ProcessKind::Parallel;
      const bool copies = node.kind == ProcessKind::Replicate && node.number > 1;
      // The parts of a thread share its names.
      if (copies || (isParallel && std::ranges::count_if(node.next, acts) > 1)) {
        makeNames(run, side, thread, texts_[thread.node].variables);
      }
      if (isParallel) {
        for (const ProcessId part : node.next) spread(run, side, continued(thread, part));
        return;
      }
      if (node.kind == ProcessKind::Phase && node.number < run.phase) return;
      if (node.kind == ProcessKind::New) {
        thread.scope[node.binds[0]] = Term::None;
      } else if (node.kind == ProcessKind::Phase ? node.number > run.phase
                                                 : copies || node.kind != ProcessKind::Replicate) {
        return run.groups[side].push_back(std::move(thread));
      }
    }
  }

  // Keeps the variables that the continuation needs.
  SymbolicThread continued(const SymbolicThread& thread, ProcessId next) {
    SymbolicThread result{next};
    horn_.allowance.spend(2 * texts_[next].variables.size());
    for (const Term variable : texts_[next].variables) result.scope[variable] = thread.scope.at(variable);
    return result;
  }

  SymbolicThread accepted(SymbolicThread thread, const Terms& values) {
    const Process& node = model_[thread.node];
    for (std::size_t i = 0; i < values.size(); ++i) thread.scope[node.binds[i]] = values[i];
    return continued(thread, node.next[0]);
  }

  bool mustEvaluate(const SymbolicThread& thread) const {
    const ProcessKind kind = model_[thread.node].kind;
    return !thread.operands && (kind == ProcessKind::Let || kind == ProcessKind::Input ||
                                kind == ProcessKind::Output || kind == ProcessKind::Insert);
  }

  void relate(PairedRun run) {
    const Allowance::Level level(horn_.allowance);
    Numbers key;
    std::optional<std::uint32_t> unevaluated;
    for (const std::size_t side : {0, 1}) {
      for (SymbolicThread& thread : std::exchange(run.groups[side], {})) spread(run, side, std::move(thread));
      for (const SymbolicThread& thread : run.groups[side]) {
        if (!unevaluated && mustEvaluate(thread)) unevaluated = key.size() - side;
        key.push_back(2 * static_cast<std::uint32_t>(thread.node) + (thread.operands ? 1 : 0));
      }
      if (side == 0) key.push_back(0);
    }
    const std::uint32_t site = siteOf(run, ForGroup, key);
    if (const std::optional<Grouping> grouping = advice_.groupingAt(site, key)) {
      if (grouping->kind == Grouping::Kind::Pair) return pairOff(run, site, *grouping);
      if (grouping->kind == Grouping::Kind::Unfold) return unfold(std::move(run));
      unevaluated = grouping->thread;
    }
    if (unevaluated) return evaluate(std::move(run), *unevaluated);
    if (run.groups[0].size() == 1 && run.groups[1].size() == 1) return act(std::move(run));
    if (key.size() > 1) conclude(run, Fact{});
  }

  void unfold(PairedRun run) {
    bool unfolded = false;
    for (Group& group : run.groups) {
      for (const SymbolicThread& thread : std::exchange(group, {})) {
        const Process& node = model_[thread.node];
        const bool copies = node.kind == ProcessKind::Replicate;
        horn_.allowance.spend(copies ? node.number : 1);
        group.insert(group.end(), copies ? node.number : 1,
                     copies ? continued(thread, node.next[0]) : thread);
        unfolded |= copies;
      }
    }
    require(unfolded, "there is no replication to unfold");
    relate(std::move(run));
  }

  void pairOff(PairedRun& run, std::uint32_t site, const Grouping& grouping) {
    const std::array<Group, 2> groups = std::exchange(run.groups, {});
    Numbers sorted = grouping.partners;
    Numbers all(groups[1].size());
    std::ranges::sort(sorted);
    std::iota(all.begin(), all.end(), 0);
    require(all.size() > 1 && groups[0].size() == all.size() && sorted == all &&
                grouping.originals.size() == all.size(),
            "a pairing is no bijection of the threads");
    std::map<std::uint32_t, std::size_t> copies;
    for (const std::uint32_t original : grouping.originals) ++copies[original];
    run.named = {};
    for (const std::uint32_t i : all) {
      PairedRun branch = run;
      branch.groups = {{{groups[0][i]}, {groups[1][grouping.partners[i]]}}};
      branch.pair = numberOf({run.pair, site, i});
      branch.original = numberOf({site, grouping.originals[i]});
      if (copies[grouping.originals[i]] > 1) addIndex(branch);
      relate(std::move(branch));
    }
  }

  bool suppose(PairedRun& run, const Outcome& outcome) {
    if (outcome.variables == outcome.instances && outcome.disequations.empty()) return true;
    return evaluation_.suppose(outcome, run.premises) && horn_.tighten(run.premises);
  }

  template <class Visit>
  void forEachPair(const PairedRun& run, const Outcomes& left, const Outcomes& right, const Visit& visit) {
    for (const Outcome& ours : left) {
      for (const Outcome& theirs : right) {
        const Unifier::Trial trial(horn_.unifier);
        PairedRun branch = run;
        if (suppose(branch, ours) && suppose(branch, theirs)) visit(branch, ours, theirs);
      }
    }
  }

  // The terms of a Let or a Get, or the operands of an action.
  Terms termsAt(const SymbolicThread& thread) const {
    const std::array<Term, 4> all = termsOf(model_[thread.node]);
    Terms written(all.begin(), all.end());
    std::erase(written, Term::None);
    return written;
  }

  void evaluate(PairedRun run, std::size_t number) {
    const std::size_t side = number < run.groups[0].size() ? 0 : 1;
    number -= side * run.groups[0].size();
    require(number < run.groups[side].size() && mustEvaluate(run.groups[side][number]),
            "there is nothing to evaluate");
    SymbolicThread& thread = run.groups[side][number];
    const Process& node = model_[thread.node];
    const bool isLet = node.kind == ProcessKind::Let;
    makeNames(run, side, thread, termsAt(thread));
    const Outcomes outcomes =
        isLet ? evaluation_.ofTest(node, texts_[thread.node].test, Term::None, thread.scope)
              : evaluation_.ofTerms(termsAt(thread), thread.scope);
    for (const Outcome& outcome : outcomes) {
      const Unifier::Trial trial(horn_.unifier);
      horn_.allowance.spend(10 * (run.groups[0].size() + run.groups[1].size()));
      PairedRun branch = run;
      if (!suppose(branch, outcome)) continue;
      SymbolicThread& next = branch.groups[side][number];
      if (!outcome.values) {
        next = continued(thread, isLet ? node.next[1] : ProcessId::Nil);
      } else if (isLet) {
        next = accepted(thread, *outcome.values);
      } else {
        next.operands = outcome.values;
      }
      relate(std::move(branch));
    }
  }

  void proceed(PairedRun run, std::uint32_t branch) {
    if (model_[run.groups[0][0].node].kind == ProcessKind::Choice) run.choices.push_back(branch);
    for (Group& group : run.groups) group[0] = continued(group[0], model_[group[0].node].next[branch]);
    relate(std::move(run));
  }

  // The attacker knows such a channel, so what is sent on it is just what it knows.
  bool isPublicOnBothSides(Term left, Term right) {
    const Term channel = horn_.unifier.apply(left);
    return channel == horn_.unifier.apply(right) &&
           std::ranges::all_of(subtermsOf(horn_.terms, std::array{channel}),
                               [&](Term x) { return horn_.isData(x); });
  }

  void act(PairedRun run) {
    const Process& node = model_[run.groups[0][0].node];
    const Process& other = model_[run.groups[1][0].node];
    if (node.kind != other.kind || node.number != other.number ||
        node.fromThreadsOnly != other.fromThreadsOnly || node.next.size() != other.next.size()) {
      return conclude(run, Fact{});
    }
    const Terms ours = run.groups[0][0].operands.value_or(Terms{});
    const Terms theirs = run.groups[1][0].operands.value_or(Terms{});
    if (node.kind == ProcessKind::Get) {
      proceed(run, 1);
      return receive(std::move(run), Predicate::Table, {});
    }
    if (node.kind == ProcessKind::Input) {
      if (isPublicOnBothSides(ours[0], theirs[0])) return receive(std::move(run), Predicate::Attacker, {});
      conclude(run, {Predicate::Input, run.phase, ours[0], theirs[0]});
      return receive(std::move(run), Predicate::Message, {ours[0], theirs[0]});
    }
    if (node.kind == ProcessKind::Output) {
      conclude(run, isPublicOnBothSides(ours[0], theirs[0])
                        ? Fact{Predicate::Attacker, run.phase, ours[1], theirs[1]}
                        : Fact{Predicate::Message, run.phase, horn_.list(ours), horn_.list(theirs)});
    }
    if (node.kind == ProcessKind::Insert) conclude(run, {Predicate::Table, run.phase, ours[0], theirs[0]});
    if (node.kind == ProcessKind::Phase) run.phase = node.number;
    if (node.kind == ProcessKind::Replicate) addIndex(run);
    for (std::uint32_t branch = 0; branch < node.next.size(); ++branch) proceed(run, branch);
  }

  // Both threads must accept what is on offer, or both refuse it.
  void receive(PairedRun run, Predicate source, std::array<Term, 2> channels) {
    const Terms offers = horn_.fresh(2);
    run.history = horn_.list({run.history, offers[0], offers[1]});
    std::array<Term, 2> sides{offers[0], offers[1]};
    std::array<Outcomes, 2> outcomes;
    for (const std::size_t side : {0, 1}) {
      SymbolicThread& thread = run.groups[side][0];
      if (source == Predicate::Message) sides[side] = horn_.list({channels[side], offers[side]});
      makeNames(run, side, thread, termsAt(thread));
      outcomes[side] =
          evaluation_.ofTest(model_[thread.node], texts_[thread.node].test, offers[side], thread.scope);
    }
    run.premises.facts.push_back({source, run.phase, sides[0], sides[1]});
    const ProcessId input = run.groups[0][0].node;
    const std::uint32_t site = siteOf(run, ForInput, {static_cast<std::uint32_t>(input)});
    const Fact received{Predicate::Received, 0, horn_.terms.apply(horn_.symbolOfSite(site), {run.indices}),
                        horn_.list(offers)};
    forEachPair(
        run, outcomes[0], outcomes[1], [&](PairedRun& branch, const Outcome& ours, const Outcome& theirs) {
          if (!ours.values && !theirs.values) return;
          if (!ours.values || !theirs.values) return conclude(branch, Fact{});
          if (advice_.isPrecise(site, input)) branch.premises.facts.push_back(received);
          branch.groups = {
              {{accepted(run.groups[0][0], *ours.values)}, {accepted(run.groups[1][0], *theirs.values)}}};
          relate(std::move(branch));
        });
  }

  Horn& horn_;
  const Model& model_;
  const Advice& advice_;
  Texts texts_;
  HornEvaluation evaluation_;
  std::map<Numbers, std::uint32_t> numbers_;
  std::map<std::uint32_t, std::map<Numbers, std::uint32_t>> met_;  // By pair.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> sites_;
};

}  // namespace

FirstClauses firstClauses(Horn& horn, const Query& query, const Advice& advice) {
  FirstClauses clauses = Translation(horn, query, advice).clauses;
  addAttackerClauses(horn, clauses);
  return clauses;
}

}  // namespace pibisim::proof
