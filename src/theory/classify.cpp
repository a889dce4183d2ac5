#include "theory/classify.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "support/cycles.hpp"
#include "theory/rule_shapes.hpp"

namespace pibisim {
namespace {

bool isSubtermRule(const Model& model, const Rule& rule) {
  return isSubterm(model.terms, rule.right, rule.left) ||
         (isGround(model.terms, rule.right) && findDestructor(model, rule.right) == Term::None);
}

// Leads from the head of each rule to the symbols that its right side applies anew. What is copied from
// the left side is in normal form already. Without a cycle, each application takes a bounded number of
// steps to normalise, which is the finite variant property.
std::vector<Arc> callsOf(const Model& model) {
  std::vector<Arc> calls;
  for (const Rule& rule : model.theory.rules) {
    if (isSubtermRule(model, rule)) continue;
    const Terms matched = applicationsIn(model.terms, rule.left);
    const std::set<Term> copied(matched.begin(), matched.end() - 1);
    for (const Term part : applicationsIn(model.terms, rule.right)) {
      if (!copied.contains(part)) calls.emplace_back(model.terms.index(rule.left), model.terms.index(part));
    }
  }
  return calls;
}

}  // namespace

std::string_view toString(TheoryClass theoryClass) {
  constexpr std::array<std::string_view, 5> names{"subterm", "finite-variant", "xor", "recursive",
                                                  "unoriented"};
  return names[static_cast<std::size_t>(theoryClass)];
}

TheoryClass classify(const Model& model) {
  const Theory& theory = model.theory;
  const std::vector<Arc> calls = callsOf(model);
  const auto distributes = [](const XorOperator& plus) { return !plus.homomorphisms.empty(); };
  if (!theory.ciphers.empty() || std::ranges::any_of(theory.xors, distributes) ||
      anyOnCycle(calls, calls.size())) {
    return TheoryClass::Recursive;
  }
  if (!theory.xors.empty()) return TheoryClass::Xor;
  const auto isSubtermic = [&](const Rule& rule) { return isSubtermRule(model, rule); };
  return std::ranges::all_of(theory.rules, isSubtermic) && theory.permutations.empty()
             ? TheoryClass::Subterm
             : TheoryClass::FiniteVariant;
}

std::string findObstacleToProof(const Model& model) {
  const Theory& theory = model.theory;
  const Signature& signature = model.signature;
  for (const XorOperator& plus : theory.xors) {
    const std::string& name = signature[plus.plus].name;
    if (!plus.homomorphisms.empty()) {
      return signature[plus.homomorphisms.front()].name + " distributes over " + name;
    }
    if (!signature[plus.plus].isPublic) return "the XOR operator " + name + " is private";
    if (!headOf(model, plus.zero).isPublic) return "the unit of " + name + " is private";
  }
  if (!theory.ciphers.empty()) {
    const CommutingCipher& cipher = theory.ciphers.front();
    return "layers of " + signature[cipher.encrypt].name + " and " + signature[cipher.decrypt].name +
           " commute";
  }
  for (const Rule& permutation : theory.permutations) {
    if (const Term part = findPrivate(model, permutation.left); part != Term::None) {
      return "the equation " + RulePrinter(model).rule(permutation, "=") + " uses the private symbol " +
             headOf(model, part).name;
    }
  }
  for (const Rule& rule : theory.rules) {
    if (const Term part = findDestructor(model, rule.right); part != Term::None) {
      return "a rule of " + headOf(model, rule.left).name + " has the destructor " +
             headOf(model, part).name + " on its right side";
    }
  }
  return {};
}

bool attackerCanSimulate(const Model& model, const Rule& rule) {
  const auto isOpaque = [&](Symbol symbol) {
    const SymbolInfo& info = model.signature[symbol];
    return !info.isPublic || (info.kind != SymbolKind::Tuple && info.arity > 0);
  };
  const auto isTestable = [&](Term pattern) {
    return findHead(model.terms, pattern, isOpaque) == Term::None;
  };
  return std::ranges::all_of(model.terms.arguments(rule.left), isTestable) &&
         findPrivate(model, rule.right) == Term::None;
}

}  // namespace pibisim
