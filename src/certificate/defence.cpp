// A reply is first tried for all instances of its position. If one of them loses, a split sets it apart, and
// it gets a reply of its own.
#include "certificate/defence.hpp"

#include <algorithm>
#include <variant>

#include "calculus/walk.hpp"
#include "certificate/defender_answers.hpp"
#include "certificate/frame_classes.hpp"

namespace pibisim::proof {
namespace {

// Recipes for some holes, under which the defender loses. Other holes stay fresh names.
using Loss = std::map<Term, Term>;
// The number of a node, or a loss.
using Ending = std::variant<std::uint32_t, Loss>;

constexpr std::uint32_t maxNestedCases = 48;
constexpr std::size_t maxSplits = 2000;
constexpr std::uint32_t firstForeignHole = 1U << 24U;

[[noreturn]] void refuseEndlessCases() {
  throw Undecided("the checker's special cases of an input do not come to an end");
}

class Defence {
 public:
  Defence(const Goal& goal, ProofKind kind, Allowance& allowance)
      : kind_(kind),
        messages_(goal.model, allowance),
        terms_(messages_.terms),
        arena_(messages_, goal.query, goal.semantics, kind == ProofKind::Traces, nullptr),
        renaming_(messages_, arena_.steps.facts),
        frames_(messages_) {}

  std::optional<Certificate> run() {
    const Ending ending = reply(arena_.start(), 0);
    if (std::holds_alternative<Loss>(ending)) return std::nullopt;
    Certificate certificate{kind_};
    std::map<std::uint32_t, std::uint32_t> numbers;
    collect(std::get<std::uint32_t>(ending), numbers, certificate.nodes);
    certificate.terms = std::move(terms_);
    return certificate;
  }

 private:
  std::uint32_t collect(std::uint32_t old, std::map<std::uint32_t, std::uint32_t>& numbers,
                        std::vector<GameNode>& nodes) {
    if (const auto found = numbers.find(old); found != numbers.end()) return found->second;
    GameNode node = std::move(nodes_[old]);
    for (Numbers* children : {&node.next, &node.cases}) {
      for (std::uint32_t& child : *children) child = collect(child, numbers, nodes);
    }
    nodes.push_back(std::move(node));
    return numbers[old] = static_cast<std::uint32_t>(nodes.size() - 1);
  }

  std::uint32_t add(GameNode node) {
    nodes_.push_back(std::move(node));
    return static_cast<std::uint32_t>(nodes_.size() - 1);
  }

  // The loss of a special case, as one of the position that it came from.
  Loss through(const Refinement& refinement, Loss loss) {
    const auto image = [&](Term hole) { return loss.contains(hole) ? loss.at(hole) : hole; };
    Loss composed;
    for (const auto& [hole, recipe] : refinement.recipes)
      composed[hole] = replaceLeaves(terms_, recipe, TermKind::Hole, image);
    composed.merge(loss);
    return composed;
  }

  // The loss of a standard position, in the holes and handles that it had before.
  Loss before(const Standard& standard, const Loss& loss) {
    std::map<Term, Term> foreign;
    const auto oldHole = [&](Term hole) {
      if (terms_.index(hole) < standard.holes.size()) return standard.holes[terms_.index(hole)];
      const Term fresh = terms_.hole(nextForeignHole_++, 0, terms_.sort(hole, messages_.model.signature));
      return foreign.try_emplace(hole, fresh).first->second;
    };
    const auto oldHandle = [&](Term handle) { return terms_.handle(standard.handles[terms_.index(handle)]); };
    Loss result;
    for (const auto& [hole, recipe] : loss) {
      if (terms_.index(hole) >= standard.holes.size()) continue;
      result[oldHole(hole)] = replaceLeaves(terms_, replaceLeaves(terms_, recipe, TermKind::Hole, oldHole),
                                            TermKind::Handle, oldHandle);
    }
    return result;
  }

  Ending prove(const Standard& standard, std::uint32_t depth) {
    if (!endings_.contains(standard.key)) {
      Ending ending = standard.sidesAlike ? Ending(0U) : play(standard.position, depth);
      endings_.insert_or_assign(standard.key, std::move(ending));
    }
    const Ending& ending = endings_.at(standard.key);
    const Loss* loss = std::get_if<Loss>(&ending);
    return loss == nullptr ? ending : before(standard, *loss);
  }

  Ending play(Position position, std::uint32_t depth) {
    const Allowance::Level level(messages_.allowance);
    if (depth > maxNestedCases) refuseEndlessCases();
    if (frames_.partition(position.states).size() > 1) return Loss{};
    GameNode node;
    Cases cases;
    for (Position& move : arena_.moves(position, cases)) {
      Ending ending = reply(std::move(move), 0);
      if (std::holds_alternative<Loss>(ending)) return ending;
      node.next.push_back(std::get<std::uint32_t>(ending));
    }
    for (Case& special : cases) {
      const Ending ending = prove(renaming_.standardise(std::move(special.position.states)), depth + 1);
      if (const Loss* loss = std::get_if<Loss>(&ending)) return through(special.refinement, *loss);
      node.cases.push_back(std::get<std::uint32_t>(ending));
    }
    return add(std::move(node));
  }

  // A reply in the making: the move, with the splits of `node` made.
  struct Draft {
    Position position;
    GameNode node{};
    Cases cases{};
  };

  Ending reply(Position position, std::uint32_t depth) {
    const Allowance::Level level(messages_.allowance);
    if (depth > maxNestedCases) refuseEndlessCases();
    Draft draft{std::move(position)};
    if (!(kind_ == ProofKind::Traces ? replyByPartition(draft) : replyByAnswer(draft))) return Loss{};
    for (Case& special : draft.cases) {
      const Ending ending = reply(std::move(special.position), depth + 1);
      if (const Loss* loss = std::get_if<Loss>(&ending)) return through(special.refinement, *loss);
      draft.node.cases.push_back(std::get<std::uint32_t>(ending));
    }
    return add(std::move(draft.node));
  }

  bool replyByAnswer(Draft& draft) {
    const auto isProved = [&](Term key) { return endings_.contains(key) && endings_.at(key).index() == 0; };
    DefenderAnswers answers(messages_, arena_.steps, renaming_, frames_, draft.position, isProved);
    while (const std::optional<Numbers> answer = answers.next()) {
      for (;;) {
        Position position = draft.position;
        Cases cases;
        const Ending ending = prove(renaming_.standardise(arena_.afterAnswer(position, *answer, cases)), 0);
        if (const std::uint32_t* next = std::get_if<std::uint32_t>(&ending)) {
          draft.node.answer = *answer;
          draft.node.next = {*next};
          std::ranges::move(cases, std::back_inserter(draft.cases));
          return true;
        }
        if (!setApart(draft, std::get<Loss>(ending), draft.position.states[0].frame)) break;
      }
    }
    return false;
  }

  bool replyByPartition(Draft& draft) {
    for (;;) {
      Position position = draft.position;
      Cases cases;
      const std::vector<State> outcomes = arena_.outcomes(position, cases);
      const std::vector<Numbers> classes = frames_.partition(outcomes);
      for (const Numbers& members : classes) {
        if (outcomes[members.front()].side == outcomes[members.back()].side) return false;
      }
      draft.node.answer.assign(outcomes.size(), 0);
      draft.node.next.clear();
      for (const Numbers& members : classes) {
        std::vector<State> states;
        for (const std::uint32_t member : members) {
          states.push_back(outcomes[member]);
          draft.node.answer[member] = static_cast<std::uint32_t>(draft.node.next.size());
        }
        const Ending ending = prove(renaming_.standardise(std::move(states)), 0);
        if (const Loss* loss = std::get_if<Loss>(&ending)) {
          if (!setApart(draft, *loss, outcomes[members[0]].frame)) return false;
          break;
        }
        draft.node.next.push_back(std::get<std::uint32_t>(ending));
      }
      if (draft.node.next.size() < classes.size()) continue;
      std::ranges::move(cases, std::back_inserter(draft.cases));
      return true;
    }
  }

  // Splits the loss off, in the states whose frame `frame` extends. False if it is all of the position.
  bool setApart(Draft& draft, const Loss& loss, Terms frame) {
    frame.resize(draft.position.states[0].frame.size());
    std::map<Term, Term> values;
    for (const auto& [hole, recipe] : loss) {
      if ((values[hole] = messages_.valueOfRecipe(recipe, frame)) == Term::None) return false;
      for (const Term inner : leavesOf(terms_, values[hole], TermKind::Hole)) {
        if (terms_.index(inner) < firstForeignHole) values.try_emplace(inner, inner);
      }
    }
    Split split;
    std::map<Term, Term> variables;
    const auto variableFor = [&](Term hole) {
      const auto index = static_cast<std::uint32_t>(variables.size());
      return variables.try_emplace(hole, terms_.variable(index, terms_.sort(hole, messages_.model.signature)))
          .first->second;
    };
    for (const auto& [hole, value] : values) {
      split.holes.push_back(hole);
      split.patterns.push_back(replaceLeaves(terms_, value, TermKind::Hole, variableFor));
    }
    Terms bindings(variables.size(), Term::None);
    if (messages_.matchesAsItIs(split.holes, split.patterns, bindings)) return false;
    const Term condition = messages_.condition(split.holes, split.patterns);
    const std::size_t splitsBefore = draft.node.splits.size();
    for (; split.state < draft.position.states.size(); ++split.state) {
      const State& state = draft.position.states[split.state];
      if (state.frame != frame || std::ranges::count(state.excluded, condition) > 0) continue;
      arena_.splitEarly(draft.position, split.state, condition, draft.cases);
      draft.node.splits.push_back(split);
      if (kind_ == ProofKind::Bisimulation) break;  // Every later pair descends from this state.
    }
    if (draft.node.splits.size() == splitsBefore || draft.node.splits.size() > maxSplits)
      refuseEndlessCases();
    return true;
  }

  ProofKind kind_;
  Messages messages_;
  TermStore& terms_;
  Arena arena_;
  Renaming renaming_;
  FrameClasses frames_;
  std::vector<GameNode> nodes_{GameNode{}};  // The first stands for every position whose sides are alike.
  std::unordered_map<Term, Ending> endings_;
  std::uint32_t nextForeignHole_ = firstForeignHole;
};

}  // namespace

std::optional<Certificate> findDefence(const Goal& goal, ProofKind kind, Allowance& allowance) {
  return Defence(goal, kind, allowance).run();
}

}  // namespace pibisim::proof
