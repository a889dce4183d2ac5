#include "trusted/proof/frame_facts.hpp"

#include <algorithm>
#include <array>

#include "calculus/walk.hpp"
#include "smt/attacker_rules.hpp"
#include "trusted/proof/texts.hpp"

namespace pibisim::proof {
namespace {

// Rules that are not subterm rules can make new facts for ever.
constexpr std::size_t spareFacts = 60;

bool isWellSorted(const Model& model, Term side) {
  return std::ranges::all_of(subtermsOf(model.terms, std::array{side}), [&](Term part) {
    return !model.terms.isApply(part) || model.signature[model.terms.symbol(part)].argumentSorts.empty() ||
           std::ranges::equal(
               model.terms.arguments(part), model.signature[model.terms.symbol(part)].argumentSorts,
               [&](Term x, Sort sort) { return fits(model.terms.sort(x, model.signature), sort); });
  });
}

}  // namespace

// The parts of a left side that are still to be supplied, and those that facts or the attacker stand for.
struct FrameFacts::Supply {
  Terms pending;
  Terms patterns{};
  Terms facts{};
  Terms variables{};
};

FrameFacts::FrameFacts(Messages& messages) : messages_(messages), terms_(messages.terms) {
  const Model& model = messages.model;
  smt::AttackerRules attacker = smt::attackerRulesOf(messages.rewriter);
  if (!attacker.whyNotCovered.empty()) throw Undecided(attacker.whyNotCovered);
  rules_ = std::move(attacker.rules);
  const auto testPremises = [&](const Rule& rule) {
    refuseOverlapWithPermutations(model, rule.left);
    if (!isWellSorted(model, rule.left) || !isWellSorted(model, rule.right)) {
      throw Undecided("a rule of " + model.signature[terms_.symbol(rule.left)].name + " is not well sorted");
    }
  };
  std::ranges::for_each(rules_, testPremises);
  std::ranges::for_each(model.theory.permutations, testPremises);
  for (const Rule& rule : model.theory.permutations) {
    Terms parts;
    for (const Term side : {rule.left, rule.right})
      std::ranges::copy(terms_.arguments(side), std::back_inserter(parts));
    if (model.signature[terms_.symbol(rule.left)].isPublic)
      rules_.push_back({messages.list(parts), Term::None, {}});
  }
}

Term FrameFacts::recipeFor(const Facts& facts, Term message) {
  Recipes found;
  return deduce(facts, message, found);
}

Term FrameFacts::deduce(const Facts& facts, Term message, Recipes& found) {
  if (!terms_.isApply(message) && hasUnknown(terms_, message)) return message;
  if (const Term* known = found.find(message)) return *known;
  messages_.allowance.spend(1 + facts.size() / 4);
  if (const auto fact = std::ranges::find(facts, message, &Fact::message); fact != facts.end())
    return fact->recipe;
  const std::size_t earlierDoubts = messages_.doubts.size();
  if (const Term recipe = compose(facts, message, found); recipe != Term::None) {
    messages_.doubts.resize(earlierDoubts);
    if (messages_.isDeep(message)) found.insert(message, recipe);
    return recipe;
  }
  for (const Fact& fact : facts) messages_.equal(message, fact.message);
  return Term::None;
}

Term FrameFacts::compose(const Facts& facts, Term message, Recipes& found) {
  if (!terms_.isApply(message) || !messages_.model.signature[terms_.symbol(message)].isPublic)
    return Term::None;
  for (const Term form : {message, messages_.rewriter.otherForm(message)}) {
    FewTerms parts;
    const bool built = form != Term::None && std::ranges::all_of(terms_.arguments(form), [&](Term part) {
                         parts.push_back(deduce(facts, part, found));
                         return parts.back() != Term::None;
                       });
    if (built) return terms_.apply(terms_.symbol(form), view(parts));
  }
  if (const Rule* permutation = messages_.rewriter.permutationOf(terms_.symbol(message))) {
    Terms bindings(messages_.rewriter.ruleVariables(), Term::None);  // An instance may have a second form.
    messages_.matches(terms_.arguments(message), terms_.arguments(permutation->left), bindings);
  }
  return Term::None;
}

const FrameFacts::Knowledge& FrameFacts::of(TermSpan frame) {
  const Term key = messages_.list(frame);
  messages_.allowance.spend(1 + frame.size() / 4);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  const Allowance::Level level(messages_.allowance);
  Knowledge knowledge = frame.empty() ? Knowledge{} : of(frame.first(frame.size() - 1));
  const Terms doubts = messages_.doubtsOf([&] {
    if (!frame.empty()) {
      messages_.doubtNormality(frame.last(1));
      Term recipe = Term::None;
      messages_.doubtsOf([&] { recipe = recipeFor(knowledge.facts, frame.back()); });
      if (recipe != Term::None) return;
      knowledge.facts.push_back({frame.back(), terms_.handle(static_cast<std::uint32_t>(frame.size() - 1))});
    }
    saturate(knowledge, frame);
  });
  for (const Term doubt : doubts) {
    if (std::ranges::count(knowledge.doubts, doubt) == 0 && !solutions(frame, doubt, 1U << 30U).empty()) {
      knowledge.doubts.push_back(doubt);
    }
  }
  return known_[key] = std::move(knowledge);
}

// The doubts are those of the last round, which finds nothing new.
void FrameFacts::saturate(Knowledge& knowledge, TermSpan frame) {
  Facts& facts = knowledge.facts;
  const std::size_t earlierDoubts = messages_.doubts.size();
  const bool ends = messages_.model.theory.theoryClass == TheoryClass::Subterm;
  for (bool endless = false;; endless = false) {
    messages_.doubts.resize(earlierDoubts);
    for (const Fact& fact : facts) messages_.doubtNormality(std::array{fact.message});
    Facts learnt;
    for (const Rule& rule : rules_) {
      const TermSpan parts = terms_.arguments(rule.left);
      forEachSupply(facts, {{parts.rbegin(), parts.rend()}}, [&](const Terms& bindings) {
        if (rule.right != Term::None) use(rule, bindings, frame, facts, learnt, endless);
      });
    }
    if (learnt.empty() ? endless
                       : !ends && facts.size() > 2 * subtermsOf(terms_, frame).size() + spareFacts) {
      throw Undecided("the attacker can make endlessly many messages that it cannot compose");
    }
    if (learnt.empty()) break;
    std::ranges::copy(learnt, std::back_inserter(facts));
  }
  for (std::size_t i = 0; i < facts.size(); ++i) {
    Recipes found;
    const std::size_t before = messages_.doubts.size();
    if (compose(facts, facts[i].message, found) != Term::None) messages_.doubts.resize(before);
    for (std::size_t j = 0; j < i; ++j) messages_.equal(facts[i].message, facts[j].message);
  }
}

// Each part of a left side is a fact, or is built by the attacker. What no fact binds is its own choice.
void FrameFacts::forEachSupply(const Facts& facts, Supply supply,
                               const std::function<void(const Terms&)>& found) {
  const Allowance::Level level(messages_.allowance);
  while (!supply.pending.empty() && !terms_.isApply(supply.pending.back())) {
    supply.variables.push_back(supply.pending.back());
    supply.pending.pop_back();
  }
  Terms bindings(messages_.rewriter.ruleVariables(), Term::None);
  if (!messages_.matches(supply.facts, supply.patterns, bindings)) return;
  if (supply.pending.empty()) {
    const auto isKnown = [&](Term variable) {
      const Term value = bindings[terms_.index(variable)];
      return value == Term::None || recipeFor(facts, value) != Term::None;
    };
    if (std::ranges::all_of(supply.variables, isKnown)) found(bindings);
    return;
  }
  const Term part = supply.pending.back();
  supply.pending.pop_back();
  for (const Fact& fact : facts) {
    if (!terms_.hasHead(fact.message, terms_.symbol(part))) continue;
    Supply whole = supply;
    whole.patterns.push_back(part);
    whole.facts.push_back(fact.message);
    forEachSupply(facts, std::move(whole), found);
  }
  if (!messages_.model.signature[terms_.symbol(part)].isPublic) return;
  supply.pending.insert(supply.pending.end(), terms_.arguments(part).rbegin(), terms_.arguments(part).rend());
  forEachSupply(facts, std::move(supply), found);
}

// Whether the instance of this side is public symbols over the attacker's choices and deducible messages.
bool FrameFacts::canBuild(const Facts& facts, Term side, const Terms& bindings) {
  const auto isChoice = [&](Term variable) { return bindings[terms_.index(variable)] == Term::None; };
  if (std::ranges::none_of(leavesOf(terms_, side, TermKind::Variable), isChoice)) {
    const Term value = messages_.instantiate(side, bindings);
    return value != Term::None && recipeFor(facts, value) != Term::None;
  }
  return !terms_.isApply(side) || (messages_.model.signature[terms_.symbol(side)].isPublic &&
                                   std::ranges::all_of(terms_.arguments(side), [&](Term part) {
                                     return canBuild(facts, part, bindings);
                                   }));
}

// Either finds a recipe for the result, which holds for all values of the holes, or calls for another round.
void FrameFacts::use(const Rule& rule, const Terms& bindings, TermSpan frame, const Facts& facts,
                     Facts& learnt, bool& endless) {
  messages_.doubtsOf([&] {
    if (canBuild(facts, rule.right, bindings)) return;
    const Term result = messages_.instantiate(rule.right, bindings);
    if (terms_.contains(result, TermKind::Variable)) {
      endless = true;
      return;
    }
    if (std::ranges::count(learnt, result, &Fact::message) > 0) return;
    Terms arguments;
    for (const Term part : terms_.arguments(rule.left)) {
      const Term value = messages_.instantiate(part, bindings);
      arguments.push_back(value == Term::None ? value : recipeFor(facts, value));
    }
    const bool supplied = result != Term::None && std::ranges::count(arguments, Term::None) == 0;
    const Term recipe = terms_.apply(terms_.symbol(rule.left), arguments);
    if (supplied && messages_.valueOfRecipe(recipe, frame) == result &&
        recipeFor(facts, result) == Term::None) {
      learnt.push_back({result, recipe});
    } else {
      endless = true;
    }
  });
}

}  // namespace pibisim::proof
