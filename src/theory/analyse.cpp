// The stages, in order: check the form of the rules, recognise the laws that have normal forms of their
// own, orient the other equations, check that each destructor is a function, and classify. Whatever
// cannot be shown is recorded as a reason, so that no verdict rests on it.
#include "theory/analyse.hpp"

#include <algorithm>

#include "support/budget.hpp"
#include "theory/classify.hpp"
#include "theory/confluence.hpp"
#include "theory/orient.hpp"
#include "theory/recognise.hpp"

namespace pibisim {
namespace {

// The first reason found is the one reported.
void note(std::string& reason, std::string found) {
  if (reason.empty()) reason = std::move(found);
}

void checkDestructorRule(const Model& model, const Rule& rule) {
  const std::string& name = headOf(model, rule.left).name;
  if (const Term nested = findDestructor(model, rule.left); nested != rule.left) {
    throw InputError(diagnose(
        model.sources, rule.span,
        "the left side of this rule of " + name + " applies the destructor " + headOf(model, nested).name,
        "the arguments of a rule are built from variables, constants and functions"));
  }
  if (!bindsVariables(model.terms, rule.left, rule.right)) {
    throw InputError(
        diagnose(model.sources, rule.span,
                 "the right side of this rule of " + name + " has a variable that its left side lacks",
                 "if it is meant as a constant, declare it before the rule"));
  }
}

void checkEquation(const Model& model, const Rule& equation) {
  for (const Term side : {equation.left, equation.right}) {
    if (const Term part = findDestructor(model, side); part != Term::None) {
      throw InputError(diagnose(model.sources, equation.span,
                                "this equation applies the destructor " + headOf(model, part).name,
                                "an equation relates functions declared with `fun`"));
    }
  }
}

void checkPatterns(Model& model, StepCounter& counter) {
  for (const Rule& rule : model.theory.rules) {
    const Term part = findInterference(model, rule.left, counter);
    if (part == Term::None) continue;
    note(model.theory.whyNotCanonical, "a rule of " + headOf(model, rule.left).name + " matches on " +
                                           RulePrinter(model).term(part) + ", which has several forms");
  }
}

// Checks that the rules of one destructor agree where they overlap, or that their order settles it.
void checkOverlaps(Model& model, Rewriter& rewriter, Symbol destructor, StepCounter& counter) {
  Theory& theory = model.theory;
  const std::span<const Rule> rules = rewriter.rulesOf(destructor);
  const SymbolInfo& info = model.signature[destructor];
  const auto canSimulate = [&](const Rule& rule) { return attackerCanSimulate(model, rule); };
  if (rules.size() < 2) return;
  if (info.orderedRules && (!info.isPublic || std::ranges::all_of(rules, canSimulate))) return;
  const std::optional<Divergence> divergence = findDivergence(model, rewriter, rules, rules, counter);
  if (!divergence) return;
  if (info.orderedRules) {
    note(theory.whyNoProof, "the attacker may apply " + info.name + ", whose rules overlap and are ordered");
    return;
  }
  const std::string message =
      "the rules of " + info.name + " are not confluent: " + describe(model, *divergence);
  if (theory.whyNotCanonical.empty() && divergence->byOuter != Term::None &&
      divergence->byInner != Term::None) {
    throw InputError(diagnose(model.sources, divergence->inner.span, message,
                              "it overlaps the rule on line " + std::to_string(divergence->outer.span.line) +
                                  "; a destructor must give each term at most one result"));
  }
  note(theory.whyNotCanonical, message);
}

void analyseRules(Model& model) {
  Theory& theory = model.theory;
  StepCounter counter;
  const std::vector<Rule> equations = recognise(model, counter);
  checkPatterns(model, counter);
  Orientation orientation = orient(model, equations, counter);
  theory.rules.insert(theory.rules.end(), orientation.rules.begin(), orientation.rules.end());
  note(theory.whyNotCanonical, std::move(orientation.flaw));
  Rewriter rewriter(model.signature, theory, model.terms);
  for (std::size_t i = 0; i < model.signature.symbols.size(); ++i) {
    if (model.signature.symbols[i].kind != SymbolKind::Destructor) continue;
    checkOverlaps(model, rewriter, static_cast<Symbol>(i), counter);
  }
}

}  // namespace

void analyseTheory(Model& model) {
  Theory& theory = model.theory = {};
  for (const Rule& rule : model.destructorRules) {
    checkDestructorRule(model, rule);
    theory.rules.push_back(standardise(model, rule));
  }
  for (const Rule& equation : model.equations) checkEquation(model, equation);

  try {
    analyseRules(model);
  } catch (const Undecided& limit) {
    note(theory.whyNotCanonical, limit.what());
  }
  if (theory.whyNotCanonical.empty()) {
    theory.theoryClass = classify(model);
    note(theory.whyNoProof, findObstacleToProof(model));
  } else {
    theory.theoryClass = TheoryClass::Unoriented;
    theory.whyNoProof = theory.whyNotCanonical;
  }
}

}  // namespace pibisim
