// What the user asks of a check, and how its memory is shared out.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "calculus/model.hpp"
#include "methods/reductions.hpp"
#include "smt/oracle.hpp"

namespace pibisim {

class PositionTable;

struct Progress {
  std::uint64_t states = 0;
  double seconds = 0;
};

// Whether a proof goes to the separate checker: never; if that is not much more work; or else it is no proof.
enum class Certify : std::uint8_t { Off, WithinBudget, Always };

struct CheckOptions {
  std::optional<QueryKind> kind;       // --as
  std::optional<Semantics> semantics;  // --semantics
  Limits limits;
  unsigned jobs = 1;
  bool presolve = true;
  // Whether the solver confirms an attack, which is replayed in any case. Tests of the search switch this
  // off, since starting the solver takes longer than a small search.
  bool confirmAttacks = true;
  // Whether the engine checks its own invariants, at some cost. An optimised `pibisim` switches this off.
  bool assertions = true;
  Certify certify = Certify::WithinBudget;
  bool keepCertificate = false;
  std::optional<std::string> provedBy;  // The method of an earlier run's proof, which is left to certify.
  Reductions reductions;
  SolverOptions solver;
  std::function<void(const Progress&)> onProgress;  // Called now and then, by one thread at a time.
  // How often an input may be narrowed at one step. By default, as often as the theory needs; and with
  // recursive equations, as often as a few seconds allow.
  std::optional<std::uint32_t> depth;
  // For a query that outlives this process or is shared with others: its position table, and this process's
  // rank if others are working on it now.
  PositionTable* table = nullptr;
  std::optional<std::uint32_t> rank;
};

// Without --memory, a search keeps itself to about this much.
constexpr std::uint64_t defaultMemory = std::uint64_t{1800} << 20U;

inline std::size_t positionTableBytes(const Limits& limits) {
  return limits.bytes.value_or(defaultMemory) / 5 * 2;
}

// For the terms and caches of one worker. Up to four methods have a worker for each job.
inline std::size_t cacheBytes(const CheckOptions& options) {
  return std::min<std::size_t>(options.limits.bytes.value_or(defaultMemory) / 12 / options.jobs, 160U << 20U);
}

}  // namespace pibisim
