#include "frontend/native/build_term.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/suggest.hpp"

namespace pibisim::native {

const TermBuilder::Reading* TermBuilder::find(const Readings& readings, Sort wanted) {
  const auto found = std::ranges::find_if(
      readings, [&](const Reading& reading) { return compatible(reading.sort, wanted); });
  return found == readings.end() ? nullptr : &*found;
}

Term TermBuilder::build(const TermExpr& expr, const Environment& environment, Sort wanted,
                        std::string_view hint) {
  const Readings readings = read(expr, environment);
  if (wanted == Sort::Any) return choose(expr, readings);
  const Reading* reading = find(readings, wanted);
  if (reading == nullptr) refuseSort(expr, readings, wanted, std::string(hint));
  return choose(expr, {*reading});
}

std::pair<Term, Term> TermBuilder::buildAlike(const TermExpr& one, const TermExpr& other,
                                              const Environment& environment) {
  const auto [first, second] = readAlike(one, other, environment);
  return {choose(one, first), choose(other, second)};
}

Term TermBuilder::tuple(TermSpan parts, SourceSpan span) {
  return apply(context_.tuple(parts.size(), context_.dataSort(), span), parts, span);
}

Term TermBuilder::apply(Symbol symbol, TermSpan arguments, SourceSpan span) {
  TermStore& terms = context_.model().terms;
  const Term term = terms.apply(symbol, arguments);
  context_.checkNesting(terms.depth(term), span);
  return term;
}

TermBuilder::Readings TermBuilder::read(const TermExpr& expr, const Environment& environment) {
  const Context::Level level(context_, expr.span);
  if (expr.form == TermForm::Apply) return readApplication(expr, environment);
  if (expr.form == TermForm::Choice) {
    auto [left, right] = readAlike(expr.arguments[0], expr.arguments[1], environment);
    return std::move(mode_.side == 0 ? left : right);
  }
  Term term = Term::None;
  if (expr.form == TermForm::Tuple) {
    Terms parts;
    for (const TermExpr& part : expr.arguments) parts.push_back(build(part, environment));
    term = tuple(parts, expr.span);
  } else {
    term = environment.values[expr.slot];
    if (term == Term::None) term = environment.compute(expr.slot);
  }
  return {{term, context_.sortOf(term)}};
}

TermBuilder::Readings TermBuilder::readApplication(const TermExpr& expr, const Environment& environment) {
  std::vector<Readings> arguments;
  arguments.reserve(expr.arguments.size());
  for (const TermExpr& argument : expr.arguments) arguments.push_back(read(argument, environment));
  Readings readings;
  for (const Symbol symbol : expr.overloads) {
    if (expr.overloads.size() > 1) context_.charge(expr.span, arguments.size() + 1);
    const std::optional<Reading> reading = tryOverload(symbol, arguments, expr.span);
    if (!reading) continue;
    if (const auto rival = std::ranges::find(readings, reading->sort, &Reading::sort);
        rival != readings.end()) {
      rival->ambiguous = &expr;
    } else {
      readings.push_back(*reading);
    }
  }
  if (readings.empty()) refuseArguments(expr, arguments);
  return readings;
}

std::optional<TermBuilder::Reading> TermBuilder::tryOverload(Symbol symbol,
                                                             const std::vector<Readings>& arguments,
                                                             SourceSpan span) {
  const SymbolInfo& info = context_.model().signature[symbol];
  Reading result{.sort = info.resultSort};
  Terms terms;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Reading* argument =
        find(arguments[i], info.argumentSorts.empty() ? Sort::Any : info.argumentSorts[i]);
    if (argument == nullptr) return std::nullopt;
    if (argument->ambiguous != nullptr) result.ambiguous = argument->ambiguous;
    terms.push_back(argument->term);
  }
  result.term = apply(symbol, terms, span);
  return result;
}

std::pair<TermBuilder::Readings, TermBuilder::Readings> TermBuilder::readAlike(
    const TermExpr& one, const TermExpr& other, const Environment& environment) {
  Readings first = read(one, environment);
  Readings second = read(other, environment);
  if (std::ranges::none_of(first, [&](const Reading& reading) { return find(second, reading.sort); })) {
    context_.fail(other.span,
                  fmt::format("this term has sort {}, but {} is needed", describe(second), describe(first)),
                  "both terms must have the same sort");
  }
  std::erase_if(first, [&](const Reading& reading) { return find(second, reading.sort) == nullptr; });
  std::erase_if(second, [&](const Reading& reading) { return find(first, reading.sort) == nullptr; });
  return {std::move(first), std::move(second)};
}

Term TermBuilder::choose(const TermExpr& expr, const Readings& readings) const {
  const TermExpr* ambiguous = readings.size() > 1 ? &expr : readings.front().ambiguous;
  if (ambiguous == nullptr) return readings.front().term;
  if (mode_.tentative) return unknown();
  context_.fail(ambiguous->span, "this term is ambiguous: more than one overload fits",
                listOverloads(*ambiguous) + "bind it with a sort, as in 'let x : Data = ... in'");
}

std::string TermBuilder::describe(const Readings& readings) const {
  std::string text;
  for (const Reading& reading : readings)
    text += (text.empty() ? "" : " or ") + context_.nameOf(reading.sort);
  return text;
}

std::string TermBuilder::listOverloads(const TermExpr& expr) const {
  std::string text;
  for (const Symbol symbol : expr.overloads) {
    text += (text.empty() ? "there are " : "") + globals_.describe(symbol) + "; ";
  }
  return text;
}

void TermBuilder::refuseSort(const TermExpr& expr, const Readings& readings, Sort wanted,
                             std::string hint) const {
  const std::string what = expr.arguments.empty() ? quote(expr.head.text) : "this term";
  context_.fail(
      expr.span,
      fmt::format("{} has sort {}, but {} is needed", what, describe(readings), context_.nameOf(wanted)),
      std::move(hint));
}

void TermBuilder::refuseArguments(const TermExpr& expr, const std::vector<Readings>& arguments) const {
  const Symbol first = expr.overloads.front();
  std::string given;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Sort wanted = context_.model().signature[first].argumentSorts[i];
    if (expr.overloads.size() == 1 && find(arguments[i], wanted) == nullptr) {
      refuseSort(expr.arguments[i], arguments[i], wanted, "it is an argument of " + globals_.describe(first));
    }
    given += (i == 0 ? "" : ", ") + describe(arguments[i]);
  }
  context_.fail(expr.span, fmt::format("no overload of {} takes ({})", quote(expr.head.text), given),
                listOverloads(expr) + "add one, or change the arguments");
}

}  // namespace pibisim::native
