#include "certificate/certify.hpp"

#include <algorithm>
#include <utility>

#include "certificate/defence.hpp"
#include "certificate/saturated_clauses.hpp"
#include "smt/backend.hpp"

namespace pibisim::proof {
namespace {

constexpr std::uint64_t firstTurn = 5000 * effortPerMillisecond;
constexpr std::uint64_t shareOfUnlikely = 4;

std::vector<ProofKind> kindsToTry(QueryKind query, ProofKind likeliest) {
  if (query == QueryKind::Deducible) return {ProofKind::Frames};
  if (query == QueryKind::StaticEquiv) return {ProofKind::Frames, ProofKind::Identity};
  std::vector<ProofKind> kinds{ProofKind::Identity, ProofKind::Bisimulation, ProofKind::Lockstep};
  if (query == QueryKind::TraceEquiv) kinds.push_back(ProofKind::Traces);
  std::stable_partition(kinds.begin() + 1, kinds.end(), [&](ProofKind kind) { return kind == likeliest; });
  return kinds;
}

// Nothing if there is no proof of this kind, which need not mean that there is none.
std::optional<Certificate> find(const Goal& goal, ProofKind kind, Allowance& allowance) {
  if (kind == ProofKind::Identity && !sidesHaveOneText(goal, allowance)) return std::nullopt;
  if (kind == ProofKind::Identity || kind == ProofKind::Frames) return Certificate{kind};
  if (kind == ProofKind::Lockstep) return findLockstepCertificate(goal, allowance);
  std::optional<Certificate> defence = findDefence(goal, kind, allowance);
  require(defence || (kind == ProofKind::Bisimulation && goal.kind == QueryKind::TraceEquiv),
          "the attacker wins on the checker's own states");
  return defence;
}

}  // namespace

// Without a bound the kinds take turns of growing length, since one may be quick where another never ends.
Certification certify(const Goal& goal, ProofKind likeliest, std::uint64_t effort,
                      const SolverOptions& solver, SolverStats& stats, const Budget& budget) {
  Certification result;
  std::vector<ProofKind> kinds = kindsToTry(goal.kind, likeliest);
  const bool unlimited = effort == Allowance::unlimited;
  for (std::uint64_t turn = unlimited ? firstTurn : effort; !kinds.empty(); turn *= 4) {
    for (const ProofKind kind : std::exchange(kinds, {})) {
      try {
        Allowance forSearch(kind == likeliest ? turn : turn / shareOfUnlikely, budget);
        std::optional<Certificate> certificate = find(goal, kind, forSearch);
        if (!certificate) continue;
        // The check repeats a part of that search, and asks the solver besides.
        Allowance forCheck(unlimited ? effort : 2 * effort, budget);
        checkProof(goal, *certificate, solver, stats, forCheck);
        return {std::move(certificate)};
      } catch (const Rejected& why) {
        // Clauses lose precision, so a proof of another kind may still stand. The game is exact.
        if (kind == likeliest || kind != ProofKind::Lockstep) result = {std::nullopt, why.what(), true};
        if (kind != ProofKind::Lockstep) return result;
      } catch (const AllowanceSpent& why) {
        if (unlimited) kinds.push_back(kind);
        if (!unlimited && result.whyNot.empty()) result.whyNot = why.what();
      } catch (const OutOfBudget& limit) {
        if (!result.refuted) result.whyNot = limit.what();
        return result;
      } catch (const Undecided& why) {
        if (std::string_view(why.what()).starts_with(smt::failurePrefix)) throw;
        if (result.whyNot.empty()) result.whyNot = why.what();
      }
    }
  }
  return result;
}

}  // namespace pibisim::proof
