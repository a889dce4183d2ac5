// Decides one query.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "calculus/model.hpp"
#include "methods/reductions.hpp"
#include "smt/oracle.hpp"
#include "trusted/formula.hpp"

namespace pibisim {

class PositionTable;

struct Progress {
  std::uint64_t states = 0;
  double seconds = 0;
};

struct CheckOptions {
  std::optional<QueryKind> kind;       // --as
  std::optional<Semantics> semantics;  // --semantics
  Limits limits;
  unsigned jobs = 1;
  bool presolve = true;
  // Whether the solver confirms an attack, which is replayed in any case. Tests of the search switch this
  // off, since starting the solver takes longer than a small search.
  bool confirmAttacks = true;
  Reductions reductions;
  SolverOptions solver;
  std::function<void(const Progress&)> onProgress;  // Called now and then, by one thread at a time.
  // How often an input may be refined at one step. By default, as often as the theory needs; and with
  // recursive equations, as often as a few seconds allow.
  std::optional<std::uint32_t> depth;
  // For a query that outlives this process or is shared with others: its position table, and this process's
  // rank if others are working on it now.
  PositionTable* table = nullptr;
  std::optional<std::uint32_t> rank;
};

// The share of the memory limit that a query's position table may take.
std::size_t positionTableBytes(const Limits& limits);

enum class Verdict : std::uint8_t { Equivalent, Attack, Unknown };

constexpr std::string_view toString(Verdict verdict) {
  return verdict == Verdict::Equivalent ? "equivalent" : verdict == Verdict::Attack ? "attack" : "unknown";
}

struct Stats {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  std::uint64_t patterns = 0;
  std::uint64_t solverQueries = 0;
  std::uint64_t solverCacheHits = 0;
  double solverSeconds = 0;
  std::map<std::string, double> stageSeconds;
  std::map<std::string, std::uint64_t> sharing;  // Counts of what came from a checkpoint or from other ranks.
};

struct Result {
  std::size_t query = 0;  // From 0.
  QueryKind kind = QueryKind::ObsEquiv;
  Semantics semantics = Semantics::Classic;
  Verdict verdict = Verdict::Unknown;
  std::string reason;              // For Unknown.
  std::string method;              // The stage that gave the verdict.
  std::optional<Witness> witness;  // For Attack: already replayed, and confirmed by the solver.
  double seconds = 0;
  Stats stats;
};

// Every limit and failure gives Verdict::Unknown; this throws nothing but InputError.
Result checkQuery(const Model& model, std::size_t query, const CheckOptions& options);

}  // namespace pibisim
