#include "theory/confluence.hpp"

#include <algorithm>
#include <map>

#include "calculus/walk.hpp"
#include "theory/unify.hpp"

namespace pibisim {
namespace {

// A cheap test that settles most pairs of a long table of rules.
bool argumentsClash(const TermStore& terms, Term a, Term b) {
  const TermSpan lefts = terms.arguments(a);
  const TermSpan rights = terms.arguments(b);
  for (std::size_t i = 0; i < lefts.size(); ++i) {
    if (!terms.isApply(lefts[i]) || !terms.isApply(rights[i])) continue;
    if (terms.symbol(lefts[i]) != terms.symbol(rights[i])) return true;
    if (lefts[i] != rights[i] && isGround(terms, lefts[i]) && isGround(terms, rights[i])) return true;
  }
  return false;
}

class OverlapSearch {
 public:
  OverlapSearch(Model& model, Rewriter& rewriter, StepCounter& counter)
      : model_(model), terms_(model.terms), rewriter_(rewriter), counter_(counter) {}

  void addInner(const Rule& rule, std::uint32_t offset) {
    const Rule renamed{renameApart(model_, rule.left, offset), renameApart(model_, rule.right, offset), {}};
    inners_[terms_.symbol(rule.left)].push_back({&rule, renamed});
  }

  std::optional<Divergence> within(const Rule& outer, Term part) {
    if (!terms_.isApply(part)) return std::nullopt;
    if (const auto found = inners_.find(terms_.symbol(part)); found != inners_.end()) {
      counter_.spend(1 + found->second.size() / 16);
      for (const Inner& inner : found->second) {
        if (path_.empty() && sameSides(outer, *inner.written)) continue;
        if (argumentsClash(terms_, part, inner.renamed.left)) continue;
        if (auto divergence = compare(outer, part, inner)) return divergence;
      }
    }
    const TermSpan arguments = terms_.arguments(part);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      path_.push_back(i);
      auto divergence = within(outer, arguments[i]);
      path_.pop_back();
      if (divergence) return divergence;
    }
    return std::nullopt;
  }

 private:
  struct Inner {
    const Rule* written;
    Rule renamed;
  };

  std::optional<Divergence> compare(const Rule& outer, Term part, const Inner& inner) {
    counter_.spend(1 + std::min(terms_.depth(part), terms_.depth(inner.renamed.left)));
    RuleUnifier unifier(model_);
    if (!unifier.unify(part, inner.renamed.left)) return std::nullopt;
    counter_.spend(terms_.depth(outer.left) + terms_.depth(inner.renamed.left));
    const Term first = unifier.apply(outer.right);
    const Term second = unifier.apply(replaceAt(outer.left, path_, inner.renamed.right));
    if (first == second) return std::nullopt;
    const Term byOuter = rewriter_.normalise(first);
    const Term byInner = rewriter_.normalise(second);
    // A failure on variables says nothing about their instances, so two failures do not agree.
    if (byOuter == byInner && byOuter != Term::None) return std::nullopt;
    return Divergence{unifier.apply(outer.left), byOuter, byInner, outer, *inner.written};
  }

  Term replaceAt(Term term, std::span<const std::size_t> path, Term replacement) {
    if (path.empty()) return replacement;
    Terms arguments(terms_.arguments(term).begin(), terms_.arguments(term).end());
    arguments[path.front()] = replaceAt(arguments[path.front()], path.subspan(1), replacement);
    return terms_.apply(terms_.symbol(term), arguments);
  }

  Model& model_;
  TermStore& terms_;
  Rewriter& rewriter_;
  StepCounter& counter_;
  std::map<Symbol, std::vector<Inner>> inners_;
  std::vector<std::size_t> path_;  // From the root of the outer left side to the current part.
};

}  // namespace

std::optional<Divergence> findDivergence(Model& model, Rewriter& rewriter, std::span<const Rule> outers,
                                         std::span<const Rule> inners, StepCounter& counter) {
  if (inners.empty()) return std::nullopt;
  std::uint32_t offset = 0;
  for (const Rule& rule : outers) offset = std::max(offset, variableBound(model.terms, rule.left));
  OverlapSearch search(model, rewriter, counter);
  for (const Rule& rule : inners) search.addInner(rule, offset);
  for (const Rule& outer : outers) {
    if (auto divergence = search.within(outer, outer.left)) return divergence;
  }
  return std::nullopt;
}

std::string describe(const Model& model, const Divergence& divergence) {
  RulePrinter printer(model);
  std::string text = "the term " + printer.term(divergence.peak);
  text += " has two normal forms, " + printer.term(divergence.byOuter);
  return text + " and " + printer.term(divergence.byInner);
}

}  // namespace pibisim
