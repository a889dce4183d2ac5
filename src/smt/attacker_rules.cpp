#include "smt/attacker_rules.hpp"

#include <algorithm>
#include <array>

#include "calculus/walk.hpp"

namespace pibisim::smt {
namespace {

template <class Test>
bool allSymbols(const Rewriter& rewriter, TermSpan roots, const Test& test) {
  const TermStore& terms = rewriter.terms();
  return std::ranges::all_of(subtermsOf(terms, roots), [&](Term part) {
    return !terms.isApply(part) || test(rewriter.signature()[terms.symbol(part)]);
  });
}

// The attacker can tell by itself whether the rule applies, and build its result.
bool isRedundant(const Rewriter& rewriter, const Rule& rule) {
  const auto isOpen = [](const SymbolInfo& info) {
    return info.isPublic && (info.kind == SymbolKind::Tuple || info.arity == 0);
  };
  const auto isPublic = [](const SymbolInfo& info) {
    return info.isPublic && info.kind != SymbolKind::Destructor;
  };
  return allSymbols(rewriter, rewriter.terms().arguments(rule.left), isOpen) &&
         allSymbols(rewriter, std::array{rule.right}, isPublic);
}

std::string whyNormalFormsAreNotCovered(const Rewriter& rewriter) {
  const Theory& theory = rewriter.theory();
  const Signature& signature = rewriter.signature();
  if (!theory.whyNotCanonical.empty()) return theory.whyNotCanonical;
  if (!theory.ciphers.empty()) return "the theory has a commuting cipher";
  for (const XorOperator& plus : theory.xors) {
    if (!plus.homomorphisms.empty()) return "the theory has a homomorphism over XOR";
    if (!signature[plus.plus].isPublic || !signature[rewriter.terms().symbol(plus.zero)].isPublic) {
      return "an XOR operator or its unit is private";
    }
  }
  return {};
}

}  // namespace

bool mayOverlap(const TermStore& terms, Term one, Term other) {
  if (one == other || !terms.isApply(one) || !terms.isApply(other)) return true;
  return terms.symbol(one) == terms.symbol(other) &&
         std::ranges::equal(terms.arguments(one), terms.arguments(other),
                            [&](Term x, Term y) { return mayOverlap(terms, x, y); });
}

AttackerRules attackerRulesOf(const Rewriter& rewriter) {
  const TermStore& terms = rewriter.terms();
  AttackerRules result{{}, whyNormalFormsAreNotCovered(rewriter)};
  const auto isFunction = [](const SymbolInfo& info) { return info.kind != SymbolKind::Destructor; };
  for (const Rule& rule : rewriter.theory().rules) {
    const SymbolInfo& head = rewriter.signature()[terms.symbol(rule.left)];
    if (!head.isPublic) continue;
    if (head.orderedRules) {
      const std::span<const Rule> all = rewriter.rulesOf(terms.symbol(rule.left));
      const auto overlaps = [&](const Rule& other) {
        return !rewriter.theory().permutations.empty() || mayOverlap(terms, rule.left, other.left);
      };
      if (std::ranges::all_of(all, [&](const Rule& one) { return isRedundant(rewriter, one); })) continue;
      if (std::ranges::count_if(all, overlaps) > 1) {
        result.whyNotCovered = "the ordered rules of " + head.name + " may overlap";
      }
    }
    if (!allSymbols(rewriter, std::array{rule.right}, isFunction)) {
      result.whyNotCovered = "a rule of " + head.name + " has a destructor on its right side";
    }
    result.rules.push_back(rule);
  }
  return result;
}

}  // namespace pibisim::smt
