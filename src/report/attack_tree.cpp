#include "report/attack_tree.hpp"

#include <deque>

#include "report/narrator.hpp"
#include "witness/formula_text.hpp"

namespace pibisim {
namespace {

constexpr std::size_t mostRounds = 1500;
constexpr std::size_t mostBranches = 16;

class Recorder {
 public:
  Recorder(const Model& model, const Query& query, Semantics semantics, const Witness& witness,
           AttackTree& tree)
      : witness_(witness),
        tree_(tree),
        naming_(model, query, witness),
        game_(model, query, semantics, witness),
        narrator_(game_.interpreter(), naming_) {}

  // The first answer is always followed to the end, so that a cut game still has whole plays.
  void record() {
    const WitnessGame::Position opening = game_.opening();
    for (const Side side : {Side::Left, Side::Right}) {
      tree_.firstFrames[indexOf(side)] = frame(side, opening.of(side)[0]);
    }
    numberOf(opening, true);
    for (std::size_t done = 0; !pending_.empty() && done < mostRounds; ++done) {
      const WitnessGame::Position position = pending_.front();
      pending_.pop_front();
      AttackTree::Round round = play(position);
      tree_.rounds[numbers_[position]] = std::move(round);
    }
  }

 private:
  std::size_t numberOf(const WitnessGame::Position& position, bool urgent) {
    const auto [entry, isNew] = numbers_.try_emplace(position, tree_.rounds.size());
    if (isNew) {
      tree_.rounds.emplace_back();
      pending_.insert(urgent ? pending_.begin() : pending_.end(), position);
    }
    return entry->second;
  }

  std::vector<std::string> frame(Side side, WitnessGame::StateId state) {
    std::vector<std::string> entries;
    for (const Term entry : game_.interpreter()[state].frame)
      entries.push_back(narrator_.message(side, entry));
    while (tree_.handles.size() < entries.size())
      tree_.handles.push_back(naming_.handle(tree_.handles.size()));
    return entries;
  }

  AttackTree::Turn turn(Side side, const WeakStep& way) {
    return {narrator_.describe(side, way), narrator_.places(way), frame(side, way.target)};
  }

  AttackTree::Round play(const WitnessGame::Position& position) {
    const Formula& formula = witness_[position.formula];
    const RecipePrinter print = [&](Term recipe) { return naming_.print(witness_.terms, recipe); };
    const Side defender = opposite(position.side);
    AttackTree::Round round;
    round.side = position.side;
    round.isTest = formula.kind != FormulaKind::Can;
    if (round.isTest) {
      round.text = printTest(formula, print);
      round.move.how = narrator_.outcome(position.side, position.holding[0], formula);
      round.howOther = narrator_.outcome(defender, position.failing[0], formula);
      return round;
    }
    round.action = formula.label.action;
    const std::size_t frameSize = game_.interpreter()[position.holding[0]].frame.size();
    round.text = printLabel(formula.label, print, naming_.handle(frameSize));
    const WeakStep move = game_.move(position.holding[0], position.formula);
    round.move = turn(position.side, move);
    for (const WeakStep& answer : game_.answers(position.failing, position.formula)) {
      if (round.answers.size() == mostBranches) {
        ++round.moreAnswers;
        continue;
      }
      const auto next = game_.cases({position.side, formula.parts[0], {move.target}, {answer.target}});
      round.answers.push_back(turn(defender, answer));
      round.answers.back().next = numberOf(next.at(0), round.answers.size() == 1);
    }
    return round;
  }

  const Witness& witness_;
  AttackTree& tree_;
  Naming naming_;
  WitnessGame game_;
  Narrator narrator_;
  std::map<WitnessGame::Position, std::size_t> numbers_;
  std::deque<WitnessGame::Position> pending_;
};

}  // namespace

AttackTree attackTreeOf(const Model& model, const Query& query, Semantics semantics, const Witness& witness) {
  AttackTree tree;
  try {
    Recorder(model, query, semantics, witness, tree).record();
  } catch (const Undecided&) {
    return tree;  // With the rounds that were finished in time.
  }
  return tree;
}

}  // namespace pibisim
