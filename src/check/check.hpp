// Decides one query.
#pragma once

#include <map>
#include <string>

#include "methods/options.hpp"
#include "trusted/formula.hpp"
#include "trusted/proof/certificate.hpp"

namespace pibisim {

enum class Verdict : std::uint8_t { Equivalent, Attack, Unknown };

constexpr std::string_view toString(Verdict verdict) {
  return verdict == Verdict::Equivalent ? "equivalent" : verdict == Verdict::Attack ? "attack" : "unknown";
}

struct Stats {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  std::uint64_t patterns = 0;
  std::uint64_t effort = 0;  // Of all methods.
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
  std::string method;              // The method that gave the verdict.
  std::optional<Witness> witness;  // For Attack: already replayed, and not contradicted by the solver.
  bool certified = false;          // For Equivalent: the separate checker has accepted a proof.
  std::string whyNotCertified;
  std::optional<proof::Certificate> certificate;  // If certified, and asked for.
  double seconds = 0;
  Stats stats;
};

// Every limit and failure gives Verdict::Unknown; this throws nothing but InputError.
Result checkQuery(const Model& model, std::size_t query, const CheckOptions& options);

}  // namespace pibisim
