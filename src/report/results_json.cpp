#include "report/results_json.hpp"

#include <fmt/core.h>

#include <cmath>

#include "report/attack_json.hpp"
#include "support/text.hpp"

namespace pibisim {
namespace {

double toMicroseconds(double seconds) { return std::round(seconds * 1e6) / 1e6; }

Json statsJson(const Stats& stats) {
  Json stages = Json::object();
  for (const auto& [stage, seconds] : stats.stageSeconds) stages[stage] = toMicroseconds(seconds);
  Json json{{"states", stats.states},
            {"transitions", stats.transitions},
            {"patterns", stats.patterns},
            {"solver_queries", stats.solverQueries},
            {"solver_cache_hits", stats.solverCacheHits},
            {"solver_seconds", toMicroseconds(stats.solverSeconds)},
            {"stage_seconds", stages}};
  for (const auto& [name, count] : stats.sharing) json[name] = count;
  return json;
}

std::string listOf(const std::vector<std::string>& items) {
  return items.empty() ? "[]" : "[\n  " + joined(items, ",\n  ") + "\n]";
}

}  // namespace

void JsonResults::add(const std::string& file, const Model& model, const Result& result) {
  Json entry{{"file", file},
             {"query", result.query + 1},
             {"kind", toString(result.kind)},
             {"semantics", toString(result.semantics)},
             {"verdict", toString(result.verdict)}};
  if (result.verdict == Verdict::Unknown) entry["reason"] = result.reason;
  if (const auto sessions = model.queries[result.query].sessions) entry["sessions"] = *sessions;
  if (!result.method.empty()) entry["method"] = result.method;
  if (result.verdict == Verdict::Equivalent) entry["certified"] = result.certified;
  if (result.verdict == Verdict::Equivalent && !result.certified)
    entry["why_not_certified"] = result.whyNotCertified;
  entry["seconds"] = toMicroseconds(result.seconds);
  entry["stats"] = statsJson(result.stats);
  if (result.witness) entry["witness"] = witnessJson(model, result);
  results_.push_back(oneLine(entry));
}

void JsonResults::addUnread(const std::string& file, std::optional<std::uint32_t> query,
                            const std::string& reason, double seconds) {
  results_.push_back(oneLine({{"file", file},
                              {"query", query ? Json(*query) : Json()},
                              {"kind", nullptr},
                              {"semantics", nullptr},
                              {"verdict", toString(Verdict::Unknown)},
                              {"reason", reason},
                              {"seconds", toMicroseconds(seconds)},
                              {"stats", statsJson({})}}));
}

void JsonResults::addError(const Diagnostic& error) {
  Json entry = Json::object();
  if (!error.path.empty()) entry["file"] = error.path;
  if (error.span.line != 0) {
    entry["line"] = error.span.line;
    entry["column"] = error.span.column;
  }
  entry["message"] = error.message;
  if (!error.hint.empty()) entry["hint"] = error.hint;
  errors_.push_back(oneLine(entry));
}

std::string JsonResults::text(bool interrupted) const {
  return fmt::format("{{\"format\": {}, \"results\": {}{}{}}}\n", format, listOf(results_),
                     errors_.empty() ? "" : ", \"errors\": " + listOf(errors_),
                     interrupted ? ", \"interrupted\": true" : "");
}

}  // namespace pibisim
