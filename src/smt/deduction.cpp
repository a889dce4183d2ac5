#include "smt/deduction.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <unordered_set>
#include <utility>

#include "calculus/walk.hpp"
#include "smt/evaluation.hpp"
#include "smt/parity.hpp"
#include "smt/rule_uses.hpp"

namespace pibisim::smt {
namespace {

// Rules that are not subterm rules can make new candidates for ever. These bound the attempt.
constexpr std::size_t maxNewCandidates = 400;
constexpr std::size_t maxNewCandidatesWithoutLocality = 60;
constexpr std::size_t maxUses = 20000;

class Deduction {
 public:
  Deduction(Encoding& encoding, const Budget& budget)
      : encoding_(encoding),
        problem_(encoding.problem()),
        rewriter_(encoding.rewriter()),
        terms_(rewriter_.terms()),
        theory_(rewriter_.theory()),
        budget_(budget),
        evaluation_(encoding, budget) {}

  Locality encode(TermSpan frame, Term message) {
    encoding_.defineFrame(frame);
    for (std::uint32_t i = 0; i < frame.size(); ++i) {
      problem_.assume(encoding_.known(terms_.handle(i)));
      offer(frame[i]);
    }
    mention(message);
    local_ = theory_.theoryClass <= TheoryClass::Xor && theory_.whyNotCanonical.empty();
    candidateLimit_ = 2 * offered_.size() + (local_ ? maxNewCandidates : maxNewCandidatesWithoutLocality);
    saturate();
    for (const XorOperator& plus : theory_.xors) {
      if (!isPublic(plus.plus)) continue;
      for (const Symbol symbol : plus.homomorphisms) mapSums(plus, symbol);
      assumeXorClosure(encoding_, plus, mentioned_, frame, budget_);
    }
    problem_.conjecture(encoding_.known(message));
    if (provisos_.empty()) return {local_, std::nullopt};
    return {local_, problem_.all(provisos_)};
  }

 private:
  bool isPublic(Symbol symbol) const { return rewriter_.signature()[symbol].isPublic; }
  bool hasRoom() const {
    return theory_.theoryClass == TheoryClass::Subterm ||
           (offered_.size() < candidateLimit_ && uses_.size() < maxUses);
  }

  // The factors of a sum, or the arguments of a term in each of its forms.
  Terms partsOf(Term term) {
    if (const XorOperator* plus = rewriter_.sumOf(term)) return rewriter_.factors(*plus, term);
    Terms parts(terms_.arguments(term).begin(), terms_.arguments(term).end());
    if (const Term other = rewriter_.otherForm(term); other != Term::None) {
      parts.insert(parts.end(), terms_.arguments(other).begin(), terms_.arguments(other).end());
    }
    return parts;
  }

  void assumeComposition(Term term) {
    const Exprs premises = encoding_.known(terms_.arguments(term));
    problem_.assume(problem_.implies(premises, encoding_.known(term)));
  }

  // Says how the attacker can build the term and its subterms.
  void mention(Term term) {
    if (!dependsOnChoice_.try_emplace(term, false).second) return;
    budget_.poll();
    bool depends = terms_.kind(term) == TermKind::Hole && terms_.level(term) == choiceLevel;
    for (const Term part : partsOf(term)) {
      mention(part);
      depends = depends || dependsOnChoice_[part];
    }
    dependsOnChoice_[term] = depends;
    mentioned_.push_back(term);
    if (terms_.kind(term) == TermKind::Hole) problem_.assume(encoding_.known(term));
    if (!terms_.isApply(term) || !isPublic(terms_.symbol(term)) || rewriter_.sumOf(term) != nullptr) return;
    assumeComposition(term);
    if (const Term other = rewriter_.otherForm(term); other != Term::None) {
      encoding_.equate(term, other);
      assumeComposition(other);
    }
  }

  // Makes the term and its subterms candidates.
  void offer(Term term) {
    if (!terms_.isApply(term) || !offered_.insert(term).second) return;
    mention(term);
    newCandidates_.push_back(term);
    for (const Term part : partsOf(term)) offer(part);
  }

  // Says that the attacker can apply a symbol to these values, and returns the result.
  Term step(Symbol symbol, TermSpan values) {
    const Term result = isPublic(symbol) ? evaluation_.apply(symbol, values) : Term::None;
    if (result == Term::None) return result;
    for (const Term value : values) mention(value);
    mention(result);
    assumeComposition(terms_.apply(symbol, values));
    return result;
  }

  void saturate() {
    std::size_t peeled = 0;
    do {
      for (const Term term : std::exchange(newCandidates_, {})) {
        candidates_[terms_.symbol(term)].push_back(term);
      }
      for (const Rule& rule : theory_.rules) {
        if (isPublic(terms_.symbol(rule.left))) useEverywhere(rule);
      }
      for (const CommutingCipher& cipher : theory_.ciphers) {
        local_ = false;
        for (std::size_t i = peeled; i < mentioned_.size() && hasRoom(); ++i) peel(cipher, mentioned_[i]);
      }
      peeled = mentioned_.size();
    } while (!newCandidates_.empty() && hasRoom());
    if (!newCandidates_.empty()) local_ = false;
  }

  void useEverywhere(const Rule& rule) {
    const Terms results = leavesOf(terms_, rule.right, TermKind::Variable);
    const bool isSubtermRule = std::ranges::count(subtermsOf(terms_, std::array{rule.left}), rule.right) > 0;
    const auto found = [&](const Terms& bindings, const Terms& supplied) {
      const auto isChoice = [&](Term x) { return bindings[terms_.index(x)] == Term::None; };
      if (std::ranges::none_of(results, isChoice)) {
        use(rule, bindings);
      } else if (!isSubtermRule) {
        useWithChosenResult(rule, bindings, supplied);
      }
      return !hasRoom();
    };
    if (!forEachUse(rewriter_, rule, candidates_, budget_, found)) local_ = false;
  }

  bool inheritsChoice(const Terms& bindings) {
    return std::ranges::any_of(bindings, [&](Term value) {
      if (value == Term::None) return false;
      mention(value);
      return dependsOnChoice_[value];
    });
  }

  void use(const Rule& rule, Terms bindings) {
    const bool inherits = inheritsChoice(bindings);
    bindChoices(rewriter_, rule.left, bindings);
    Terms values;
    for (const Term pattern : terms_.arguments(rule.left)) {
      if (values.emplace_back(evaluation_.instantiate(pattern, bindings)) == Term::None) return;
    }
    if (!uses_.insert(terms_.apply(terms_.symbol(rule.left), values)).second) return;
    const Term result = step(terms_.symbol(rule.left), values);
    // Results that depend on a choice are candidates only to prove provisos: one generation will do.
    if (result != Term::None && !(inherits && dependsOnChoice_[result])) offer(result);
  }

  void useWithChosenResult(const Rule& rule, const Terms& bindings, const Terms& supplied) {
    use(rule, bindings);
    if (inheritsChoice(bindings)) return;
    Terms fixed;
    if (!collectFixedParts(rule.right, bindings, fixed)) {
      local_ = false;
      useForMentionedResults(rule, bindings);
      return;
    }
    Terms chosen = bindings;
    bindChoices(rewriter_, rule.left, chosen);
    const std::optional<Terms> premises = mentionInstances(supplied, chosen);
    const std::optional<Terms> conclusions = mentionInstances(fixed, chosen);
    if (!premises || !conclusions) {
      local_ = false;
    } else if (!conclusions->empty() && provisosSeen_.emplace(*premises, *conclusions).second) {
      const Expr conclusion = problem_.all(encoding_.known(*conclusions));
      provisos_.push_back(problem_.implies(encoding_.known(*premises), conclusion));
    }
  }

  // The attacker can also choose so that the result is a term that matters.
  void useForMentionedResults(const Rule& rule, const Terms& bindings) {
    for (const Term wanted : Terms(mentioned_)) {
      Terms extended = bindings;
      if (hasRoom() && rewriter_.match(rule.right, wanted, extended, [] { return true; }))
        use(rule, extended);
    }
  }

  // The greatest subterms of `side` without a choice. False if a private symbol stands above a choice.
  bool collectFixedParts(Term side, const Terms& bindings, Terms& fixed) const {
    const auto isChoice = [&](Term x) { return bindings[terms_.index(x)] == Term::None; };
    if (std::ranges::none_of(leavesOf(terms_, side, TermKind::Variable), isChoice)) {
      fixed.push_back(side);
      return true;
    }
    if (terms_.isApply(side) && !isPublic(terms_.symbol(side))) return false;
    return std::ranges::all_of(terms_.arguments(side),
                               [&](Term part) { return collectFixedParts(part, bindings, fixed); });
  }

  std::optional<Terms> mentionInstances(Terms patterns, const Terms& bindings) {
    for (Term& term : patterns) {
      term = evaluation_.instantiate(term, bindings);
      if (term == Term::None) return std::nullopt;
      mention(term);
    }
    return patterns;
  }

  // Any layer of a commuting cipher can be taken off, and put back, with its key.
  void peel(const CommutingCipher& cipher, Term term) {
    const auto isLayer = [&](Term x) {
      return terms_.hasHead(x, cipher.encrypt) || terms_.hasHead(x, cipher.decrypt);
    };
    for (Term inner = term; isLayer(inner); inner = terms_.arguments(inner)[1 - cipher.keyArgument]) {
      const Symbol on = terms_.symbol(inner);
      const Symbol off = on == cipher.encrypt ? cipher.decrypt : cipher.encrypt;
      const Term key = terms_.arguments(inner)[cipher.keyArgument];
      const TermSpan arguments = terms_.arguments(layer(terms_, cipher, off, term, key));
      const Term bare = evaluation_.apply(off, arguments);
      if (bare == Term::None) continue;
      step(off, arguments);
      step(on, terms_.arguments(layer(terms_, cipher, on, bare, key)));
      offer(bare);
    }
  }

  void mapSums(const XorOperator& plus, Symbol homomorphism) {
    local_ = false;
    for (const Term term : Terms(mentioned_)) {
      if (terms_.hasHead(term, plus.plus)) step(homomorphism, std::array{term});
    }
  }

  Encoding& encoding_;
  Problem& problem_;
  Rewriter& rewriter_;
  TermStore& terms_;
  const Theory& theory_;
  const Budget& budget_;
  Evaluation evaluation_;

  Terms mentioned_;
  std::unordered_map<Term, bool> dependsOnChoice_;  // For every mentioned term.
  std::unordered_set<Term> offered_;
  Terms newCandidates_;  // Offered, and waiting for the next round.
  TermsByHead candidates_;
  std::size_t candidateLimit_ = 0;
  std::unordered_set<Term> uses_;
  std::set<std::pair<Terms, Terms>> provisosSeen_;
  Exprs provisos_;
  bool local_ = true;
};

}  // namespace

Locality encodeDeduction(Encoding& encoding, TermSpan frame, Term message, const Budget& budget) {
  return Deduction(encoding, budget).encode(frame, message);
}

}  // namespace pibisim::smt
