#include "methods/lockstep/case_evaluator.hpp"

#include <algorithm>
#include <utility>

#include "calculus/walk.hpp"
#include "support/flat_map.hpp"

namespace pibisim::lockstep {
namespace {

// Rules whose right sides call each other deeper than this are taken to have endless variants.
constexpr std::uint32_t maxNestedRules = 12;

Lookup extended(const Lookup& lookup, TermSpan variables, TermSpan values) {
  return [&lookup, variables, values](Term variable) {
    const auto found = std::ranges::find(variables, variable);
    return found == variables.end() ? lookup(variable) : values[found - variables.begin()];
  };
}

}  // namespace

bool Case::addTo(Premises& premises, Unifier& unifier) const {
  std::ranges::copy(disequations, std::back_inserter(premises.disequations));
  return std::ranges::all_of(equations,
                             [&](const auto& sides) { return unifier.unify(sides.first, sides.second); });
}

struct CaseEvaluator::Evaluation {
  TermSpan roots;
  const WithValues& next;
  Terms order;  // Each subterm after its arguments.
  FlatMap<Term, std::size_t> positions{};
  Terms values{};

  Terms valuesOf(TermSpan written) const {
    Terms result;
    result.reserve(written.size());
    for (const Term term : written) result.push_back(values[*positions.find(term)]);
    return result;
  }
};

Cases CaseEvaluator::ofApplication(Symbol symbol, TermSpan arguments) {
  return collect([&] { apply(symbol, arguments, [&](Term value) { record(true, {value}); }); });
}

Cases CaseEvaluator::ofTerms(TermSpan written, const Lookup& lookup) {
  return collect([&] { evaluate(written, lookup, [&](const Terms& values) { record(true, values); }); });
}

Cases CaseEvaluator::ofLet(const Process& let, const Lookup& lookup) {
  const Terms holes = holesFor(let.binds);
  return collect([&] {
    evaluate(Terms{let.value, let.pattern}, extended(lookup, let.binds, holes), [&](const Terms& sides) {
      match(sides[0], sides[1], holes, [&](const Terms& bound) { record(true, bound); });
    });
  });
}

Cases CaseEvaluator::ofOffer(const Process& process, Term offer, const Lookup& lookup) {
  const Terms holes = holesFor(process.binds);
  const WithValues checkCondition = [&](const Terms& bound) {
    if (process.kind == ProcessKind::Input || process.value == Term::None) return record(true, bound);
    evaluate(Terms{process.value, process.expected}, extended(lookup, process.binds, bound),
             [&](const Terms& sides) {
               match(sides[0], sides[1], {}, [&](const Terms&) { record(true, bound); });
             });
  };
  return collect([&] {
    if (process.kind == ProcessKind::Input) return match(offer, holes[0], holes, checkCondition);
    evaluate(Terms{process.pattern}, extended(lookup, process.binds, holes),
             [&](const Terms& pattern) { match(offer, pattern[0], holes, checkCondition); });
  });
}

Cases CaseEvaluator::collect(const std::function<void()>& explore) {
  const std::uint32_t firstFresh = space_.freshVariables;
  const Bindings::Trial start(space_.unifier);
  start_ = &start;
  explore();
  start_ = nullptr;
  Cases cases = std::exchange(cases_, {});
  std::stable_partition(cases.begin(), cases.end(), [](const Case& one) { return !one.succeeds; });
  mergeFailures(cases, firstFresh);
  return cases;
}

bool CaseEvaluator::possible() {
  std::vector<Disequation> copy = assumed_;
  return solver_.normalise(copy);
}

void CaseEvaluator::record(bool succeeds, Terms values) {
  space_.effort.spend(30 + start_->bound().size());
  Case found{.disequations = assumed_, .succeeds = succeeds, .values = std::move(values)};
  if (!solver_.normalise(found.disequations)) return;
  for (const Term term : start_->bound()) {
    if (!space_.terms.isApply(term)) found.equations.emplace_back(term, space_.unifier.apply(term));
  }
  cases_.push_back(std::move(found));
}

// If there is one way to succeed, and it is to match a pattern, then to fail is not to match it.
void CaseEvaluator::mergeFailures(Cases& cases, std::uint32_t firstFresh) {
  if (cases.size() < 3 || space_.vocabulary.hasPermutations()) return;
  const Case& success = cases.back();
  if (!success.succeeds || cases[cases.size() - 2].succeeds || !success.disequations.empty()) return;
  const auto isLocal = [&](Term leaf) { return space_.numberOf(leaf) >= firstFresh; };
  const auto quantify = [&](Term leaf) {
    return isLocal(leaf) ? space_.terms.hole(space_.numberOf(leaf) - firstFresh, 0) : leaf;
  };
  Terms variables;
  Terms patterns;
  walker_.restart();
  for (const auto& [variable, value] : success.equations) {
    if (isLocal(variable)) continue;
    variables.push_back(variable);
    patterns.push_back(walker_.replace(value, quantify));
  }
  cases.erase(cases.begin() + 1, cases.end() - 1);
  cases[0] = {.disequations = {{space_.vocabulary.list(variables), space_.vocabulary.list(patterns)}}};
}

void CaseEvaluator::evaluate(TermSpan written, const Lookup& lookup, const WithValues& next) {
  const TermStore& source = space_.model.terms;
  Evaluation evaluation{.roots = written, .next = next, .order = subtermsOf(source, written)};
  space_.effort.spend(30 + 10 * evaluation.order.size());
  for (const Term term : evaluation.order) {
    evaluation.positions.insert(term, evaluation.values.size());
    evaluation.values.push_back(source.isApply(term) ? Term::None : lookup(term));
  }
  resume(evaluation, 0);
}

void CaseEvaluator::resume(Evaluation& evaluation, std::size_t position) {
  const Effort::Level level(space_.effort);
  const TermStore& source = space_.model.terms;
  for (; position < evaluation.order.size(); ++position) {
    const Term term = evaluation.order[position];
    if (!source.isApply(term)) continue;
    space_.effort.spend(6);
    const Symbol symbol = source.symbol(term);
    const Terms arguments = evaluation.valuesOf(source.arguments(term));
    const bool inPattern = std::ranges::any_of(
        arguments, [&](Term part) { return space_.terms.contains(part, TermKind::Hole); });
    const bool free = space_.vocabulary.isFree(symbol);
    if (inPattern && !free) throw BeyondMethod();
    if (!inPattern && (!free || space_.model.signature.sorted())) {
      return apply(symbol, arguments, [&](Term value) {
        evaluation.values[position] = value;
        resume(evaluation, position + 1);
      });
    }
    evaluation.values[position] = space_.vocabulary.build(symbol, arguments);
  }
  evaluation.next(evaluation.valuesOf(evaluation.roots));
}

void CaseEvaluator::apply(Symbol symbol, TermSpan arguments, const WithValue& next) {
  const std::vector<Sort>& sorts = space_.model.signature[symbol].argumentSorts;
  if (!space_.model.signature.sorted() || sorts.empty()) return applyWellSorted(symbol, arguments, next);
  Terms wanted;
  for (std::uint32_t i = 0; i < sorts.size(); ++i) {
    wanted.push_back(space_.vocabulary.tagged(sorts[i], space_.terms.hole(i, 0)));
  }
  match(space_.vocabulary.list(arguments), space_.vocabulary.list(wanted), {},
        [&](const Terms&) { applyWellSorted(symbol, arguments, next); });
}

void CaseEvaluator::applyWellSorted(Symbol symbol, TermSpan arguments, const WithValue& next) {
  Vocabulary& vocabulary = space_.vocabulary;
  const SymbolInfo& info = space_.model.signature[symbol];
  const Term given = vocabulary.list(arguments);
  const std::size_t before = assumed_.size();
  // The first rule that matches applies.
  for (const Rule& rule : vocabulary.rulesOf(symbol)) {
    const Term pattern = vocabulary.patternOfArguments(rule.left);
    if (possible()) applyRule(rule, given, pattern, next);
    assumed_.push_back({given, pattern});
  }
  if (info.kind == SymbolKind::Destructor) {
    record(false, {});
  } else if (possible()) {
    next(vocabulary.build(symbol, arguments));
    // Either form of a permutative term may be the normal one.
    if (const Rule* permutation = vocabulary.permutationOf(symbol)) {
      const Bindings::Trial trial(space_.unifier);
      const Terms forms = withFreshVariables({permutation->left, permutation->right});
      if (space_.unifier.unify(forms[0], space_.terms.apply(symbol, arguments))) {
        next(vocabulary.tagged(info.resultSort, forms[1]));
      }
    }
  }
  assumed_.resize(before);
}

void CaseEvaluator::applyRule(const Rule& rule, Term arguments, Term pattern, const WithValue& next) {
  const TermStore& source = space_.model.terms;
  space_.effort.spend(60);
  Terms parts{pattern};
  const Terms variables = leavesOf(source, rule.right, TermKind::Variable);
  for (const Term variable : variables) {
    parts.push_back(space_.vocabulary.tagged(source.sort(variable, space_.model.signature),
                                             space_.terms.hole(source.index(variable), 0)));
  }
  parts = withFreshVariables(std::move(parts));
  const Bindings::Trial trial(space_.unifier);
  if (!space_.unifier.unify(parts[0], arguments)) return;
  if (!source.isApply(rule.right)) return next(parts[1]);
  if (nestedRules_++ == maxNestedRules) throw BeyondMethod();
  const Lookup bound = [&](Term variable) {
    return parts[1 + (std::ranges::find(variables, variable) - variables.begin())];
  };
  evaluate(Terms{rule.right}, bound, [&](const Terms& result) {
    --nestedRules_;
    next(result[0]);
    ++nestedRules_;
  });
  --nestedRules_;
}

// `outputs` are patterns over the same holes, and `next` gets their values.
void CaseEvaluator::match(Term value, Term pattern, TermSpan outputs, const WithValues& next) {
  assumed_.push_back({value, pattern});
  record(false, {});
  assumed_.pop_back();
  Terms parts(outputs.begin(), outputs.end());
  parts.push_back(pattern);
  parts = withFreshVariables(std::move(parts));
  const Bindings::Trial trial(space_.unifier);
  if (!space_.unifier.unify(parts.back(), value)) return;
  parts.pop_back();
  next(parts);
}

Terms CaseEvaluator::holesFor(TermSpan variables) {
  Terms holes;
  for (std::uint32_t i = 0; i < variables.size(); ++i) {
    const Sort sort = space_.model.terms.sort(variables[i], space_.model.signature);
    holes.push_back(space_.vocabulary.tagged(sort, space_.terms.hole(i, 0)));
  }
  return holes;
}

Terms CaseEvaluator::withFreshVariables(Terms patterns) {
  walker_.restart();
  for (Term& pattern : patterns) {
    pattern = walker_.replace(pattern, [&](Term leaf) {
      return space_.terms.kind(leaf) == TermKind::Hole ? space_.freshVariable() : leaf;
    });
  }
  return patterns;
}

}  // namespace pibisim::lockstep
