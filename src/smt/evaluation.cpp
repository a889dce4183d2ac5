#include "smt/evaluation.hpp"

#include <algorithm>
#include <array>

#include "calculus/walk.hpp"

namespace pibisim::smt {

Evaluation::Evaluation(Encoding& encoding, const Budget& budget)
    : encoding_(encoding), rewriter_(encoding.rewriter()), terms_(rewriter_.terms()), budget_(budget) {}

Term Evaluation::apply(Symbol symbol, TermSpan values) {
  const Signature& signature = rewriter_.signature();
  const std::vector<Sort>& sorts = signature[symbol].argumentSorts;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == Term::None) return Term::None;
    if (!sorts.empty() && !fits(terms_.sort(values[i], signature), sorts[i])) return Term::None;
  }
  const Term redex = terms_.apply(symbol, values);
  if (rewriter_.isFree(symbol)) return redex;
  if (const auto found = values_.find(redex); found != values_.end()) return found->second;

  budget_.poll();
  if (nesting_ == 0) steps_ = 0;
  if (++steps_ > Rewriter::maxSteps || nesting_ > TermStore::maxDepth) {
    throw Undecided("rewriting passed its limit while a question to the solver was prepared");
  }
  ++nesting_;
  const Term value = reduce(redex);
  --nesting_;
  if (value != Term::None && signature[symbol].kind == SymbolKind::Destructor) successes_.push_back(redex);
  return values_[redex] = value;
}

Term Evaluation::instantiate(Term side, TermSpan bindings) {
  if (terms_.kind(side) == TermKind::Variable) return bindings[terms_.index(side)];
  if (!terms_.isApply(side)) return side;
  Terms values;
  for (const Term argument : terms_.arguments(side)) values.push_back(instantiate(argument, bindings));
  return apply(terms_.symbol(side), values);
}

Term Evaluation::reduce(Term redex) {
  const Symbol symbol = terms_.symbol(redex);
  const TermSpan values = terms_.arguments(redex);
  for (const XorOperator& plus : rewriter_.theory().xors) {
    if (symbol == plus.plus) return merge(plus, values[0], values[1]);
    if (std::ranges::count(plus.homomorphisms, symbol) > 0) return distribute(plus, redex);
  }
  for (const CommutingCipher& cipher : rewriter_.theory().ciphers) {
    if (symbol == cipher.encrypt || symbol == cipher.decrypt) return addLayer(cipher, redex);
  }
  const Term other = rewriter_.otherForm(redex);
  if (other != Term::None) encoding_.equate(redex, other);
  for (const Rule& rule : rewriter_.rulesOf(symbol)) {
    Terms bindings(rewriter_.ruleVariables(), Term::None);
    if (rewriter_.match(rule.left, redex, bindings, [] { return true; })) return rewrite(rule, bindings);
  }
  if (rewriter_.signature()[symbol].kind == SymbolKind::Destructor) return Term::None;
  return other == Term::None ? redex : std::min(redex, other);
}

Term Evaluation::rewrite(const Rule& rule, TermSpan bindings) {
  const auto written = [&](Term side) {
    return replaceLeaves(terms_, side, TermKind::Variable, [&](Term x) { return bindings[terms_.index(x)]; });
  };
  const Term left = written(rule.left);
  encoding_.equate(left, written(rule.right));
  // The match may have used the other form of a permutative term.
  if (!rewriter_.theory().permutations.empty()) {
    for (const Term pattern : terms_.arguments(rule.left)) instantiate(pattern, bindings);
  }
  return instantiate(rule.right, bindings);
}

Term Evaluation::add(const XorOperator& plus, Term left, Term right) {
  return apply(plus.plus, std::array{left, right});
}

// Merges two ordered sums by associativity, commutativity, x + 0 = x and x + x = 0.
Term Evaluation::merge(const XorOperator& plus, Term left, Term right) {
  const auto sum = [&](Term x, Term y) { return terms_.apply(plus.plus, {x, y}); };
  const auto isSum = [&](Term x) { return terms_.hasHead(x, plus.plus); };
  const auto first = [&](Term x) { return isSum(x) ? terms_.arguments(x)[0] : x; };
  const Term redex = sum(left, right);
  if (right == plus.zero || left == right) {
    const Term value = right == plus.zero ? left : plus.zero;
    encoding_.equate(redex, value);
    return value;
  }
  if (left == plus.zero || first(right) < first(left)) {
    encoding_.equate(redex, sum(right, left));
    return add(plus, right, left);
  }
  if (isSum(left)) {
    const Term head = first(left);
    const Term rest = terms_.arguments(left)[1];
    encoding_.equate(redex, sum(head, sum(rest, right)));
    return add(plus, head, add(plus, rest, right));
  }
  if (left != first(right)) return redex;
  const Term rest = terms_.arguments(right)[1];
  encoding_.equate(redex, sum(sum(left, left), rest));
  return add(plus, add(plus, left, left), rest);
}

Term Evaluation::distribute(const XorOperator& plus, Term redex) {
  const auto image = [&](Term x) { return terms_.apply(terms_.symbol(redex), {x}); };
  const auto sum = [&](Term x, Term y) { return terms_.apply(plus.plus, {x, y}); };
  const Term argument = terms_.arguments(redex)[0];
  if (argument == plus.zero) {  // f(0) = f(0 + 0) = f(0) + f(0) = 0
    encoding_.equate(sum(argument, argument), argument);
    encoding_.equate(image(sum(argument, argument)), sum(redex, redex));
    encoding_.equate(sum(redex, redex), plus.zero);
    return plus.zero;
  }
  if (!terms_.hasHead(argument, plus.plus)) return redex;
  const TermSpan parts = terms_.arguments(argument);
  encoding_.equate(redex, sum(image(parts[0]), image(parts[1])));
  const Term head = image(parts[0]);
  return add(plus, head, apply(terms_.symbol(redex), parts.subspan(1)));
}

// Layers commute, so the new one sinks until the keys are in order, and cancels its inverse there.
Term Evaluation::addLayer(const CommutingCipher& cipher, Term redex) {
  const auto keyOf = [&](Term x) { return terms_.arguments(x)[cipher.keyArgument]; };
  const auto messageOf = [&](Term x) { return terms_.arguments(x)[1 - cipher.keyArgument]; };
  const Term inner = messageOf(redex);
  if (!terms_.hasHead(inner, cipher.encrypt) && !terms_.hasHead(inner, cipher.decrypt)) return redex;
  if (keyOf(inner) == keyOf(redex) && terms_.symbol(inner) != terms_.symbol(redex)) {
    encoding_.equate(redex, messageOf(inner));
    return messageOf(inner);
  }
  if (keyOf(inner) <= keyOf(redex)) return redex;
  const auto under = [&](Term outer, Term message) {
    return layer(terms_, cipher, terms_.symbol(outer), message, keyOf(outer));
  };
  const Term sunk = under(redex, messageOf(inner));
  encoding_.equate(redex, under(inner, sunk));
  const Term value = apply(terms_.symbol(sunk), terms_.arguments(sunk));
  return value == Term::None ? value : under(inner, value);
}

Term layer(TermStore& terms, const CommutingCipher& cipher, Symbol symbol, Term message, Term key) {
  return cipher.keyArgument == 0 ? terms.apply(symbol, {key, message}) : terms.apply(symbol, {message, key});
}

bool encodeTest(Encoding& encoding, TermSpan frame, TermSpan recipes, const Budget& budget) {
  const TermStore& terms = encoding.rewriter().terms();
  const Signature& signature = encoding.rewriter().signature();
  Problem& problem = encoding.problem();
  Evaluation evaluation(encoding, budget);
  encoding.defineFrame(frame);

  std::unordered_map<Term, Term> values;
  for (const Term recipe : subtermsOf(terms, recipes)) {
    if (!terms.isApply(recipe)) {
      values[recipe] = terms.kind(recipe) == TermKind::Handle ? frame[terms.index(recipe)] : recipe;
      problem.assume(encoding.defined(recipe));
      continue;
    }
    const SymbolInfo& info = signature[terms.symbol(recipe)];
    Terms arguments;
    Exprs premises;
    for (const Term argument : terms.arguments(recipe)) {
      const Sort wanted = info.argumentSorts.empty() ? Sort::Any : info.argumentSorts[arguments.size()];
      const Term value = arguments.emplace_back(values.at(argument));
      premises.push_back(encoding.defined(argument));
      if (wanted == Sort::Any) continue;
      premises.push_back(encoding.hasSort(argument, wanted));
      if (value != Term::None) problem.assume(encoding.hasSort(value, terms.sort(value, signature)));
    }
    values[recipe] = evaluation.apply(terms.symbol(recipe), arguments);
    if (info.kind != SymbolKind::Destructor) {
      problem.assume(problem.implies(std::move(premises), encoding.defined(recipe)));
    }
  }
  for (const Term redex : evaluation.successes()) problem.assume(encoding.defined(redex));

  Exprs claims;
  for (const Term recipe : recipes) claims.push_back(encoding.defined(recipe));
  for (const Term recipe : recipes.subspan(1)) claims.push_back(encoding.equal(recipes[0], recipe));
  problem.conjecture(problem.all(std::move(claims)));
  return std::ranges::none_of(recipes, [&](Term recipe) { return values.at(recipe) == Term::None; });
}

}  // namespace pibisim::smt
