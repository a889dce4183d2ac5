#include "smt/frame_map.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <unordered_set>

#include "calculus/walk.hpp"
#include "smt/evaluation.hpp"
#include "smt/rule_uses.hpp"

namespace pibisim::smt {
namespace {

// Rules that are not subterm rules can make new generators for ever.
constexpr std::size_t spareGenerators = 60;

Terms symmetricDifference(const Terms& one, const Terms& other) {
  Terms result;
  std::ranges::set_symmetric_difference(one, other, std::back_inserter(result));
  return result;
}

class FrameMap {
 public:
  FrameMap(Encoding& encoding, Evaluation& evaluation, const char* name, Exprs& claims, const Budget& budget)
      : encoding_(encoding),
        problem_(encoding.problem()),
        rewriter_(encoding.rewriter()),
        terms_(rewriter_.terms()),
        evaluation_(evaluation),
        budget_(budget),
        map_(problem_.declare(name, 1, false)),
        claims_(claims) {}

  bool encode(std::span<const Rule> rules, TermSpan source, TermSpan target) {
    const std::size_t limit = 2 * subtermsOf(terms_, source).size() + spareGenerators;
    for (std::size_t i = 0; i < source.size(); ++i) learn(source[i], {encoding_(target[i]), target[i]});
    // A basis can make a factor of its own rows deducible, so with sums each new image calls for a new round.
    const auto progress = [&] {
      return rewriter_.theory().xors.empty() ? generators_.size() : images_.size();
    };
    for (std::size_t before = ~std::size_t{0}; before != progress();) {
      before = progress();
      if (generators_.size() > limit && rewriter_.theory().theoryClass != TheoryClass::Subterm) return false;
      schemas_.clear();
      for (const XorOperator& plus : rewriter_.theory().xors) addSums(plus);
      for (const XorOperator& plus : rewriter_.theory().xors) learnFactors(plus);
      for (const Rule& rule : rules)
        forEachSupply(rule.left, [&](const Terms& values) { use(terms_.symbol(rule.left), values); });
      if (before == progress()) learnInstancesOfSchemas();
    }
    for (const Rule& permutation : rewriter_.theory().permutations) claimBothForms(permutation);
    for (const Term generator : generators_) claimOtherWays(generator);
    return complete_ && schemas_.empty();
  }

 private:
  // What a recipe gives on the target frame: in the solver's terms, and as a normal form or None.
  struct Image {
    Expr expr{};
    Term value = Term::None;
  };
  // `factors`, none of which is deducible, add up to the same as the deducible `sources`. Both are sorted.
  struct Sum {
    Terms factors;
    Terms sources;
  };

  bool isPublic(Symbol symbol) const { return rewriter_.signature()[symbol].isPublic; }

  bool isPlain(Term term) {
    if (!terms_.isApply(term)) return terms_.kind(term) == TermKind::Hole;
    if (terms_.contains(term, TermKind::Name) || !isPublic(terms_.symbol(term))) return false;
    if (const auto found = plain_.find(term); found != plain_.end()) return found->second;
    return plain_[term] = std::ranges::all_of(terms_.arguments(term), [&](Term x) { return isPlain(x); });
  }

  Expr mapped(Term term) { return problem_.apply(map_, {encoding_(term)}); }

  Image define(Term term, Image image) {
    const Expr name = mapped(term);
    problem_.assume(problem_.equal(name, image.expr));
    return images_[term] = {name, image.value};
  }

  // Nothing if the message is not known to be deducible.
  std::optional<Image> imageOf(Term term) {
    if (isPlain(term)) return Image{encoding_(term), term};
    if (const auto found = images_.find(term); found != images_.end()) return found->second;
    if (!terms_.isApply(term) || secret_.contains(term)) return std::nullopt;
    budget_.poll();
    std::optional<Image> image;
    if (const XorOperator* plus = rewriter_.sumOf(term)) {
      if (const Sum sum = reduced(*plus, term); sum.factors.empty()) image = imageOfSum(*plus, sum.sources);
    } else if (image = composed(term); !image) {
      image = composed(rewriter_.otherForm(term));
    }
    if (image) return define(term, *image);
    secret_.insert(term);
    return std::nullopt;
  }

  // The image of an application as written, from those of its arguments.
  std::optional<Image> composed(Term term) {
    if (!terms_.isApply(term) || !isPublic(terms_.symbol(term))) return std::nullopt;
    std::vector<Image> arguments;
    for (const Term argument : terms_.arguments(term)) {
      const std::optional<Image> image = imageOf(argument);
      if (!image) return std::nullopt;
      arguments.push_back(*image);
    }
    return applied(terms_.symbol(term), arguments);
  }

  Image applied(Symbol symbol, const std::vector<Image>& arguments) {
    Exprs exprs;
    Terms values;
    for (const Image& argument : arguments) {
      exprs.push_back(argument.expr);
      values.push_back(argument.value);
    }
    const Expr expr = encoding_.apply(symbol, std::move(exprs));
    if (rewriter_.signature()[symbol].kind == SymbolKind::Destructor)
      claims_.push_back(encoding_.defined(expr));
    return {expr, evaluation_.apply(symbol, values)};
  }

  // One more way to deduce the message.
  void learn(Term term, Image image) {
    if (const std::optional<Image> known = imageOf(term)) {
      claims_.push_back(problem_.equal(known->expr, image.expr));
      return;
    }
    define(term, image);
    generators_.push_back(term);
    secret_.clear();
  }

  // Calls `found` with the arguments of each use of the pattern that the attacker can supply.
  template <class Found>
  void forEachSupply(Term pattern, const Found& found) {
    TermsByHead candidates;
    for (const Term generator : generators_) {
      if (terms_.isApply(generator)) candidates[terms_.symbol(generator)].push_back(generator);
    }
    const auto supply = [&](Terms bindings, const Terms&) {
      bindChoices(rewriter_, pattern, bindings);
      Terms values;
      for (const Term part : terms_.arguments(pattern)) {
        values.push_back(rewriter_.instantiate(part, bindings));
        if (values.back() == Term::None || !imageOf(values.back())) return false;
      }
      found(values);
      return false;
    };
    if (!forEachUse(rewriter_, {pattern, Term::None, {}}, candidates, budget_, supply)) complete_ = false;
  }

  bool hasChoice(Term term) const {
    return std::ranges::any_of(leavesOf(terms_, term, TermKind::Hole),
                               [&](Term hole) { return terms_.level(hole) == choiceLevel; });
  }

  void use(Symbol head, const Terms& values) {
    const Term redex = terms_.apply(head, values);
    if (used_.contains(redex)) return;
    const Term result = rewriter_.apply(head, values);
    const bool isNew = result != Term::None && !imageOf(result);
    if (isNew && hasChoice(result)) return schemas_.push_back(redex);
    used_.insert(redex);
    if (result == Term::None || (isPlain(redex) && isPlain(result))) return;
    if (const std::optional<Image> image = composed(redex)) learn(result, *image);
    // This use has defined the map, so another one must claim that the choices make no difference.
    if (isNew && hasChoice(redex)) useWithOtherChoices(redex);
  }

  void useWithOtherChoices(Term redex) {
    const auto other = [&](Term hole) {
      if (terms_.level(hole) != choiceLevel) return hole;
      return terms_.hole(terms_.index(hole), choiceLevel + 1, terms_.sort(hole, rewriter_.signature()));
    };
    Terms values;
    for (const Term value : terms_.arguments(redex)) {
      values.push_back(rewriter_.normalise(replaceLeaves(terms_, value, TermKind::Hole, other)));
    }
    use(terms_.symbol(redex), values);
  }

  // A result that depends on the attacker's choices stands for endlessly many. One of them is learnt, in
  // the hope that it gives away the parts from which all can be built.
  void learnInstancesOfSchemas() {
    for (const Term schema : Terms(schemas_)) useWithOtherChoices(schema);
  }

  void claimBothForms(const Rule& permutation) {
    const Symbol head = terms_.symbol(permutation.left);
    if (!isPublic(head)) return;
    Terms parts;
    for (const Term side : {permutation.left, permutation.right}) {
      std::ranges::copy(terms_.arguments(side), std::back_inserter(parts));
    }
    forEachSupply(terms_.apply(head, parts), [&](TermSpan values) {
      const Term one = terms_.apply(head, values.first(values.size() / 2));
      const Term other = terms_.apply(head, values.last(values.size() / 2));
      if (isPlain(one) || !used_.insert(terms_.apply(head, values)).second) return;
      if (rewriter_.normalise(one) == Term::None) return;
      const std::optional<Image> first = composed(one);
      const std::optional<Image> second = composed(other);
      if (first && second) claims_.push_back(problem_.equal(first->expr, second->expr));
    });
  }

  void claimOtherWays(Term generator) {
    const Image image = images_.at(generator);
    const Sort sort = terms_.sort(generator, rewriter_.signature());
    if (sort != Sort::Any) applied(rewriter_.signature()[sort].test, {image});
    if (rewriter_.sumOf(generator) != nullptr) return;
    for (const Term form : {generator, rewriter_.otherForm(generator)}) {
      if (const std::optional<Image> built = composed(form)) {
        claims_.push_back(problem_.equal(image.expr, built->expr));
      }
    }
  }

  // Takes away the deducible factors, and then as much as the basis can.
  Sum reduced(const XorOperator& plus, Term term) {
    Sum sum;
    for (const Term factor : rewriter_.factors(plus, term)) {
      (imageOf(factor) ? sum.sources : sum.factors).push_back(factor);
    }
    const std::map<Term, Sum>& basis = bases_[plus.plus];
    while (!sum.factors.empty()) {
      const auto row = basis.find(sum.factors.back());
      if (row == basis.end()) break;
      sum = {symmetricDifference(sum.factors, row->second.factors),
             symmetricDifference(sum.sources, row->second.sources)};
    }
    return sum;
  }

  Image imageOfSum(const XorOperator& plus, const Terms& sources) {
    Image total{encoding_(plus.zero), plus.zero};
    for (const Term source : sources) {
      total = applied(plus.plus,
                      {isPlain(source) ? Image{encoding_(source), source} : images_.at(source), total});
    }
    return total;
  }

  // Makes a basis of the deducible sums.
  void addSums(const XorOperator& plus) {
    bases_[plus.plus].clear();
    for (const Term generator : generators_) {
      if (!terms_.hasHead(generator, plus.plus)) continue;
      budget_.poll();
      Sum sum = reduced(plus, generator);
      sum.sources = symmetricDifference(sum.sources, {generator});
      if (!sum.factors.empty()) {
        bases_[plus.plus][sum.factors.back()] = sum;
      } else if (dependencies_.emplace(plus.plus, sum.sources).second) {
        claims_.push_back(problem_.equal(imageOfSum(plus, sum.sources).expr, encoding_(plus.zero)));
      }
    }
    secret_.clear();
  }

  void learnFactors(const XorOperator& plus) {
    for (const Term generator : Terms(generators_)) {
      if (!terms_.hasHead(generator, plus.plus)) continue;
      for (const Term factor : rewriter_.factors(plus, generator)) {
        if (imageOf(factor)) continue;
        const Sum sum = reduced(plus, factor);
        if (sum.factors.empty()) learn(factor, imageOfSum(plus, sum.sources));
      }
    }
  }

  Encoding& encoding_;
  Problem& problem_;
  Rewriter& rewriter_;
  TermStore& terms_;
  Evaluation& evaluation_;
  const Budget& budget_;
  Function map_;
  Exprs& claims_;

  Terms generators_;
  std::unordered_map<Term, Image> images_;
  std::unordered_map<Term, bool> plain_;  // Made of public symbols and the attacker's names.
  std::unordered_set<Term> secret_;       // Not deducible from the present generators.
  std::unordered_set<Term> used_;
  Terms schemas_;                                // The uses whose result holds a choice and cannot be built.
  std::map<Symbol, std::map<Term, Sum>> bases_;  // By the greatest factor.
  std::set<std::pair<Symbol, Terms>> dependencies_;
  bool complete_ = true;
};

}  // namespace

bool encodeFrameEquality(Encoding& encoding, std::span<const Rule> rules, TermSpan left, TermSpan right,
                         const Budget& budget) {
  Evaluation evaluation(encoding, budget);
  Exprs claims;
  const bool forth = FrameMap(encoding, evaluation, "to_right", claims, budget).encode(rules, left, right);
  const bool back = FrameMap(encoding, evaluation, "to_left", claims, budget).encode(rules, right, left);
  Problem& problem = encoding.problem();
  for (const Term redex : evaluation.successes()) problem.assume(encoding.defined(redex));
  problem.conjecture(problem.all(std::move(claims)));
  return forth && back;
}

}  // namespace pibisim::smt
