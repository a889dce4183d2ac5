#include "calculus/rewriter.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "calculus/few_terms.hpp"
#include "calculus/walk.hpp"
#include "support/budget.hpp"

namespace pibisim {

Rewriter::Rewriter(const Signature& signature, const Theory& theory, TermStore& terms)
    : signature_(signature), theory_(theory), terms_(terms), heads_(signature.symbols.size()) {
  const auto define = [&](Symbol symbol) -> Head& {
    heads_[id(symbol)].free = false;
    return heads_[id(symbol)];
  };
  const auto defineBy = [&](const Rule& rule) -> Head& {
    ruleVariables_ = std::max(ruleVariables_, variableBound(terms, rule.left));
    return define(terms.symbol(rule.left));
  };
  for (std::size_t i = 0; i < heads_.size(); ++i) {
    heads_[i].free = signature.symbols[i].kind != SymbolKind::Destructor;
  }
  for (const Rule& rule : theory.rules) defineBy(rule).rules.push_back(rule);
  for (const Rule& rule : theory.permutations) defineBy(rule).permutation = &rule;
  for (const XorOperator& plus : theory.xors) {
    define(plus.plus).plus = &plus;
    for (const Symbol symbol : plus.homomorphisms) define(symbol).distributesOver = &plus;
  }
  for (const CommutingCipher& cipher : theory.ciphers) {
    define(cipher.encrypt).cipher = &cipher;
    define(cipher.decrypt).cipher = &cipher;
  }
}

bool Rewriter::wellSorted(Symbol symbol, TermSpan arguments) const {
  const std::vector<Sort>& sorts = signature_[symbol].argumentSorts;
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    if (!fits(terms_.sort(arguments[i], signature_), sorts[i])) return false;
  }
  return true;
}

Term Rewriter::apply(Symbol symbol, TermSpan arguments) {
  if (std::ranges::find(arguments, Term::None) != arguments.end()) return Term::None;
  if (signature_.sorted() && !wellSorted(symbol, arguments)) return Term::None;
  const Head& head = heads_[id(symbol)];
  if (head.free) return terms_.apply(symbol, arguments);
  if (head.plus != nullptr) {
    Terms all = factors(*head.plus, arguments[0]);
    for (const Term factor : factors(*head.plus, arguments[1])) all.push_back(factor);
    return sum(*head.plus, std::move(all));
  }
  if (head.distributesOver != nullptr) {
    Terms images = factors(*head.distributesOver, arguments[0]);
    for (Term& factor : images) factor = terms_.apply(symbol, {factor});
    return sum(*head.distributesOver, std::move(images));
  }
  if (head.cipher != nullptr) return applyCipher(*head.cipher, symbol, arguments);
  for (const Rule& rule : head.rules) {
    if (const std::optional<Term> result = applyRule(rule, arguments)) return *result;
  }
  if (signature_[symbol].kind == SymbolKind::Destructor) return Term::None;
  const Term stuck = terms_.apply(symbol, arguments);
  const Term other = otherForm(stuck);
  return other == Term::None ? stuck : std::min(stuck, other);
}

std::optional<Term> Rewriter::applyRule(const Rule& rule, TermSpan arguments) {
  const TermSpan patterns = terms_.arguments(rule.left);
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    if (terms_.isApply(patterns[i]) && !terms_.hasHead(arguments[i], terms_.symbol(patterns[i]))) {
      return std::nullopt;
    }
  }
  Terms bindings(ruleVariables_, Term::None);
  if (theory_.permutations.empty()) {
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      if (!matchAsWritten(patterns[i], arguments[i], bindings)) return std::nullopt;
    }
  } else if (!matchAll(patterns, arguments, bindings, [] { return true; })) {
    return std::nullopt;
  }
  if (nesting_ == 0) steps_ = 0;
  if (++steps_ > maxSteps || nesting_ > maxNesting) {
    throw Undecided("rewriting passed its limit of " + std::to_string(maxSteps) + " steps, or " +
                    std::to_string(maxNesting) + " nested ones, on one term");
  }
  struct Nested {
    std::uint32_t& depth;
    ~Nested() { --depth; }
  } const nested{++nesting_};
  return instantiate(rule.right, bindings);
}

Term Rewriter::applyCipher(const CommutingCipher& cipher, Symbol symbol, TermSpan arguments) {
  const std::size_t key = cipher.keyArgument;
  std::map<Term, int> layers;
  layers[arguments[key]] += symbol == cipher.encrypt ? 1 : -1;
  Term core = arguments[1 - key];
  while (terms_.hasHead(core, cipher.encrypt) || terms_.hasHead(core, cipher.decrypt)) {
    layers[terms_.arguments(core)[key]] += terms_.symbol(core) == cipher.encrypt ? 1 : -1;
    core = terms_.arguments(core)[1 - key];
  }
  for (const auto& [layerKey, count] : layers) {
    for (int i = 0; i < std::abs(count); ++i) {
      std::array<Term, 2> parts{core, core};
      parts[key] = layerKey;
      core = terms_.apply(count > 0 ? cipher.encrypt : cipher.decrypt, parts);
    }
  }
  return core;
}

Term Rewriter::normalise(Term term) {
  if (!terms_.isApply(term)) return term;
  const auto slot = static_cast<std::size_t>(term);
  if (slot < normalForms_.size() && normalForms_[slot] != Term::None) return normalForms_[slot];
  FewTerms arguments;
  for (const Term argument : terms_.arguments(term)) {
    arguments.push_back(normalise(argument));
    if (arguments.back() == Term::None) return Term::None;
  }
  const Term result = apply(terms_.symbol(term), view(arguments));
  if (slot >= normalForms_.size()) normalForms_.resize(terms_.size(), Term::None);
  return normalForms_[slot] = result;
}

Term Rewriter::instantiate(Term side, TermSpan bindings) {
  if (terms_.kind(side) == TermKind::Variable) return bindings[terms_.index(side)];
  if (!terms_.isApply(side)) return side;
  FewTerms arguments;
  for (const Term argument : terms_.arguments(side)) arguments.push_back(instantiate(argument, bindings));
  return apply(terms_.symbol(side), view(arguments));
}

bool Rewriter::matchAsWritten(Term pattern, Term term, Terms& bindings) const {
  if (terms_.kind(pattern) == TermKind::Variable) {
    Term& bound = bindings[terms_.index(pattern)];
    if (bound != Term::None) return bound == term;
    if (!fits(terms_.sort(term, signature_), terms_.sort(pattern, signature_))) return false;
    bound = term;
    return true;
  }
  if (!terms_.isApply(pattern)) return pattern == term;
  if (!terms_.hasHead(term, terms_.symbol(pattern))) return false;
  const TermSpan patterns = terms_.arguments(pattern);
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    if (!matchAsWritten(patterns[i], terms_.arguments(term)[i], bindings)) return false;
  }
  return true;
}

bool Rewriter::match(Term pattern, Term term, Terms& bindings, const std::function<bool()>& found) {
  if (!terms_.isApply(pattern)) {
    const bool binds =
        terms_.kind(pattern) == TermKind::Variable && bindings[terms_.index(pattern)] == Term::None;
    if (!matchAsWritten(pattern, term, bindings)) return false;
    if (found()) return true;
    if (binds) bindings[terms_.index(pattern)] = Term::None;
    return false;
  }
  if (!terms_.hasHead(term, terms_.symbol(pattern))) return false;
  if (matchAll(terms_.arguments(pattern), terms_.arguments(term), bindings, found)) return true;
  const Term other = otherForm(term);
  return other != Term::None && matchAll(terms_.arguments(pattern), terms_.arguments(other), bindings, found);
}

bool Rewriter::matchAll(TermSpan patterns, TermSpan terms, Terms& bindings,
                        const std::function<bool()>& found) {
  if (patterns.empty()) return found();
  if (patterns.size() == 1) return match(patterns[0], terms[0], bindings, found);
  const auto rest = [&] { return matchAll(patterns.subspan(1), terms.subspan(1), bindings, found); };
  return match(patterns[0], terms[0], bindings, std::ref(rest));
}

Term Rewriter::substituteAsWritten(Term side, TermSpan bindings) {
  if (terms_.kind(side) == TermKind::Variable) return bindings[terms_.index(side)];
  FewTerms arguments;
  for (const Term argument : terms_.arguments(side))
    arguments.push_back(substituteAsWritten(argument, bindings));
  return terms_.apply(terms_.symbol(side), view(arguments));
}

Term Rewriter::otherForm(Term term) {
  const Rule* rule = terms_.isApply(term) ? permutationOf(terms_.symbol(term)) : nullptr;
  if (rule == nullptr) return Term::None;
  Terms bindings(ruleVariables_, Term::None);
  if (!matchAsWritten(rule->left, term, bindings)) return Term::None;
  const Term other = substituteAsWritten(rule->right, bindings);
  return other == term ? Term::None : other;
}

Terms Rewriter::factors(const XorOperator& plus, Term term) const {
  Terms result;
  if (term == plus.zero) return result;
  for (; terms_.hasHead(term, plus.plus); term = terms_.arguments(term)[1]) {
    result.push_back(terms_.arguments(term)[0]);
  }
  result.push_back(term);
  return result;
}

Term Rewriter::sum(const XorOperator& plus, Terms factors) {
  std::sort(factors.begin(), factors.end());
  Term result = Term::None;
  for (std::size_t i = factors.size(); i-- > 0;) {
    if (i > 0 && factors[i] == factors[i - 1]) {
      --i;
    } else {
      result = result == Term::None ? factors[i] : terms_.apply(plus.plus, {factors[i], result});
    }
  }
  return result == Term::None ? plus.zero : result;
}

}  // namespace pibisim
