// A law is recognised by building it for a candidate symbol, and looking its standard form up among
// the model's equations. That takes care of names, orientation and sorts at once.
#include "theory/recognise.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "calculus/rewriter.hpp"
#include "calculus/walk.hpp"
#include "theory/unify.hpp"

namespace pibisim {
namespace {

// The symbols whose normal forms are sums or layers: no pattern can match through them.
bool isAlgebraic(const Theory& theory, Symbol symbol) {
  const auto inXor = [&](const XorOperator& plus) {
    return plus.plus == symbol || std::ranges::count(plus.homomorphisms, symbol) > 0;
  };
  const auto inCipher = [&](const CommutingCipher& cipher) {
    return cipher.encrypt == symbol || cipher.decrypt == symbol;
  };
  return std::ranges::any_of(theory.xors, inXor) || std::ranges::any_of(theory.ciphers, inCipher);
}

Term findAlgebraic(const Model& model, Term term) {
  return findHead(model.terms, term, [&](Symbol symbol) { return isAlgebraic(model.theory, symbol); });
}

// An innermost part of `outer` that is no variable and has a common instance with `inner`, or None.
Term findOverlap(Model& model, Term outer, Term inner, StepCounter& counter) {
  for (const Term part : applicationsIn(model.terms, outer)) {
    const bool sameHead = model.terms.hasHead(inner, model.terms.symbol(part));
    counter.spend(sameHead ? model.terms.depth(inner) : 1);
    if (sameHead && overlap(model, part, inner)) return part;
  }
  return Term::None;
}

bool overlapsBelowRoot(Model& model, Term outer, Term inner, StepCounter& counter) {
  const Term part = findOverlap(model, outer, inner, counter);
  return part != Term::None && part != outer;
}

bool isLinear(const TermStore& terms, Term term, std::set<Term>& seen) {
  if (isGround(terms, term)) return true;
  return seen.insert(term).second &&
         std::ranges::all_of(terms.arguments(term), [&](Term part) { return isLinear(terms, part, seen); });
}

class Recogniser {
 public:
  Recogniser(Model& model, StepCounter& counter)
      : model_(model), terms_(model.terms), theory_(model.theory), counter_(counter) {
    for (const Rule& written : model.equations) {
      const Rule equation = standardise(model, written);
      if (equation.left == equation.right || !stated_.emplace(equation.left, equation.right).second) continue;
      const Rule mirrored = standardise(model, reversed(equation));
      stated_.emplace(mirrored.left, mirrored.right);
      equations_.push_back(equation);
    }
  }

  std::vector<Rule> run() {
    for (const Rule& equation : equations_) findXor(equation);
    for (const Rule& equation : equations_) {
      for (const Term side : {equation.left, equation.right}) {
        findHomomorphism(side);
        findCipher(side);
      }
    }
    for (const Rule& equation : equations_) {
      if (isPermutation(equation) && isIndependent(equation.left)) theory_.permutations.push_back(equation);
    }
    Rewriter rewriter(model_.signature, theory_, terms_);
    std::erase_if(equations_, [&](const Rule& equation) {
      const Term left = rewriter.normalise(equation.left);
      return left != Term::None && left == rewriter.normalise(equation.right);
    });
    return equations_;
  }

 private:
  bool states(Term left, Term right) {
    const Rule law = standardise(model_, {left, right, {}});
    return stated_.contains({law.left, law.right});
  }

  // Whether the term applies a function of this arity that has no recognised meaning yet.
  bool isCandidate(Term term, std::uint32_t arity) const {
    if (!terms_.isApply(term)) return false;
    const SymbolInfo& head = headOf(model_, term);
    return head.kind == SymbolKind::Function && head.arity == arity &&
           !isInterpreted(model_, terms_.symbol(term));
  }

  bool preservesSort(Symbol symbol, std::size_t position, Sort sort) const {
    const SymbolInfo& info = model_.signature[symbol];
    return info.resultSort == sort && argumentSort(info, position) == sort;
  }

  // Starts from commutativity. Given that, any equation that regroups three variables is associativity,
  // and any two of the laws of the unit, nilpotence and cancellation give the third.
  void findXor(const Rule& equation) {
    if (!isCandidate(equation.left, 2)) return;
    const Symbol plus = terms_.symbol(equation.left);
    const Sort sort = model_.signature[plus].resultSort;
    if (!preservesSort(plus, 0, sort) || !preservesSort(plus, 1, sort)) return;
    const Term x = terms_.variable(0, sort);
    const Term y = terms_.variable(1, sort);
    const Term z = terms_.variable(2, sort);
    const auto sum = [&](Term a, Term b) { return terms_.apply(plus, {a, b}); };
    if (equation.left != sum(x, y) || equation.right != sum(y, x)) return;
    const auto groupings = [&](Term a, Term b, Term c) {
      return std::array{sum(sum(a, b), c), sum(sum(b, a), c), sum(c, sum(a, b)), sum(c, sum(b, a))};
    };
    bool associative = false;
    bool cancels = false;
    for (const Term left : groupings(x, y, z)) {
      for (const Term right : groupings(y, z, x)) associative = associative || states(left, right);
    }
    for (const Term left : groupings(x, y, x)) cancels = cancels || states(left, y);
    if (!associative) return;
    for (const Term zero : constantsBeside(plus)) {
      const bool unit = states(sum(x, zero), x) || states(sum(zero, x), x);
      const bool nilpotent = states(sum(x, x), zero);
      if ((unit && nilpotent) || (cancels && (unit || nilpotent))) {
        theory_.xors.push_back({plus, zero, {}});
        return;
      }
    }
  }

  // The constants of the operator's sort in the equations that have it at a root.
  std::set<Term> constantsBeside(Symbol plus) const {
    std::set<Term> constants;
    for (const Rule& equation : equations_) {
      if (!terms_.hasHead(equation.left, plus) && !terms_.hasHead(equation.right, plus)) continue;
      for (const Term part : subtermsOf(terms_, std::array{equation.left, equation.right})) {
        if (terms_.isApply(part) && terms_.arguments(part).empty() &&
            fits(terms_.sort(part, model_.signature), model_.signature[plus].resultSort)) {
          constants.insert(part);
        }
      }
    }
    return constants;
  }

  void findHomomorphism(Term side) {
    if (!isCandidate(side, 1)) return;
    const Symbol symbol = terms_.symbol(side);
    for (XorOperator& plus : theory_.xors) {
      const Sort sort = model_.signature[plus.plus].resultSort;
      if (!preservesSort(symbol, 0, sort)) continue;
      const Term x = terms_.variable(0, sort);
      const Term y = terms_.variable(1, sort);
      const auto image = [&](Term term) { return terms_.apply(symbol, {term}); };
      const auto sum = [&](Term a, Term b) { return terms_.apply(plus.plus, {a, b}); };
      if (states(image(sum(x, y)), sum(image(x), image(y))) ||
          states(image(sum(x, y)), sum(image(y), image(x)))) {
        plus.homomorphisms.push_back(symbol);
        return;
      }
    }
  }

  // Starts from dec(enc(x,y),y).
  void findCipher(Term side) {
    for (const std::uint32_t key : {1U, 0U}) {
      if (!isCandidate(side, 2)) return;
      const Term inner = terms_.arguments(side)[1 - key];
      if (!isCandidate(inner, 2)) continue;
      const CommutingCipher cipher{terms_.symbol(inner), terms_.symbol(side), key};
      if (cipher.encrypt != cipher.decrypt && commutes(cipher)) theory_.ciphers.push_back(cipher);
    }
  }

  // Either decryption commutes with encryption, or the two are inverse and one commutes with itself.
  bool commutes(const CommutingCipher& cipher) {
    const auto [enc, dec, key] = cipher;
    const Sort sort = model_.signature[enc].resultSort;
    const Sort keySort = argumentSort(model_.signature[enc], key);
    if (!preservesSort(enc, 1 - key, sort) || !preservesSort(dec, 1 - key, sort) ||
        argumentSort(model_.signature[dec], key) != keySort) {
      return false;
    }
    const Term x = terms_.variable(0, sort);
    const Term y = terms_.variable(1, keySort);
    const Term z = terms_.variable(2, keySort);
    const auto layer = [&](Symbol symbol, Term message, Term with) {
      return cipher.keyArgument == 1 ? terms_.apply(symbol, {message, with})
                                     : terms_.apply(symbol, {with, message});
    };
    const auto undoes = [&](Symbol f, Symbol g) { return states(layer(f, layer(g, x, y), y), x); };
    const auto swaps = [&](Symbol f, Symbol g) {
      return states(layer(f, layer(g, x, y), z), layer(g, layer(f, x, z), y));
    };
    return undoes(dec, enc) &&
           (swaps(dec, enc) || (undoes(enc, dec) && (swaps(enc, enc) || swaps(dec, dec))));
  }

  // Whether the right side is the linear left side with some pairs of its variables exchanged.
  bool isPermutation(const Rule& equation) {
    std::set<Term> seen;
    if (!terms_.isApply(equation.left) || !isLinear(terms_, equation.left, seen)) return false;
    const Rule mirrored = standardise(model_, reversed(equation));
    return sameSides(equation, mirrored) && bindsVariables(terms_, equation.left, equation.right);
  }

  // Whether both forms of a term with normal arguments have normal arguments, and there is no third.
  bool isIndependent(Term side) {
    if (!isCandidate(side, headOf(model_, side).arity) || findAlgebraic(model_, side) != Term::None ||
        overlapsBelowRoot(model_, side, side, counter_)) {
      return false;
    }
    return std::ranges::none_of(theory_.permutations, [&](const Rule& other) {
      return overlapsBelowRoot(model_, side, other.left, counter_) ||
             overlapsBelowRoot(model_, other.left, side, counter_);
    });
  }

  Model& model_;
  TermStore& terms_;
  Theory& theory_;
  StepCounter& counter_;
  std::vector<Rule> equations_;
  std::set<std::pair<Term, Term>> stated_;  // In standard form, both ways round.
};

}  // namespace

std::vector<Rule> recognise(Model& model, StepCounter& counter) { return Recogniser(model, counter).run(); }

bool isInterpreted(const Model& model, Symbol symbol) {
  const auto permutes = [&](const Rule& permutation) {
    return model.terms.hasHead(permutation.left, symbol);
  };
  return isAlgebraic(model.theory, symbol) || std::ranges::any_of(model.theory.permutations, permutes);
}

Term findInterference(Model& model, Term left, StepCounter& counter) {
  if (const Term part = findAlgebraic(model, left); part != Term::None) return part;
  if (std::ranges::count(model.theory.xors, left, &XorOperator::zero) > 0) return left;
  for (const Rule& permutation : model.theory.permutations) {
    if (overlapsBelowRoot(model, permutation.left, left, counter)) return left;
    if (const Term part = findOverlap(model, left, permutation.left, counter); part != Term::None)
      return part;
  }
  return Term::None;
}

}  // namespace pibisim
