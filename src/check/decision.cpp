#include "check/decision.hpp"

#include <fmt/core.h>

#include "lts/formulas.hpp"
#include "methods/graph/decide.hpp"
#include "methods/lockstep/lockstep.hpp"

namespace pibisim {
namespace {

constexpr std::uint64_t noLimit = ~std::uint64_t{0};
constexpr std::uint64_t smallSteps = 1500;  // A model is small if its full LTS takes no more.
constexpr std::size_t smallThreads = 64;
constexpr std::uint64_t firstLockstepEffort = 30000;
constexpr std::size_t confirmedFrames = 32;
// Beyond subterm rules, special cases may go on for ever, so their depth is bounded and the bound is raised:
// by one with recursive equations, and else by doubling, since most such searches close. Raising it stops at
// `deepestPattern`, or after `deepeningSteps` and `deepeningFactor` times the steps of the first bound.
constexpr std::uint32_t recursiveDepth = 2;
constexpr std::uint32_t closingDepth = 6;
constexpr std::uint32_t deepestPattern = 24;
constexpr std::uint64_t deepeningSteps = 400000;
constexpr std::uint64_t deepeningFactor = 20;

}  // namespace

Decision::Decision(const Model& model, const CheckOptions& options, const Budget& budget,
                   SolverStats& solverStats, Result& result)
    : model_(model),
      options_(options),
      budget_(budget),
      solverStats_(solverStats),
      result_(result),
      program_(model, model.queries[result.query], result.semantics, budget),
      // It reasons by normal forms alone, so it is no part of the pure solver path.
      lockstepOpen_(options.reductions.lockstep && options.presolve) {}

UnfoldingOptions Decision::unfolding(bool presolve) const {
  const Reductions& reductions = options_.reductions;
  return {reductions.canonical, reductions.symmetry, reductions.forget, presolve ? nullptr : &options_.solver,
          &solverStats_};
}

void Decision::attack(Witness witness, std::string method) {
  result_.verdict = Verdict::Attack;
  result_.witness = std::move(witness);
  result_.method = std::move(method);
}

void Decision::proved(std::string method) {
  result_.verdict = Verdict::Equivalent;
  result_.method = std::move(method);
}

// Why finding no attack is no proof; empty if it is one.
std::string Decision::doubt(const Closing& closing) const {
  if (!model_.theory.whyNoProof.empty()) return model_.theory.whyNoProof;
  if (!model_.theory.whyNotCanonical.empty()) return model_.theory.whyNotCanonical;
  if (closing.gap.empty() && closing.cutShort)
    return "the equations let the attacker's inputs be refined without end";
  return closing.gap;
}

void Decision::run() {
  if (result_.kind == QueryKind::StaticEquiv || result_.kind == QueryKind::Deducible) return decideFrames();
  if (unfoldSmall() || lockstep(firstLockstepEffort)) return;
  deepen();
  if (workers_) workers_->release();
}

// One question about frames is cheap, so the solver always decides it.
void Decision::decideFrames() {
  const StageTimer timer(result_.stats, "frames", budget_);
  Unfolder unfolder(model_, program_, unfolding(false), budget_);
  FormulaBuilder formulas(unfolder);
  result_.stats.states = 1;
  if (result_.kind == QueryKind::Deducible) {
    Term secret = Term::None;
    const State state = unfolder.transitions.initialState(Side::Left, &secret);
    if (const Term recipe = unfolder.frames.recipe(state.frame, secret); recipe != Term::None) {
      return attack(formulas.finish({formulas.add({.kind = FormulaKind::Reveals, .left = recipe})}),
                    "saturation");
    }
  } else if (settledAtOnce(unfolder)) {
    return;
  }
  const std::string why = doubt({false, unfolder.env.gap});
  if (!why.empty()) throw Undecided("no attack was found, but that is no proof: " + why);
  proved("saturation");
}

// Frames that differ from the start, or two sides that are one process up to renaming and the equations.
bool Decision::settledAtOnce(Unfolder& unfolder) {
  Position pair = unfolder.initialPair();
  if (!unfolder.frames.equivalent(pair.states[0].frame, pair.states[1].frame)) {
    FormulaBuilder formulas(unfolder);
    attack(formulas.finish(formulas.byFrames(pair.states[0], pair.states[1])), "saturation");
    return true;
  }
  // Without canonical forms, a test on the way to the first actions may have been judged wrongly.
  const Query& query = program_.query();
  const bool sameCode = program_[query.left.body].whole == program_[query.right.body].whole &&
                        query.left.names.empty() && query.right.names.empty();
  if ((model_.theory.whyNotCanonical.empty() || sameCode) &&
      unfolder.canonicaliser.canonicalise(pair).sidesAlike) {
    result_.stats.states += 2;
    proved("structural equivalence");
  }
  return settled();
}

std::uint32_t Decision::firstDepth() const {
  const TheoryClass theory = model_.theory.theoryClass;
  const std::uint32_t depth = theory == TheoryClass::Subterm    ? unbounded
                              : theory < TheoryClass::Recursive ? closingDepth
                                                                : recursiveDepth;
  return std::min(depth, options_.depth.value_or(unbounded));
}

bool Decision::unfoldSmall() {
  const StageTimer timer(result_.stats, "small graph", budget_);
  Unfolder unfolder(model_, program_, unfolding(options_.presolve), budget_);
  if (options_.reductions.eagerFirst &&
      unfolder.transitions.initialState(Side::Left).threads.size() <= smallThreads) {
    const std::optional<Closing> closing = searchInFull(unfolder, smallSteps, firstDepth());
    if (closing && !settled() && doubt(*closing).empty()) proved(closedBy_);
  }
  return settled() || settledAtOnce(unfolder);
}

bool Decision::lockstep(std::uint64_t effort) {
  if (!lockstepOpen_) return false;
  const StageTimer timer(result_.stats, "lockstep", budget_);
  const LockstepOutcome outcome = proveLockstep(model_, program_.query(), effort, budget_);
  lockstepOpen_ = outcome == LockstepOutcome::TooCostly;
  if (outcome == LockstepOutcome::Proved) proved("lockstep");
  return settled();
}

void Decision::deepen() {
  const bool recursive = model_.theory.theoryClass >= TheoryClass::Recursive;
  std::string covered;
  const std::uint32_t deepest = options_.depth.value_or(deepestPattern);
  std::uint64_t maxSteps = noLimit;
  for (std::uint32_t depth = firstDepth();; depth = std::min(recursive ? depth + 1 : depth * 2, deepest)) {
    std::optional<Closing> closing;
    try {
      if (options_.reductions.lazy) {
        closing = searchLazily(maxSteps, depth);
      } else {
        const StageTimer timer(result_.stats, "full graph", budget_);
        Unfolder unfolder(model_, program_, unfolding(options_.presolve), budget_);
        closing = searchInFull(unfolder, maxSteps, depth);
      }
    } catch (const OutOfBudget& limit) {
      throw OutOfBudget(covered.empty() ? limit.what() : fmt::format("{}; {}", limit.what(), covered));
    }
    if (settled()) return;
    if (!closing) throw Undecided(covered);
    const std::string why = doubt(*closing);
    if (why.empty()) return proved(closedBy_);
    if (covered.empty() && !options_.depth) {
      maxSteps = deepeningSteps + (recursive ? 1 : deepeningFactor) * result_.stats.transitions;
    }
    covered = fmt::format(
        "no attack was found{}, but that is no proof: {}",
        depth == unbounded ? "" : fmt::format(" to depth {} (refinements of the inputs at each step)", depth),
        why);
    if (!closing->cutShort || depth >= deepest) throw Undecided(covered);
  }
}

std::optional<Decision::Closing> Decision::searchInFull(Unfolder& unfolder, std::uint64_t maxSteps,
                                                        std::uint32_t depth) {
  std::optional<FullVerdict> verdict = decideInFull(unfolder, result_.kind, maxSteps, depth);
  if (!verdict) return std::nullopt;
  result_.stats.states += verdict->states;
  result_.stats.transitions += verdict->transitions;
  result_.stats.patterns += verdict->patterns;
  closedBy_ = result_.kind == QueryKind::TraceEquiv ? "full unfolding" : "partition refinement";
  if (verdict->attack) {
    attack(std::move(*verdict->attack), closedBy_);
  } else if (options_.presolve) {
    // A spot check of the presolver, on the frames that it called equivalent.
    unfolder.env.oracle = makeOracle(unfolder.env.rewriter, options_.solver, solverStats_, budget_);
    verdict->equivalentFrames.resize(std::min(verdict->equivalentFrames.size(), confirmedFrames));
    for (const auto& [first, second] : verdict->equivalentFrames)
      unfolder.frames.distinguishByLastEntry(first, second);
    unfolder.env.oracle.reset();
  }
  return Closing{verdict->cutShort, unfolder.env.gap};
}

}  // namespace pibisim
