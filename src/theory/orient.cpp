// Each equation goes from left to right if that terminates, else from right to left. If the result is
// not confluent, the equations that could go either way are turned round: one at a time, then two, ...
#include "theory/orient.hpp"

#include <algorithm>

#include "theory/confluence.hpp"
#include "theory/recognise.hpp"
#include "theory/termination.hpp"

namespace pibisim {
namespace {

constexpr std::size_t maxAttempts = 64;

struct Choice {
  Rule equation;
  std::vector<Rule> directions;  // Those that are rules at all, the preferred one first.
};

class Orienter {
 public:
  Orienter(Model& model, StepCounter& counter)
      : model_(model), terms_(model.terms), theory_(model.theory), counter_(counter) {}

  Choice choiceFor(const Rule& equation) {
    Choice choice{equation, {}};
    for (const Rule& rule : {equation, standardise(model_, reversed(equation))}) {
      if (isRule(rule)) choice.directions.push_back(rule);
    }
    // Public to private would let the attacker deduce without end what it cannot compose.
    if (findPrivate(model_, equation.left) == Term::None &&
        findPrivate(model_, equation.right) != Term::None) {
      std::ranges::reverse(choice.directions);
    }
    return choice;
  }

  Orientation attempt(const std::vector<Choice>& choices) {
    counter_.spend(choices.size() + theory_.rules.size());
    Orientation result{terminatingRules(choices), {}};
    Theory whole = theory_;
    whole.rules.insert(whole.rules.end(), result.rules.begin(), result.rules.end());
    Rewriter rewriter(model_.signature, whole, terms_);
    result.flaw = findUnproved(rewriter, choices, result.rules);
    if (result.flaw.empty()) result.flaw = findAmbiguity(rewriter, result.rules);
    return result;
  }

 private:
  // Patterns take tuples apart, so no rule may rewrite one. A step must keep the term around it well sorted.
  bool isRule(const Rule& rule) {
    return terms_.isApply(rule.left) && headOf(model_, rule.left).kind != SymbolKind::Tuple &&
           bindsVariables(terms_, rule.left, rule.right) && !isSubterm(terms_, rule.left, rule.right) &&
           fits(terms_.sort(rule.right, model_.signature), terms_.sort(rule.left, model_.signature)) &&
           findInterference(model_, rule.left, counter_) == Term::None;
  }

  std::vector<Rule> terminatingRules(const std::vector<Choice>& choices) {
    std::vector<Rule> rules;
    for (const Choice& choice : choices) {
      if (!choice.directions.empty()) rules.push_back(choice.directions.front());
    }
    if (terminates(model_, rules, counter_)) return rules;
    rules.clear();
    for (const Choice& choice : choices) {
      for (const Rule& rule : choice.directions) {
        rules.push_back(rule);
        if (terminates(model_, rules, counter_)) break;
        rules.pop_back();
      }
    }
    return rules;
  }

  // An equation that did not become a rule is harmless if the rules prove it.
  std::string findUnproved(Rewriter& rewriter, const std::vector<Choice>& choices,
                           const std::vector<Rule>& rules) {
    if (rules.size() == choices.size()) return {};
    for (const Choice& choice : choices) {
      const Rule& equation = choice.equation;
      const auto isUsed = [&](const Rule& direction) {
        return std::ranges::any_of(rules, [&](const Rule& rule) { return sameSides(rule, direction); });
      };
      if (std::ranges::any_of(choice.directions, isUsed)) continue;
      const Term left = rewriter.normalise(equation.left);
      if (left != Term::None && left == rewriter.normalise(equation.right)) continue;
      const bool interferes = findInterference(model_, equation.left, counter_) != Term::None ||
                              findInterference(model_, equation.right, counter_) != Term::None;
      return "the equation " + RulePrinter(model_).rule(equation, "=") +
             (interferes ? " overlaps the laws of XOR, a commuting cipher or a permutation"
                         : " could not be oriented into a terminating rule");
    }
    return {};
  }

  std::string findAmbiguity(Rewriter& rewriter, const std::vector<Rule>& rules) {
    if (const auto divergence = findDivergence(model_, rewriter, rules, rules, counter_)) {
      return "the equations are not confluent: " + describe(model_, *divergence);
    }
    if (const auto divergence = findDivergence(model_, rewriter, theory_.rules, rules, counter_)) {
      return "an equation rewrites the pattern of a destructor: " + describe(model_, *divergence);
    }
    return findRewrittenOrderedPattern(rules);
  }

  // Which ordered rule applies depends on the instance, so there a joinable overlap proves nothing.
  std::string findRewrittenOrderedPattern(const std::vector<Rule>& rules) {
    const auto isRewritten = [&](Symbol symbol) {
      return std::ranges::any_of(rules, [&](const Rule& rule) { return terms_.hasHead(rule.left, symbol); });
    };
    for (const Rule& rule : theory_.rules) {
      if (!headOf(model_, rule.left).orderedRules) continue;
      if (const Term part = findHead(terms_, rule.left, isRewritten); part != Term::None) {
        return "the ordered rules of " + headOf(model_, rule.left).name + " match on " +
               headOf(model_, part).name + ", which an equation rewrites";
      }
    }
    return {};
  }

  Model& model_;
  TermStore& terms_;
  const Theory& theory_;
  StepCounter& counter_;
};

}  // namespace

Orientation orient(Model& model, std::span<const Rule> equations, StepCounter& counter) {
  if (equations.empty()) return {};
  Orienter orienter(model, counter);
  std::vector<Choice> choices;
  for (const Rule& equation : equations) choices.push_back(orienter.choiceFor(equation));
  Orientation asWritten = orienter.attempt(choices);
  if (asWritten.flaw.empty()) return asWritten;

  std::vector<std::vector<std::size_t>> turnings{{}};  // Sets of equations to turn, in ascending order.
  for (std::size_t done = 0; done < turnings.size(); ++done) {
    const std::vector<std::size_t> base = turnings[done];
    for (std::size_t i = base.empty() ? 0 : base.back() + 1; i < choices.size(); ++i) {
      if (choices[i].directions.size() < 2) continue;
      if (turnings.size() == maxAttempts) return asWritten;
      turnings.emplace_back(base).push_back(i);
      std::vector<Choice> turned = choices;
      for (const std::size_t index : turnings.back()) std::ranges::reverse(turned[index].directions);
      if (Orientation other = orienter.attempt(turned); other.flaw.empty()) return other;
    }
  }
  return asWritten;
}

}  // namespace pibisim
