#include "trusted/shape.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "calculus/walk.hpp"

namespace pibisim {
namespace {

std::size_t at(FormulaId id) { return static_cast<std::size_t>(id); }

std::string whyNoFormula(const Witness& witness) {
  if (at(witness.root) >= witness.formulas.size()) return "it has no formula";
  std::vector<std::size_t> depths;
  for (const Formula& formula : witness.formulas) {
    const bool unary = formula.kind == FormulaKind::Not || formula.kind == FormulaKind::Can;
    if (formula.kind != FormulaKind::And && formula.parts.size() != (unary ? 1U : 0U)) {
      return "a connective has the wrong number of parts";
    }
    std::size_t depth = 0;
    for (const FormulaId part : formula.parts) {
      if (at(part) >= depths.size()) return "a formula comes before one of its parts";
      if (witness[part].kind == FormulaKind::Reveals) return "a recipe for a secret is part of a formula";
      depth = std::max(depth, depths[at(part)]);
    }
    if (depth >= maxFormulaDepth) return "it is nested deeper than " + std::to_string(maxFormulaDepth);
    depths.push_back(depth + 1);
  }
  return {};
}

// Records in 'needs', for each recipe, the least size of a frame that has all its handles.
std::string whyNoRecipes(const Signature& signature, const Witness& witness,
                         std::unordered_map<Term, std::size_t>& needs) {
  const TermStore& terms = witness.terms;
  Terms recipes;
  for (const Formula& formula : witness.formulas) {
    for (const Term recipe : recipesOf(formula)) recipes.push_back(recipe);
  }
  if (std::ranges::count(recipes, Term::None) > 0) return "a recipe is missing";
  std::map<std::uint32_t, Term> holes;
  for (const Term part : subtermsOf(terms, recipes)) {
    std::size_t need = 0;
    switch (terms.kind(part)) {
      case TermKind::Variable:
        return "a recipe uses a variable";
      case TermKind::Name:
        return "a recipe uses a restricted name";
      case TermKind::Hole:
        if (holes.emplace(terms.index(part), part).first->second != part) {
          return "two different names of the attacker's have one number";
        }
        break;
      case TermKind::Handle:
        need = std::size_t{terms.index(part)} + 1;
        break;
      case TermKind::Apply:
        const SymbolInfo& info = signature[terms.symbol(part)];
        if (!info.isPublic) return "a recipe uses the private symbol '" + info.name + "'";
        if (info.arity != terms.arguments(part).size()) return "'" + info.name + "' has the wrong arity";
        for (const Term argument : terms.arguments(part)) need = std::max(need, needs[argument]);
    }
    needs[part] = need;
  }
  return {};
}

std::size_t frameNeeded(const Witness& witness, const std::unordered_map<Term, std::size_t>& recipeNeeds) {
  std::vector<std::size_t> needs;
  for (const Formula& formula : witness.formulas) {
    std::size_t need = 0;
    for (const FormulaId part : formula.parts) need = std::max(need, needs[at(part)]);
    if (formula.kind == FormulaKind::Can && extendsFrame(formula.label.action) && need > 0) --need;
    for (const Term recipe : recipesOf(formula)) need = std::max(need, recipeNeeds.at(recipe));
    needs.push_back(need);
  }
  return needs[at(witness.root)];
}

// A frame only grows, so a test on the way says the same as that test at the end of the trace.
bool isOneTrace(const Witness& witness) {
  const std::vector<bool> modal = modalFormulas(witness);
  const auto isModal = [&](FormulaId id) -> bool { return modal[at(id)]; };
  for (FormulaId id = witness.root; isModal(id);) {
    const Formula& formula = witness[id];
    if (formula.kind == FormulaKind::Not || std::ranges::count_if(formula.parts, isModal) > 1) return false;
    id = formula.kind == FormulaKind::Can ? formula.parts[0] : *std::ranges::find_if(formula.parts, isModal);
  }
  return true;
}

std::string whyNotOfKind(const Witness& witness, QueryKind kind) {
  const bool reveals = witness[witness.root].kind == FormulaKind::Reveals;
  if (kind == QueryKind::Deducible) {
    return reveals && witness.holdsOn == Side::Left ? "" : "it is no recipe for the secret";
  }
  if (reveals) return "a recipe for a secret answers a deducibility query alone";
  switch (kind) {
    case QueryKind::ObsEquiv:
      return {};
    case QueryKind::TraceEquiv:
      return isOneTrace(witness) ? "" : "its formula is not one trace with tests";
    case QueryKind::StaticEquiv:
      return modalFormulas(witness)[at(witness.root)] ? "its formula is not a test on the frame" : "";
    default:
      return "there are no witnesses for " + std::string(toString(kind));
  }
}

}  // namespace

Terms recipesOf(const Formula& formula) {
  switch (formula.kind) {
    case FormulaKind::Equal:
      return {formula.left, formula.right};
    case FormulaKind::Succeeds:
    case FormulaKind::Reveals:
      return {formula.left};
    case FormulaKind::Can:
      if (formula.label.action == Action::Silent || formula.label.action == Action::Phase) return {};
      if (formula.label.action == Action::Input) return {formula.label.channel, formula.label.message};
      return {formula.label.channel};
    default:
      return {};
  }
}

std::vector<FormulaId> formulasInUse(const Witness& witness) {
  std::vector<FormulaId> found;
  std::vector<bool> seen(witness.formulas.size());
  for (std::vector<FormulaId> pending{witness.root}; !pending.empty();) {
    const FormulaId id = pending.back();
    pending.pop_back();
    if (seen[at(id)]) continue;
    seen[at(id)] = true;
    found.push_back(id);
    pending.insert(pending.end(), witness[id].parts.rbegin(), witness[id].parts.rend());
  }
  return found;
}

std::vector<bool> modalFormulas(const Witness& witness) {
  std::vector<bool> modal;
  for (const Formula& formula : witness.formulas) {
    modal.push_back(
        formula.kind == FormulaKind::Can ||
        std::ranges::any_of(formula.parts, [&](FormulaId part) -> bool { return modal[at(part)]; }));
  }
  return modal;
}

std::string whyIllFormed(const Signature& signature, const Witness& witness, QueryKind kind,
                         std::size_t frameSize) {
  if (std::string why = whyNoFormula(witness); !why.empty()) return why;
  std::unordered_map<Term, std::size_t> needs;
  if (std::string why = whyNoRecipes(signature, witness, needs); !why.empty()) return why;
  if (frameNeeded(witness, needs) > frameSize) return "a recipe uses a message before it is received";
  return whyNotOfKind(witness, kind);
}

}  // namespace pibisim
