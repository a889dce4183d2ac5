#include "check/check.hpp"

#include <new>

#include "certificate/certify.hpp"
#include "check/schedule.hpp"
#include "methods/game/position_table.hpp"
#include "support/deep_stack.hpp"
#include "trusted/replay.hpp"

namespace pibisim {
namespace {

// Adds the time until it goes out of scope to a stage's.
class StageTimer {
 public:
  StageTimer(Stats& stats, const char* stage, const Budget& budget)
      : seconds_(stats.stageSeconds[stage]), budget_(budget), start_(budget.elapsedSeconds()) {}
  StageTimer(const StageTimer&) = delete;
  StageTimer& operator=(const StageTimer&) = delete;
  ~StageTimer() { seconds_ += budget_.elapsedSeconds() - start_; }

 private:
  double& seconds_;
  const Budget& budget_;
  double start_;
};

Answer ask(Oracle& oracle, const SideCondition& condition) {
  if (condition.kind == SideCondition::Kind::Deducible)
    return oracle.deducible(condition.frame, condition.left);
  if (condition.kind == SideCondition::Kind::Succeeds)
    return oracle.succeeds(condition.frame, condition.left);
  return oracle.equal(condition.frame, condition.left, condition.right);
}

// An attack stands only if it replays on the concrete semantics and the solver contradicts nothing that it
// rests on.
void confirm(const Model& model, const CheckOptions& options, const Budget& budget, SolverStats& solverStats,
             const Witness& witness, Result& result) {
  std::optional<Replay> replayed;
  {
    const StageTimer timer(result.stats, "replay", budget);
    replayed = replay(model, model.queries[result.query], result.kind, result.semantics, witness, budget);
  }
  const bool canonical = model.theory.whyNotCanonical.empty();
  if (!canonical && (!replayed->separates || replayed->restsOnDisequality)) {
    throw Undecided("a possible attack rests on two messages being different, which is in doubt: " +
                    model.theory.whyNotCanonical);
  }
  if (!replayed->separates)
    throw Undecided("internal error: an attack failed its replay: " + replayed->whyNot);
  if (!options.confirmAttacks) return;
  const StageTimer timer(result.stats, "confirmation", budget);
  Rewriter rewriter(model.signature, model.theory, replayed->terms);
  const std::unique_ptr<Oracle> oracle = makeOracle(rewriter, options.solver, solverStats, budget);
  for (const SideCondition& condition : replayed->conditions) {
    if (!canonical && !condition.holds) continue;
    const Answer answer = ask(*oracle, condition);
    if (answer != Answer::Unknown && (answer == Answer::Yes) != condition.holds) {
      throw Undecided("the solver contradicts a side condition of the attack that was found");
    }
  }
}

proof::ProofKind likeliestProof(const Result& result) {
  if (result.method == "lockstep") return proof::ProofKind::Lockstep;
  const bool byTraces = result.kind == QueryKind::TraceEquiv && !result.method.ends_with("bisimilarity");
  return byTraces ? proof::ProofKind::Traces : proof::ProofKind::Bisimulation;
}

// A proof stands unless it fails its check, or the user insists on a check that cannot be finished.
void certify(const Model& model, const CheckOptions& options, const Budget& budget, SolverStats& solverStats,
             Result& result) {
  constexpr std::uint64_t leastEffort = 100 * effortPerMillisecond;
  constexpr std::uint64_t timesTheSearch = 3;
  if (options.certify == Certify::Off) {
    result.whyNotCertified = "--certify is off";
    return;
  }
  const StageTimer timer(result.stats, "certification", budget);
  const bool always = options.certify == Certify::Always;
  const std::uint64_t effort = always || options.keepCertificate
                                   ? proof::Allowance::unlimited
                                   : std::max(leastEffort, timesTheSearch * result.stats.effort);
  proof::Certification outcome =
      proof::certify({model, model.queries[result.query], result.kind, result.semantics},
                     likeliestProof(result), effort, options.solver, solverStats, budget);
  if (outcome.refuted) throw Undecided("a proof was found, but it fails its check: " + outcome.whyNot);
  if (always && !outcome.certificate)
    throw Undecided("a proof was found, but it is not certified: " + outcome.whyNot);
  result.certified = outcome.certificate.has_value();
  result.whyNotCertified = std::move(outcome.whyNot);
  if (options.keepCertificate) result.certificate = std::move(outcome.certificate);
}

void decide(const Model& model, CheckOptions options, const Budget& budget, SolverStats& solverStats,
            Result& result) {
  const Query& query = model.queries[result.query];
  if (result.kind == QueryKind::SessionEquiv || result.kind == QueryKind::SessionIncl) {
    throw Undecided(
        std::string(toString(result.kind)) +
        " is not supported; ask for --as trace_equiv or --as obs_equiv of the same two processes");
  }
  if (result.kind == QueryKind::Deducible && query.secret == Term::None) {
    throw InputError(diagnose(model.sources, query.span,
                              "this query names no secret, so it cannot be asked as deducible"));
  }
  std::unique_ptr<PositionTable> table;
  if (options.table == nullptr) {
    table = std::make_unique<PositionTable>(positionTableBytes(options.limits));
    options.table = table.get();
  }
  const Program program(model, query, result.semantics, budget);
  Finding finding =
      options.provedBy ? proved(*options.provedBy)
                       : runMethods(allMethods(), {model, program, result.kind, options, solverStats, budget},
                                    result.stats);
  result.verdict = finding.status == Finding::Status::Proved ? Verdict::Equivalent : Verdict::Attack;
  result.method = std::move(finding.method);
  result.witness = std::move(finding.witness);
  if (result.witness) confirm(model, options, budget, solverStats, *result.witness, result);
  if (!result.witness) certify(model, options, budget, solverStats, result);
}

}  // namespace

Result checkQuery(const Model& model, std::size_t query, const CheckOptions& options) {
  const Budget budget(options.limits);
  SolverStats solverStats;
  Result result;
  result.query = query;
  const QueryKind written = model.queries[query].kind;
  result.kind = written == QueryKind::Deducible ? written : options.kind.value_or(written);
  result.semantics = options.semantics.value_or(model.semantics);
  const auto giveUp = [&](std::string reason) {
    result.verdict = Verdict::Unknown;
    result.reason = std::move(reason);
    result.witness.reset();
    result.method.clear();
  };
  try {
    runOnDeepStacks(1, [&](std::size_t) { decide(model, options, budget, solverStats, result); });
  } catch (const Undecided& undecided) {
    giveUp(undecided.what());
  } catch (const std::bad_alloc&) {
    giveUp("the machine's memory ran out");
  }
  result.seconds = budget.elapsedSeconds();
  result.stats.solverQueries = solverStats.queries;
  result.stats.solverCacheHits = solverStats.cacheHits;
  result.stats.solverSeconds = static_cast<double>(solverStats.nanoseconds) / 1e9;
  return result;
}

}  // namespace pibisim
