#include "report/strategy.hpp"

#include <algorithm>
#include <unordered_map>

#include "report/narrator.hpp"
#include "trusted/shape.hpp"
#include "witness/detailed_labels.hpp"

namespace pibisim {
namespace {

constexpr std::size_t mostMoves = 200;
constexpr std::size_t mostAnswers = 4;
// Of one reply. The answers past these are counted, without a look at which of them read alike.
constexpr std::size_t mostAnswersRead = 500;

// Answers that differ only in which copy of a name they use, k or k[2], read alike.
std::string withoutCopyNumbers(std::string_view text) {
  std::string result;
  bool inside = false;
  for (const char letter : text) {
    if (!inside && letter != '[') result += letter;
    inside = letter == '[' || (inside && letter != ']');
  }
  return result;
}

class Planner {
 public:
  Planner(const Model& model, const Query& query, Semantics semantics, const Witness& witness,
          const Naming& naming, const FormulaText& formula)
      : witness_(witness),
        formula_(formula),
        game_(model, query, semantics, witness),
        narrator_(game_.interpreter(), naming) {
    plan(game_.opening(), DetailedLabels(game_.interpreter().evaluator(), naming));
  }

  AttackMoves take() { return std::move(moves_); }

 private:
  const Terms& frameOf(WitnessGame::StateId state) { return game_.interpreter()[state].frame; }

  void plan(const WitnessGame::Position& position, const DetailedLabels& labels) {
    const Formula& formula = witness_[position.formula];
    const std::size_t frameSize = frameOf(position.holding[0]).size();
    AttackMove& move = moves_.emplace_back(AttackMove{.side = position.side});
    if (formula.kind != FormulaKind::Can) {
      move.kind = AttackMove::Kind::Test;
      move.text = printTest(formula, [&](Term recipe) { return labels.print(recipe); });
      move.how = narrator_.outcome(position.side, position.holding[0], formula);
      move.howOther = narrator_.outcome(opposite(position.side), position.failing[0], formula);
      return;
    }
    const auto [earlier, isNew] = planned_.try_emplace({position.formula, frameSize}, moves_.size() - 1);
    if (!isNew) {
      move.kind = AttackMove::Kind::Repeat;
      move.sameAs = earlier->second;
      move.text = formula_.nameOf(position.formula, frameSize);
    } else if (moves_.size() > mostMoves) {
      move.kind = AttackMove::Kind::Omitted;
    } else {
      planStep(position, labels);
    }
  }

  void planStep(const WitnessGame::Position& position, DetailedLabels labels) {
    const std::size_t number = moves_.size() - 1;
    const Formula& formula = witness_[position.formula];
    const Side defender = opposite(position.side);
    WitnessGame::Position after{position.side, formula.parts[0], {}, {}};
    for (const WitnessGame::StateId state : position.holding) {
      const WeakStep way = game_.move(state, position.formula);
      if (after.holding.empty()) {
        moves_[number].how = narrator_.describe(position.side, way);
        moves_[number].places = narrator_.places(way);
      }
      after.holding.push_back(way.target);
    }
    std::unordered_map<WitnessGame::StateId, WeakStep> answers;
    for (WeakStep& way : game_.answers(position.failing, position.formula)) {
      after.failing.push_back(way.target);
      answers.emplace(way.target, std::move(way));
    }
    label(moves_[number], formula.label, after, labels);
    for (const WitnessGame::Position& next : game_.cases(after)) {
      moves_[number].replies.push_back(reply(defender, next.of(defender), answers));
      plan(next, labels);
      if (moves_.back().kind == AttackMove::Kind::Omitted) break;
    }
  }

  void label(AttackMove& move, const Label& taken, const WitnessGame::Position& after,
             DetailedLabels& labels) {
    std::set<Terms> frames;
    for (const WitnessGame::StateId state : after.holding) frames.insert(frameOf(state));
    for (const WitnessGame::StateId state : after.failing) frames.insert(frameOf(state));
    move.action = taken.action;
    move.text = labels.advance(taken, frames);
    if (taken.action == Action::Silent || taken.action == Action::Phase) return;
    const auto newest = static_cast<std::uint32_t>(frames.begin()->size() - 1);
    move.channel = labels.print(taken.channel);
    move.message = labels.print(
        extendsFrame(taken.action) ? game_.interpreter().evaluator().terms().handle(newest) : taken.message);
  }

  AttackMove::Reply reply(Side defender, const WitnessGame::States& states,
                          const std::unordered_map<WitnessGame::StateId, WeakStep>& answers) {
    AttackMove::Reply reply{.answers = {}, .others = 0, .next = moves_.size()};
    std::set<std::string> seen;
    const std::size_t read = std::min(states.size(), mostAnswersRead);
    for (std::size_t i = 0; i < read; ++i) {
      const std::string text = narrator_.describe(defender, answers.at(states[i]));
      if (seen.insert(withoutCopyNumbers(text)).second && reply.answers.size() < mostAnswers)
        reply.answers.push_back(text);
    }
    reply.others = seen.size() - reply.answers.size() + states.size() - read;
    return reply;
  }

  const Witness& witness_;
  const FormulaText& formula_;
  WitnessGame game_;
  Narrator narrator_;
  AttackMoves moves_;
  std::map<std::pair<FormulaId, std::size_t>, std::size_t> planned_;
};

}  // namespace

std::optional<AttackMoves> strategyOf(const Model& model, const Result& result, const Naming& naming,
                                      const FormulaText& formula) {
  if (!result.witness || result.kind == QueryKind::Deducible) return std::nullopt;
  try {
    return Planner(model, model.queries[result.query], result.semantics, *result.witness, naming, formula)
        .take();
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

}  // namespace pibisim
