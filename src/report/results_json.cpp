#include "report/results_json.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "report/explain.hpp"

namespace pibisim {
namespace {

using Json = nlohmann::ordered_json;

std::string oneLine(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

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
  std::string text;
  for (const std::string& item : items) text += (text.empty() ? "\n  " : ",\n  ") + item;
  return "[" + text + (items.empty() ? "]" : "\n]");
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
  if (result.witness) entry["witness"] = Json::parse(witnessJson(model, result));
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
