// The page is a fixed script and style sheet (src/report/page) around one block of JSON. Text from a
// model occurs in that block alone, and the script puts it on the page as text nodes.
#include "report/html.hpp"

#include <set>

#include "methods/graph/quotient.hpp"
#include "report/attack_json.hpp"
#include "report/narrator.hpp"
#include "report/palette.hpp"
#include "support/text.hpp"

namespace pibisim {
namespace {

constexpr std::string_view styleSheet =
#include "report_css.inc"
    ;
constexpr std::string_view script =
#include "report_js.inc"
    ;
// What makes a proof small enough to show.
constexpr std::uint64_t mostProofSteps = 3000;
constexpr std::size_t mostClasses = 100;
constexpr double mostProofSeconds = 1;

std::optional<quotient::Classes> smallBisimulation(const Model& model, const Result& result) {
  if (result.kind != QueryKind::ObsEquiv && result.kind != QueryKind::TraceEquiv) return std::nullopt;
  try {
    const Budget budget(Limits{mostProofSeconds, std::nullopt, nullptr});
    auto classes = quotient::classesOf(model, result.query, result.semantics, mostProofSteps, budget);
    const bool isProof = classes && classes->bisimilar() && classes->doubt.empty();
    return isProof && classes->blocks.size() <= mostClasses ? classes : std::nullopt;
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

Json stateJson(const quotient::Classes& classes, const quotient::State& state) {
  Json json{{"side", wordFor(state.side)},
            {"frame", Json::array()},
            {"threads", Json::array()},
            {"rows", state.rows}};
  for (std::size_t i = 0; i < state.frame.size(); ++i)
    json["frame"].push_back(classes.handles[i] + " = " + state.frame[i]);
  for (const SourceSpan& span : state.threads) json["threads"].push_back({span.line, span.column});
  return json;
}

Json classesJson(const quotient::Classes& classes) {
  std::vector<std::set<std::pair<std::string, std::uint32_t>>> steps(classes.blocks.size());
  for (const quotient::Transition& transition : classes.transitions) {
    const std::uint32_t from = classes.states[transition.source].block;
    const std::uint32_t to = classes.states[transition.target].block;
    if (from != to)
      steps[from].emplace(transition.label.empty() ? wordFor(Action::Silent) : transition.label, to);
  }
  Json json = Json::array();
  for (const std::vector<std::uint32_t>& block : classes.blocks) {
    Json states = Json::array();
    for (const std::uint32_t state : block) states.push_back(stateJson(classes, classes.states[state]));
    const std::vector<std::string>& history = classes.histories[classes.states[block[0]].frameClass];
    json.push_back({{"history", history}, {"states", states}, {"steps", steps[json.size()]}});
  }
  return json;
}

Json resultJson(const Model& model, const Result& result) {
  const Query& query = model.queries[result.query];
  const std::array<std::string, 2> names = sideNames(query);
  Json json{{"file", harmless(model.sources.front().path)},
            {"query", result.query + 1},
            {"kind", toString(result.kind)},
            {"semantics", toString(result.semantics)},
            {"verdict", toString(result.verdict)},
            {"reason", result.reason},
            {"seconds", result.seconds},
            {"states", result.stats.states},
            {"titles", {{"left", query.leftTitle}, {"right", query.rightTitle}}},
            {"names", {{"left", names[0]}, {"right", names[1]}}}};
  if (query.sessions) json["sessions"] = *query.sessions;
  if (result.verdict == Verdict::Equivalent) {
    if (const auto classes = smallBisimulation(model, result)) json["classes"] = classesJson(*classes);
  }
  if (result.witness) {
    json["witness"] = witnessJson(model, result);
    json["witness"].erase("saved");
    if (result.kind != QueryKind::Deducible) json["game"] = gameJson(model, result);
  }
  return json;
}

}  // namespace

std::string htmlReport(std::span<const CheckedQuery> checked) {
  Json results = Json::array();
  for (const auto& [model, result] : checked) results.push_back(resultJson(*model, result));
  std::string page = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>pibisim report</title>
<style>
)";
  page.append(styleSheet).append(R"(</style>
</head>
<body>
<main id="report"><h1>pibisim report</h1><noscript>This page needs JavaScript.</noscript></main>
<script id="results" type="application/json">)");
  // JSON has a < in strings alone, and without one nothing can end the element or open a comment.
  page.append(escaped(oneLine(results), "<", {"\\u003c"})).append("</script>\n<script>\n").append(script);
  return page.append("</script>\n</body>\n</html>\n");
}

}  // namespace pibisim
