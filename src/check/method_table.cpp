#include "check/method_table.hpp"

#include "methods/game/method.hpp"
#include "methods/graph/method.hpp"
#include "methods/initial/method.hpp"
#include "methods/lockstep/method.hpp"
#include "methods/random/method.hpp"

namespace pibisim {
namespace {

bool forFrames(QueryKind kind, const CheckOptions&) {
  return kind == QueryKind::StaticEquiv || kind == QueryKind::Deducible;
}

// For a query about processes, if all these reductions are on.
template <bool Reductions::*... on>
bool with(QueryKind kind, const CheckOptions& options) {
  return !forFrames(kind, options) && ((options.reductions.*on) && ...);
}

template <QueryKind asked, bool Reductions::*... on>
bool only(QueryKind kind, const CheckOptions& options) {
  return kind == asked && with<on...>(kind, options);
}

bool withoutGame(QueryKind kind, const CheckOptions& options) {
  return with<>(kind, options) && !options.reductions.lazy;
}

// The lockstep proof reasons by normal forms alone, so it is no part of the pure solver path.
bool withLockstep(QueryKind kind, const CheckOptions& options) {
  return with<&Reductions::lockstep>(kind, options) && options.presolve;
}

constexpr auto lazy = &Reductions::lazy;
constexpr auto obs = QueryKind::ObsEquiv;
constexpr auto trace = QueryKind::TraceEquiv;

// clang-format off
constexpr auto methods = std::to_array<MethodInfo>({
  // stage           method                 applies                                        head start, share, fades after
  {"frames",         decideFrames,          forFrames,                                         0,  1,     0},
  {"small graph",    unfoldSmallGraph,      with<&Reductions::eagerFirst>,                    50,  4,     0},
  {"initial states", compareInitialStates,  with<>,                                           50,  4,     0},
  {"lockstep",       proveByLockstep,       withLockstep,                                     30, 16, 10000},
  {"full graph",     unfoldFullGraph,       withoutGame,                                       0,  4,     0},
  {"bisimilarity",   playGame,              only<obs, lazy>,                                  10,  4,     0, Workers::EachRank},
  {"bisimilarity",   playBisimilarityFirst, only<trace, lazy, &Reductions::bisimilarityFirst>, 10, 12,     0, Workers::EachRank},
  {"traces",         playGame,              only<trace, lazy>,                                 5,  4,     0, Workers::EachRank},
  {"short attacks",  playShortGames,        with<lazy>,                                        0,  1,    50, Workers::EachRank, false},
  {"scouts",         runAtRandom,           with<lazy, &Reductions::scout>,                    0,  2,   100, Workers::EachJob,  false},
});
// clang-format on

}  // namespace

std::span<const MethodInfo> allMethods() { return methods; }

}  // namespace pibisim
