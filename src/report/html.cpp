// The page is a fixed script and style sheet (src/report/page) around one block of JSON. Text from a
// model occurs in that block alone, and the script puts it on the page as text nodes.
#include "report/html.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "methods/graph/quotient.hpp"
#include "report/attack_tree.hpp"
#include "report/explain.hpp"
#include "report/narrator.hpp"
#include "report/palette.hpp"

namespace pibisim {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::string_view styleSheet =
#include "report_css.inc"
    ;
constexpr std::string_view script =
#include "report_js.inc"
    ;
constexpr std::size_t longestSourceLine = 400;
// What makes a proof small enough to show.
constexpr std::uint64_t mostProofSteps = 3000;
constexpr std::size_t mostClasses = 100;
constexpr double mostProofSeconds = 1;

// Frames and source lines recur in many rounds, so they stand once, in a table of texts.
class GameWriter {
 public:
  explicit GameWriter(const Model& model) : model_(model) {}

  Json write(const AttackTree& tree) {
    Json game{{"handles", tree.handles},
              {"frames", {{"left", frame(tree.firstFrames[0])}, {"right", frame(tree.firstFrames[1])}}},
              {"rounds", Json::array()}};
    for (const auto& entry : tree.rounds) game["rounds"].push_back(entry ? round(*entry) : Json());
    game["texts"] = std::move(texts_);
    return game;
  }

 private:
  std::size_t text(const std::string& words) {
    const auto [entry, isNew] = numbers_.try_emplace(words, texts_.size());
    if (isNew) texts_.push_back(words);
    return entry->second;
  }

  Json frame(const std::vector<std::string>& entries) {
    Json numbers = Json::array();
    for (const std::string& entry : entries) numbers.push_back(text(entry));
    return numbers;
  }

  Json turn(const AttackTree::Turn& taken) {
    Json places = Json::array();
    for (const SourceSpan& span : taken.places) {
      const auto [line, isNew] = lines_.try_emplace({span.file, span.line});
      if (isNew) line->second = text(harmless(sourceLine(model_.sources, span).substr(0, longestSourceLine)));
      places.push_back({span.line, span.column, span.length, line->second});
    }
    return {
        {"how", text(taken.how)}, {"places", places}, {"frame", frame(taken.frame)}, {"next", taken.next}};
  }

  Json round(const AttackTree::Round& played) {
    Json json{{"side", wordFor(played.side)}};
    if (played.isTest) {
      json["test"] = played.text;
      json["gives"] = {{wordFor(played.side), played.move.how},
                       {wordFor(opposite(played.side)), played.howOther}};
      return json;
    }
    json["label"] = played.text;
    json["action"] = wordFor(played.action);
    json["move"] = turn(played.move);
    json["answers"] = Json::array();
    for (const AttackTree::Turn& answer : played.answers) json["answers"].push_back(turn(answer));
    json["more"] = played.moreAnswers;
    return json;
  }

  const Model& model_;
  Json texts_ = Json::array();
  std::map<std::string, std::size_t> numbers_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> lines_;
};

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
    json["witness"] = Json::parse(witnessJson(model, result));
    json["witness"].erase("saved");
    if (result.kind != QueryKind::Deducible) {
      json["game"] = GameWriter(model).write(attackTreeOf(model, query, result.semantics, *result.witness));
    }
  }
  return json;
}

// JSON has a < in strings alone, and without one nothing can end the element or open a comment.
std::string insideScript(const Json& data) {
  std::string text;
  for (const char byte : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    text += byte == '<' ? std::string_view("\\u003c") : std::string_view(&byte, 1);
  }
  return text;
}

}  // namespace

std::string htmlReport(std::span<const CheckedModel> models) {
  Json results = Json::array();
  for (const CheckedModel& checked : models) {
    for (const Result& result : checked.results) results.push_back(resultJson(*checked.model, result));
  }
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
  page.append(insideScript(results)).append("</script>\n<script>\n").append(script);
  return page.append("</script>\n</body>\n</html>\n");
}

}  // namespace pibisim
