#include "knowledge/knowledge.hpp"

#include <algorithm>
#include <iterator>

#include "calculus/few_terms.hpp"
#include "calculus/walk.hpp"

namespace pibisim {

const XorOperator* publicSum(const Rewriter& rewriter, Term term) {
  const XorOperator* plus = rewriter.sumOf(term);
  if (plus == nullptr) return nullptr;
  const Signature& signature = rewriter.signature();
  return signature[plus->plus].isPublic && signature[rewriter.terms().symbol(plus->zero)].isPublic ? plus
                                                                                                   : nullptr;
}

void addSum(TermStore& terms, KnownSum& sum, const KnownSum& other) {
  Terms factors;
  std::ranges::set_symmetric_difference(sum.factors, other.factors, std::back_inserter(factors));
  sum.factors = std::move(factors);
  sum.recipe =
      sum.recipe == Term::None ? other.recipe : terms.apply(sum.plus->plus, {sum.recipe, other.recipe});
}

const CommutingCipher* cipherOf(const Rewriter& rewriter, Term term) {
  for (const CommutingCipher& cipher : rewriter.theory().ciphers) {
    if (rewriter.terms().hasHead(term, cipher.encrypt) || rewriter.terms().hasHead(term, cipher.decrypt)) {
      return &cipher;
    }
  }
  return nullptr;
}

std::array<Term, 2> cipherArguments(const CommutingCipher& cipher, Term message, Term key) {
  return cipher.keyArgument == 1 ? std::array{message, key} : std::array{key, message};
}

Term Deducer::recipe(Term message) {
  const TermStore& terms = rewriter_.terms();
  if (terms.kind(message) == TermKind::Hole) return message;
  if (terms.depth(message) == 1 && rewriter_.signature()[terms.symbol(message)].isPublic &&
      terms.arguments(message).empty()) {
    return message;
  }
  budget_.poll(3);
  const auto fact = std::ranges::lower_bound(knowledge_.facts, message, {}, &Fact::message);
  if (fact != knowledge_.facts.end() && fact->message == message) return fact->recipe;
  if (!terms.isApply(message)) return Term::None;
  if (terms.depth(message) < shallow) return compose(message);
  if (const Term* known = deep_.find(message)) return *known;
  const Term result = compose(message);
  deep_.insert(message, result);
  return result;
}

Term Deducer::composeAsWritten(Term application) {
  TermStore& terms = rewriter_.terms();
  FewTerms recipes;
  for (const Term argument : terms.arguments(application)) {
    recipes.push_back(recipe(argument));
    if (recipes.back() == Term::None) return Term::None;
  }
  return terms.apply(terms.symbol(application), view(recipes));
}

Term Deducer::compose(Term message) {
  Term found = construct(message);
  for (const Fact& schema : knowledge_.schemas) {
    if (found == Term::None) found = bySchema(schema, message);
  }
  return found;
}

Term Deducer::bySchema(const Fact& schema, Term message) {
  TermStore& terms = rewriter_.terms();
  budget_.poll();
  Terms bindings(rewriter_.ruleVariables(), Term::None);
  if (!rewriter_.match(schema.message, message, bindings, [] { return true; })) return Term::None;
  for (Term& binding : bindings) {
    if (binding != Term::None && (binding = recipe(binding)) == Term::None) return Term::None;
  }
  return replaceLeaves(terms, schema.recipe, TermKind::Variable,
                       [&](Term variable) { return bindings[terms.index(variable)]; });
}

Term Deducer::construct(Term message) {
  TermStore& terms = rewriter_.terms();
  if (!terms.isApply(message) || !rewriter_.signature()[terms.symbol(message)].isPublic) return Term::None;
  if (rewriter_.isFree(terms.symbol(message))) return composeAsWritten(message);
  if (const XorOperator* plus = publicSum(rewriter_, message)) {
    KnownSum sum{plus, rewriter_.factors(*plus, message), Term::None};
    reduce(sum);
    return sum.factors.empty() ? sum.recipe : Term::None;
  }
  if (const std::optional<Layer> layer = openLayer(message)) {
    const Term inner =
        rewriter_.apply(layer->remove, cipherArguments(*layer->cipher, message, layer->key.message));
    const Term innerRecipe = recipe(inner);
    if (innerRecipe == Term::None) return Term::None;
    return terms.apply(layer->add, cipherArguments(*layer->cipher, innerRecipe, layer->key.recipe));
  }
  if (const Term direct = composeAsWritten(message); direct != Term::None) return direct;
  const Term other = rewriter_.otherForm(message);
  return other == Term::None ? other : composeAsWritten(other);
}

void Deducer::reduce(KnownSum& sum) {
  for (const Term factor : Terms(sum.factors)) {
    if (const Term known = recipe(factor); known != Term::None) {
      addSum(rewriter_.terms(), sum, {sum.plus, {factor}, known});
    }
  }
  for (const KnownSum& known : knowledge_.sums) {
    if (known.plus == sum.plus && std::ranges::binary_search(sum.factors, known.factors.back())) {
      addSum(rewriter_.terms(), sum, known);
    }
  }
}

std::optional<Deducer::Layer> Deducer::openLayer(Term message) {
  const TermStore& terms = rewriter_.terms();
  const CommutingCipher* cipher = cipherOf(rewriter_, message);
  if (cipher == nullptr || !rewriter_.signature()[cipher->encrypt].isPublic ||
      !rewriter_.signature()[cipher->decrypt].isPublic) {
    return std::nullopt;
  }
  for (; cipherOf(rewriter_, message) == cipher;
       message = terms.arguments(message)[1 - cipher->keyArgument]) {
    const Term key = terms.arguments(message)[cipher->keyArgument];
    if (const Term keyRecipe = recipe(key); keyRecipe != Term::None) {
      const Symbol add = terms.symbol(message);
      return Layer{cipher, add, add == cipher->encrypt ? cipher->decrypt : cipher->encrypt, {key, keyRecipe}};
    }
  }
  return std::nullopt;
}

}  // namespace pibisim
