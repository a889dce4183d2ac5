#include "trusted/proof/game_check.hpp"

#include <algorithm>
#include <unordered_set>

#include "calculus/walk.hpp"
#include "trusted/proof/adoption.hpp"
#include "trusted/proof/renaming.hpp"

namespace pibisim::proof {
namespace {

class GameCheck {
 public:
  GameCheck(const Model& model, const Query& query, Semantics semantics, const Certificate& certificate,
            const OracleMaker& makeOracle, Allowance& allowance)
      : certificate_(certificate),
        traces_(certificate.kind == ProofKind::Traces),
        messages_(model, allowance),
        oracle_(makeOracle(messages_.rewriter)),
        arena_(messages_, query, semantics, traces_, oracle_.get()),
        renaming_(messages_, arena_.steps.facts),
        adopt_(model.signature, certificate.terms, messages_.terms, [this](Term term) {
          return !messages_.terms.isApply(term) || !messages_.isOwn(messages_.terms.symbol(term));
        }) {}

  void run() {
    checkReply(arena_.start(), nodeAt(static_cast<std::uint32_t>(certificate_.nodes.size() - 1)));
  }

 private:
  const GameNode& nodeAt(std::uint32_t number) const {
    require(number < certificate_.nodes.size(), "a position or a reply is missing");
    return certificate_.nodes[number];
  }

  // A position counts as proved only once all that it leads to is, so no proof can rest on itself.
  void checkPosition(std::vector<State> states, std::uint32_t number) {
    const Allowance::Level level(messages_.allowance);
    const auto isLeft = [](const State& state) { return state.side == Side::Left; };
    require(std::ranges::any_of(states, isLeft) && !std::ranges::all_of(states, isLeft),
            "a class has states of one side only");
    Standard standard = renaming_.standardise(std::move(states));
    if (proved_.contains(standard.key)) return;
    Position& position = standard.position;
    for (const State& state : position.states) compareFrames(position.states[0].frame, state.frame);
    if (!standard.sidesAlike) {
      const GameNode& node = nodeAt(number);
      Cases cases;
      std::vector<Position> moves = arena_.moves(position, cases);
      require(node.next.size() == moves.size(), "a move of the attacker's has no reply");
      require(node.cases.size() == cases.size(), "a special case of a position is not covered");
      for (std::size_t i = 0; i < moves.size(); ++i) checkReply(std::move(moves[i]), nodeAt(node.next[i]));
      for (std::size_t i = 0; i < cases.size(); ++i)
        checkPosition(std::move(cases[i].position.states), node.cases[i]);
    }
    proved_.insert(standard.key);
  }

  void compareFrames(const Terms& one, const Terms& other) {
    if (one == other || !compared_.emplace(messages_.list(one), messages_.list(other)).second) return;
    requireEquivalent(*oracle_, one, other);
  }

  void checkReply(Position position, const GameNode& node) {
    const Allowance::Level level(messages_.allowance);
    Cases cases;
    for (const Split& split : node.splits)
      arena_.splitEarly(position, split.state, conditionOf(split, position), cases);
    std::vector<std::vector<State>> classes(node.next.size());
    if (traces_) {
      std::vector<State> outcomes = arena_.outcomes(position, cases);
      require(node.answer.size() == outcomes.size(), "the partition leaves out a state");
      for (std::size_t i = 0; i < outcomes.size(); ++i) {
        require(node.answer[i] < classes.size(), "a class of the partition is missing");
        classes[node.answer[i]].push_back(std::move(outcomes[i]));
      }
    } else {
      require(classes.size() == 1, "a reply does not lead to one pair");
      classes[0] = arena_.afterAnswer(position, node.answer, cases);
    }
    require(node.cases.size() == cases.size(), "a special case of an input is not covered");
    for (std::size_t i = 0; i < classes.size(); ++i) checkPosition(std::move(classes[i]), node.next[i]);
    for (std::size_t i = 0; i < cases.size(); ++i)
      checkReply(std::move(cases[i].position), nodeAt(node.cases[i]));
  }

  // A split may speak of the inputs so far, and not of later ones.
  Term conditionOf(const Split& split, const Position& position) {
    const TermStore& terms = messages_.terms;
    require(split.state < position.states.size() && split.holes.size() == split.patterns.size(),
            "a pattern is ill formed");
    Terms holes;
    Terms patterns;
    for (std::size_t i = 0; i < split.holes.size(); ++i) {
      const Term hole = holes.emplace_back(adopt_(split.holes[i]));
      require(terms.kind(hole) == TermKind::Hole && terms.index(hole) < position.holes &&
                  terms.level(hole) <= position.states[0].frame.size() &&
                  !terms.contains(patterns.emplace_back(adopt_(split.patterns[i])), TermKind::Hole),
              "a pattern is for no input of its position");
    }
    std::set<std::uint32_t> indices;
    for (const Term variable : leavesOf(terms, messages_.list(patterns), TermKind::Variable)) {
      require(indices.insert(terms.index(variable)).second, "a variable of a pattern has two sorts");
    }
    return messages_.condition(holes, patterns);
  }

  const Certificate& certificate_;
  bool traces_;
  Messages messages_;
  std::unique_ptr<Oracle> oracle_;
  Arena arena_;
  Renaming renaming_;
  Adoption adopt_;
  std::unordered_set<Term> proved_;
  std::set<std::pair<Term, Term>> compared_;
};

}  // namespace

void requireEquivalent(Oracle& oracle, TermSpan left, TermSpan right) {
  const Answer answer = oracle.equivalent(left, right);
  if (answer == Answer::Unknown)
    throw Undecided("the solver cannot decide the equality of two frames in this theory");
  require(answer == Answer::Yes, "the solver tells two frames apart that were taken for equivalent");
}

void checkGame(const Model& model, const Query& query, Semantics semantics, const Certificate& certificate,
               const OracleMaker& makeOracle, Allowance& allowance) {
  GameCheck(model, query, semantics, certificate, makeOracle, allowance).run();
}

}  // namespace pibisim::proof
