#include "smt/rule_uses.hpp"

#include <algorithm>

#include "smt/attacker_rules.hpp"

namespace pibisim::smt {
namespace {

struct UseSearch {
  Rewriter& rewriter;
  const TermsByHead& candidates;
  const Budget& budget;
  const std::function<bool(const Terms&, const Terms&)>& found;
  Terms bindings = Terms(rewriter.ruleVariables(), Term::None);
  Terms pending{};
  Terms supplied{};
  bool complete = true;

  bool isBound(Term pattern) const {
    const TermStore& terms = rewriter.terms();
    if (terms.kind(pattern) == TermKind::Variable) return bindings[terms.index(pattern)] != Term::None;
    return std::ranges::all_of(terms.arguments(pattern), [&](Term part) { return isBound(part); });
  }

  // Each of these returns true to stop the search, and otherwise leaves the state as it found it.
  bool next() {
    budget.poll();
    if (pending.empty()) return found(bindings, supplied);
    const Term pattern = pending.back();
    pending.pop_back();
    const bool stop = supplyWhole(pattern) || supplyParts(pattern);
    pending.push_back(pattern);
    return stop;
  }

  bool supplyWhole(Term pattern) {
    const TermStore& terms = rewriter.terms();
    supplied.push_back(pattern);
    bool stop = false;
    if (!terms.isApply(pattern) || isBound(pattern)) {
      stop = next();
    } else if (const auto sameHead = candidates.find(terms.symbol(pattern)); sameHead != candidates.end()) {
      stop = std::ranges::any_of(sameHead->second, [&](Term candidate) {
        return rewriter.match(pattern, candidate, bindings, [&] { return next(); });
      });
    }
    supplied.pop_back();
    return stop;
  }

  bool supplyParts(Term pattern) {
    const TermStore& terms = rewriter.terms();
    if (!terms.isApply(pattern) || isBound(pattern)) return false;
    const Symbol head = terms.symbol(pattern);
    if (rewriter.xorOf(head) != nullptr) complete = false;
    if (!rewriter.signature()[head].isPublic) return false;
    if (build(pattern)) return true;
    const Rule* permutation = rewriter.permutationOf(head);
    if (permutation == nullptr || !mayOverlap(terms, pattern, permutation->left)) return false;
    const Term other = rewriter.otherForm(pattern);
    if (other == Term::None) complete = false;
    return other != Term::None && build(other);
  }

  bool build(Term pattern) {
    const TermSpan parts = rewriter.terms().arguments(pattern);
    pending.insert(pending.end(), parts.rbegin(), parts.rend());
    const bool stop = next();
    pending.resize(pending.size() - parts.size());
    return stop;
  }
};

}  // namespace

bool forEachUse(Rewriter& rewriter, const Rule& rule, const TermsByHead& candidates, const Budget& budget,
                const std::function<bool(const Terms&, const Terms&)>& found) {
  UseSearch search{rewriter, candidates, budget, found};
  return !search.build(rule.left) && search.complete;
}

void bindChoices(Rewriter& rewriter, Term pattern, Terms& bindings, Sort wanted) {
  TermStore& terms = rewriter.terms();
  if (terms.kind(pattern) == TermKind::Variable) {
    Term& value = bindings[terms.index(pattern)];
    const Sort own = terms.sort(pattern, rewriter.signature());
    if (value == Term::None)
      value = terms.hole(terms.index(pattern), choiceLevel, own == Sort::Any ? wanted : own);
  }
  for (std::size_t i = 0; i < terms.arguments(pattern).size(); ++i) {
    const std::vector<Sort>& sorts = rewriter.signature()[terms.symbol(pattern)].argumentSorts;
    bindChoices(rewriter, terms.arguments(pattern)[i], bindings, sorts.empty() ? Sort::Any : sorts[i]);
  }
}

}  // namespace pibisim::smt
