// The game of an attack, position by position, in the form that page/report.js reads.
#include <deque>

#include "report/attack_json.hpp"
#include "report/narrator.hpp"
#include "report/palette.hpp"
#include "witness/formula_text.hpp"

namespace pibisim {
namespace {

constexpr std::size_t mostRounds = 1500;
constexpr std::size_t mostBranches = 16;
constexpr std::size_t longestSourceLine = 400;

class GameRecorder {
 public:
  GameRecorder(const Model& model, const Result& result, const Witness& witness, Json& json)
      : witness_(witness),
        json_(json),
        naming_(model, model.queries[result.query], witness),
        game_(model, model.queries[result.query], result.semantics, witness),
        narrator_(game_.interpreter(), naming_) {}

  // The first answer is always followed to the end, so that a cut game still has whole plays.
  void record() {
    const WitnessGame::Position opening = game_.opening();
    for (const Side side : {Side::Left, Side::Right}) {
      json_["frames"][sideWords[indexOf(side)]] = frame(side, opening.of(side)[0]);
    }
    numberOf(opening, true);
    for (std::size_t done = 0; !pending_.empty() && done < mostRounds; ++done) {
      const WitnessGame::Position position = pending_.front();
      pending_.pop_front();
      json_["rounds"][numbers_[position]] = play(position);
    }
  }

 private:
  std::size_t numberOf(const WitnessGame::Position& position, bool urgent) {
    const auto [entry, isNew] = numbers_.try_emplace(position, numbers_.size());
    if (isNew) {
      json_["rounds"].push_back(nullptr);
      pending_.insert(urgent ? pending_.begin() : pending_.end(), position);
    }
    return entry->second;
  }

  Json frame(Side side, WitnessGame::StateId state) {
    Json entries = Json::array();
    for (const Term entry : game_.interpreter()[state].frame)
      entries.push_back(narrator_.message(side, entry));
    for (Json& handles = json_["handles"]; handles.size() < entries.size();)
      handles.push_back(naming_.handle(handles.size()));
    return entries;
  }

  // One side's step, and its frame afterwards.
  Json turn(Side side, const WeakStep& way) {
    Json places = Json::array();
    for (const SourceSpan& span : narrator_.places(way)) {
      const auto [line, isNew] = lines_.try_emplace({span.file, span.line});
      if (isNew)
        line->second =
            harmless(sourceLine(game_.interpreter().model().sources, span).substr(0, longestSourceLine));
      places.push_back({span.line, span.column, span.length, line->second});
    }
    return {{"how", narrator_.describe(side, way)},
            {"places", places},
            {"frame", frame(side, way.target)},
            {"next", 0}};
  }

  Json play(const WitnessGame::Position& position) {
    const Formula& formula = witness_[position.formula];
    const RecipePrinter print = [&](Term recipe) { return naming_.print(witness_.terms, recipe); };
    const Side defender = opposite(position.side);
    if (formula.kind != FormulaKind::Can) {
      const Json gives{
          {wordFor(position.side), narrator_.outcome(position.side, position.holding[0], formula)},
          {wordFor(defender), narrator_.outcome(defender, position.failing[0], formula)}};
      return {{"side", wordFor(position.side)}, {"test", printTest(formula, print)}, {"gives", gives}};
    }
    const std::size_t frameSize = game_.interpreter()[position.holding[0]].frame.size();
    const WeakStep move = game_.move(position.holding[0], position.formula);
    Json round{{"side", wordFor(position.side)},
               {"label", printLabel(formula.label, print, naming_.handle(frameSize))},
               {"action", wordFor(formula.label.action)},
               {"move", turn(position.side, move)},
               {"answers", Json::array()}};
    const std::vector<WeakStep> answers = game_.answers(position.failing, position.formula);
    for (std::size_t i = 0; i < std::min(answers.size(), mostBranches); ++i) {
      const auto next = game_.cases({position.side, formula.parts[0], {move.target}, {answers[i].target}});
      round["answers"].push_back(turn(defender, answers[i]));
      round["answers"][i]["next"] = numberOf(next.at(0), i == 0);
    }
    round["more"] = answers.size() - round["answers"].size();
    return round;
  }

  const Witness& witness_;
  Json& json_;
  Naming naming_;
  WitnessGame game_;
  Narrator narrator_;
  std::map<WitnessGame::Position, std::size_t> numbers_;
  std::deque<WitnessGame::Position> pending_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::string> lines_;  // By file and number.
};

// Frames and source lines recur in many rounds, so they stand once, in a table of texts.
Json withTableOfTexts(Json game) {
  Json texts = Json::array();
  std::map<std::string, std::size_t> numbers;
  const auto share = [&](Json& text) {
    const auto [entry, isNew] = numbers.try_emplace(text.get<std::string>(), texts.size());
    if (isNew) texts.push_back(text);
    text = entry->second;
  };
  const auto shareIn = [&](Json& turn) {
    for (Json& place : turn["places"]) share(place.back());
    share(turn["how"]);
    std::ranges::for_each(turn["frame"], share);
  };
  for (Json& frame : game["frames"]) std::ranges::for_each(frame, share);
  for (Json& round : game["rounds"]) {
    if (!round.contains("move")) continue;
    shareIn(round["move"]);
    std::ranges::for_each(round["answers"], shareIn);
  }
  game["texts"] = std::move(texts);
  return game;
}

}  // namespace

Json gameJson(const Model& model, const Result& result) {
  const Json none = Json::array();
  Json game{{"handles", none}, {"frames", {{"left", none}, {"right", none}}}, {"rounds", none}};
  try {
    if (result.witness) GameRecorder(model, result, *result.witness, game).record();
  } catch (const Undecided&) {
    // The rounds that were finished in time stay.
  }
  return withTableOfTexts(std::move(game));
}

}  // namespace pibisim
