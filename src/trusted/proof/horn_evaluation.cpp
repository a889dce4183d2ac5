#include "trusted/proof/horn_evaluation.hpp"

#include <array>

#include "calculus/walk.hpp"

namespace pibisim::proof {
namespace {

Terms valuesIn(const Scope& scope, TermSpan written) {
  Terms values;
  for (const Term term : written) values.push_back(scope.at(term));
  return values;
}

}  // namespace

bool HornEvaluation::suppose(const Outcome& outcome, Clause& clause) {
  std::ranges::copy(outcome.disequations, std::back_inserter(clause.disequations));
  return horn_.unifier.unify(outcome.variables, outcome.instances);
}

Outcomes HornEvaluation::ofApplication(Symbol symbol, TermSpan arguments) {
  return collect([&](const Next& done) { apply(symbol, {arguments.begin(), arguments.end()}, done); });
}

Outcomes HornEvaluation::ofTerms(TermSpan written, const Scope& scope) {
  return collect([&](const Next& done) { evaluate(written, scope, done); });
}

Outcomes HornEvaluation::ofTest(const Process& node, const Test& test, Term offer, const Scope& scope) {
  Terms binders;
  for (const Term variable : node.binds) {
    binders.push_back(terms_.variable(static_cast<std::uint32_t>(binders.size()),
                                      terms_.sort(variable, horn_.model.signature)));
  }
  Terms written = test.parts;
  if (node.kind == ProcessKind::Let) written.insert(written.begin(), node.value);
  return collect([&](const Next& done) {
    const Next checkCondition = [&](const Terms& bound) {
      if (node.kind != ProcessKind::Get || node.value == Term::None) return done(bound);
      Scope inner = scope;
      for (std::size_t i = 0; i < bound.size(); ++i) inner[node.binds[i]] = bound[i];
      evaluate(std::array{node.value, node.expected}, inner, [&](const Terms& sides) {
        match(sides, std::array{terms_.variable(0), terms_.variable(0)}, {},
              [&](const Terms&) { done(bound); });
      });
    };
    evaluate(written, scope, [&](Terms values) {
      if (node.kind != ProcessKind::Let) values.insert(values.begin(), offer);
      match(values, test.patterns, binders, checkCondition);
    });
  });
}

// Where each success is a plain match, to fail is to match none of them.
Outcomes HornEvaluation::collect(const std::function<void(const Next&)>& explore) {
  const Unifier::Trial start(horn_.unifier);
  start_ = &start;
  firstLocal_ = horn_.nextFresh;
  explore([&](const Terms& values) { record(values); });
  start_ = nullptr;
  Outcomes outcomes = std::exchange(outcomes_, {});
  const auto fails = [](const Outcome& one) { return !one.values; };
  const auto isPlain = [](const Outcome& one) { return !one.values || one.disequations.empty(); };
  if (std::ranges::count_if(outcomes, fails) < 2 || !std::ranges::all_of(outcomes, isPlain)) return outcomes;
  std::erase_if(outcomes, fails);
  Outcome failure{horn_.list({}), horn_.list({})};
  const auto quantified = [&](Term leaf) {
    return terms_.index(leaf) < firstLocal_ ? leaf : terms_.hole(terms_.index(leaf) - firstLocal_, 0);
  };
  for (const Outcome& success : outcomes) {
    FlatMap<Term, Term> done;
    failure.disequations.push_back(
        {success.variables, replaceUnknowns(terms_, success.instances, done, quantified)});
  }
  outcomes.push_back(std::move(failure));
  return outcomes;
}

void HornEvaluation::record(std::optional<Terms> values) {
  Outcome outcome{.disequations = assumed_, .values = std::move(values)};
  if (!horn_.solve(outcome.disequations)) return;
  Terms variables = start_->unknownsBound(TermKind::Variable);
  std::erase_if(variables, [&](Term variable) { return terms_.index(variable) >= firstLocal_; });
  outcome.variables = horn_.list(variables);
  outcome.instances = horn_.unifier.apply(outcome.variables);
  if (outcome.values) {
    for (Term& value : *outcome.values) value = horn_.unifier.apply(value);
  }
  outcomes_.push_back(std::move(outcome));
}

bool HornEvaluation::possible() {
  std::vector<Disequation> copy = assumed_;
  return horn_.solve(copy);
}

void HornEvaluation::evaluate(TermSpan written, const Scope& scope, const Next& next) {
  Terms order = subtermsOf(terms_, written);
  horn_.allowance.spend(10 + 4 * order.size());
  Scope values;
  for (const Term term : order) {
    if (!terms_.isApply(term)) values[term] = scope.at(term);
  }
  std::erase_if(order, [&](Term term) { return !terms_.isApply(term); });
  evaluateInOrder(order, values, [&] { next(valuesIn(values, written)); });
}

void HornEvaluation::evaluateInOrder(TermSpan order, Scope& values, const std::function<void()>& next) {
  if (order.empty()) return next();
  const Allowance::Level level(horn_.allowance);
  apply(terms_.symbol(order[0]), valuesIn(values, terms_.arguments(order[0])), [&](const Terms& result) {
    values[order[0]] = result[0];
    evaluateInOrder(order.subspan(1), values, next);
  });
}

void HornEvaluation::apply(Symbol symbol, const Terms& arguments, const Next& next) {
  Terms sorted;
  for (const Sort sort : horn_.model.signature[symbol].argumentSorts) {
    sorted.push_back(terms_.variable(static_cast<std::uint32_t>(sorted.size()), sort));
  }
  if (sorted.empty()) return rewrite(symbol, arguments, next);
  match(arguments, sorted, {}, [&](const Terms&) { rewrite(symbol, arguments, next); });
}

// The first rule that matches applies. With none, a destructor fails and a function stays, in either form.
void HornEvaluation::rewrite(Symbol symbol, const Terms& arguments, const Next& next) {
  const SymbolInfo& info = horn_.model.signature[symbol];
  const Term stuck = terms_.apply(symbol, arguments);
  if (horn_.isFree(symbol)) return next({horn_.tagged(info.resultSort, stuck)});
  const std::size_t before = assumed_.size();
  for (const Rule& rule : horn_.model.theory.rules) {
    if (terms_.symbol(rule.left) != symbol || !possible()) continue;
    const Terms variables = leavesOf(terms_, rule.right, TermKind::Variable);
    const Disequation otherwise =
        ifMatched(arguments, terms_.arguments(rule.left), variables, [&](const Terms& bound) {
          Scope scope;
          for (std::size_t i = 0; i < bound.size(); ++i) scope[variables[i]] = bound[i];
          evaluate(std::array{rule.right}, scope, next);
        });
    assumed_.push_back(otherwise);
  }
  if (info.kind == SymbolKind::Destructor) {
    record(std::nullopt);
  } else if (possible()) {
    next({horn_.tagged(info.resultSort, stuck)});
    for (const Rule& rule : horn_.model.theory.permutations) {
      if (terms_.symbol(rule.left) != symbol) continue;
      ifMatched(arguments, terms_.arguments(rule.left), std::array{rule.right}, next);
    }
  }
  assumed_.resize(before);
}

void HornEvaluation::match(TermSpan values, TermSpan patterns, TermSpan wanted, const Next& next) {
  const Disequation otherwise = ifMatched(values, patterns, wanted, next);
  assumed_.push_back(otherwise);
  record(std::nullopt);
  assumed_.pop_back();
}

// Calls `next` with the instances of `wanted` if the values can match, and returns that they do not.
Disequation HornEvaluation::ifMatched(TermSpan values, TermSpan patterns, TermSpan wanted, const Next& next) {
  const auto patternsOf = [&](TermSpan written) {
    return mapArguments(terms_, horn_.list(written), [&](Term part) { return horn_.patternOf(part); });
  };
  const Disequation otherwise{horn_.list(values), patternsOf(patterns)};
  FlatMap<Term, Term> done;
  const auto fresh = [&](Term) { return horn_.fresh(); };
  const Unifier::Trial trial(horn_.unifier);
  if (horn_.unifier.unify(replaceUnknowns(terms_, otherwise.right, done, fresh), otherwise.left)) {
    const TermSpan results = terms_.arguments(replaceUnknowns(terms_, patternsOf(wanted), done, fresh));
    next({results.begin(), results.end()});
  }
  return otherwise;
}

}  // namespace pibisim::proof
