#include "smt/quantified.hpp"

#include <algorithm>
#include <array>

#include "calculus/walk.hpp"
#include "smt/evaluation.hpp"

namespace pibisim::smt {
namespace {

// Assumes the conclusion wherever the premises hold and the terms of `scope` are well sorted.
void assumeForAll(Encoding& encoding, TermSpan scope, Exprs premises, Expr conclusion) {
  const TermStore& terms = encoding.rewriter().terms();
  const Signature& signature = encoding.rewriter().signature();
  Exprs variables;
  const auto guard = [&](Term term, Sort sort) {
    if (sort != Sort::Any) premises.push_back(encoding.hasSort(term, sort));
  };
  for (const Term term : subtermsOf(terms, scope)) {
    if (terms.kind(term) == TermKind::Variable) {
      variables.push_back(encoding(term));
      guard(term, terms.sort(term, signature));
    } else if (terms.isApply(term)) {
      const std::vector<Sort>& sorts = signature[terms.symbol(term)].argumentSorts;
      for (std::size_t i = 0; i < sorts.size(); ++i) guard(terms.arguments(term)[i], sorts[i]);
    }
  }
  Problem& problem = encoding.problem();
  problem.assume(problem.forall(std::move(variables), problem.implies(std::move(premises), conclusion)));
}

bool isDestructor(const Rewriter& rewriter, Term term) {
  const TermStore& terms = rewriter.terms();
  return terms.isApply(term) && rewriter.signature()[terms.symbol(term)].kind == SymbolKind::Destructor;
}

// f(x0, x1, ...) for each function that is no destructor.
Terms genericApplications(Rewriter& rewriter) {
  Terms result;
  for (std::size_t i = 0; i < rewriter.signature().symbols.size(); ++i) {
    const SymbolInfo& info = rewriter.signature().symbols[i];
    if (info.kind == SymbolKind::Destructor) continue;
    Terms variables;
    for (std::uint32_t j = 0; j < info.arity; ++j) variables.push_back(rewriter.terms().variable(j));
    result.push_back(rewriter.terms().apply(static_cast<Symbol>(i), variables));
  }
  return result;
}

std::vector<std::array<Term, 2>> equationsOf(Rewriter& rewriter) {
  TermStore& terms = rewriter.terms();
  const Theory& theory = rewriter.theory();
  const Term x = terms.variable(0);
  const Term y = terms.variable(1);
  const Term z = terms.variable(2);
  std::vector<std::array<Term, 2>> equations;
  for (const Rule& rule : theory.rules) {
    if (!isDestructor(rewriter, rule.left)) equations.push_back({rule.left, rule.right});
  }
  for (const Rule& rule : theory.permutations) equations.push_back({rule.left, rule.right});
  for (const XorOperator& plus : theory.xors) {
    const auto sum = [&](Term left, Term right) { return terms.apply(plus.plus, {left, right}); };
    equations.push_back({sum(sum(x, y), z), sum(x, sum(y, z))});
    equations.push_back({sum(x, y), sum(y, x)});
    equations.push_back({sum(x, plus.zero), x});
    equations.push_back({sum(x, x), plus.zero});
    for (const Symbol f : plus.homomorphisms) {
      equations.push_back({terms.apply(f, {sum(x, y)}), sum(terms.apply(f, {x}), terms.apply(f, {y}))});
    }
  }
  for (const CommutingCipher& cipher : theory.ciphers) {
    const auto enc = [&](Term message, Term key) {
      return layer(terms, cipher, cipher.encrypt, message, key);
    };
    const auto dec = [&](Term message, Term key) {
      return layer(terms, cipher, cipher.decrypt, message, key);
    };
    equations.push_back({dec(enc(x, y), y), x});
    equations.push_back({dec(enc(x, y), z), enc(dec(x, z), y)});
  }
  return equations;
}

}  // namespace

void assumeEquations(Encoding& encoding, TermSpan messages) {
  Rewriter& rewriter = encoding.rewriter();
  for (const auto& sides : equationsOf(rewriter)) {
    assumeForAll(encoding, sides, {}, encoding.equal(sides[0], sides[1]));
  }
  if (!rewriter.signature().sorted()) return;
  Terms sorted = genericApplications(rewriter);
  for (const Term term : subtermsOf(rewriter.terms(), messages)) {
    if (!rewriter.terms().isApply(term)) sorted.push_back(term);
  }
  for (const Term term : sorted) {
    const Sort sort = rewriter.terms().sort(term, rewriter.signature());
    if (sort != Sort::Any) assumeForAll(encoding, std::array{term}, {}, encoding.hasSort(term, sort));
  }
}

void assumeAttackerRules(Encoding& encoding) {
  Rewriter& rewriter = encoding.rewriter();
  const TermStore& terms = rewriter.terms();
  const auto assumeStep = [&](Term application, Term result) {
    if (!rewriter.signature()[terms.symbol(application)].isPublic) return;
    const Exprs premises = encoding.known(terms.arguments(application));
    assumeForAll(encoding, std::array{application, result}, premises, encoding.known(result));
  };
  for (const Term application : genericApplications(rewriter)) assumeStep(application, application);
  for (const Rule& rule : rewriter.theory().rules) {
    if (!isDestructor(rewriter, rule.left)) continue;
    // A rule is an axiom only if it always applies and always succeeds.
    const Symbol head = terms.symbol(rule.left);
    const bool mayBeOverruled =
        rewriter.signature()[head].orderedRules && rewriter.rulesOf(head).front().left != rule.left;
    const bool mayFail = std::ranges::any_of(subtermsOf(terms, std::array{rule.right}),
                                             [&](Term part) { return isDestructor(rewriter, part); });
    if (!mayBeOverruled && !mayFail) assumeStep(rule.left, rule.right);
  }
}

}  // namespace pibisim::smt
