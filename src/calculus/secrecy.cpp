#include "calculus/secrecy.hpp"

#include <algorithm>
#include <array>

#include "calculus/process_walk.hpp"
#include "calculus/walk.hpp"
#include "support/flat_map.hpp"
#include "support/suggest.hpp"

namespace pibisim {
namespace {

// A copy of the process with subterms replaced by their images. Shared nodes stay shared.
ProcessId replaceIn(Model& model, ProcessId old, TermImages& images, FlatMap<ProcessId, ProcessId>& done) {
  if (old == ProcessId::Nil) return old;
  if (const ProcessId* known = done.find(old)) return *known;
  Process copy = model[old];
  for (Term* part : {&copy.channel, &copy.value, &copy.pattern, &copy.expected})
    *part = replaceSubterms(model.terms, *part, images);
  for (ProcessId& next : copy.next) next = replaceIn(model, next, images, done);
  const bool same = termsOf(copy) == termsOf(model[old]) && copy.next == model[old].next;
  const ProcessId result = same ? old : model.add(std::move(copy));
  done.insert(old, result);
  return result;
}

// A public name that no declaration has. Queries share it, since no process of the user's can mention it.
Term freshChannel(Model& model, std::string name, Sort sort) {
  const std::vector<SymbolInfo>& symbols = model.signature.symbols;
  for (;; name += '\'') {
    const auto old = std::ranges::find(symbols, name, &SymbolInfo::name);
    if (old == symbols.end()) break;
    if (old->span.line == 0 && old->kind == SymbolKind::FreeName && old->resultSort == sort) {
      return model.terms.apply(static_cast<Symbol>(old - symbols.begin()));
    }
  }
  return model.terms.apply(
      model.signature.add({.name = name, .kind = SymbolKind::FreeName, .resultSort = sort}));
}

void requireAbsent(const Model& model, const Query& query, Symbol secret, TermSpan roots,
                   const std::string& place) {
  for (const Term part : subtermsOf(model.terms, roots)) {
    if (!model.terms.hasHead(part, secret)) continue;
    throw InputError(diagnose(model.sources, query.span,
                              "the secret " + quote(model.signature[secret].name) + " occurs in " + place));
  }
}

void requireAbsentFromRules(const Model& model, const Query& query, Symbol secret) {
  Terms sides;
  for (const auto* rules : {&model.destructorRules, &model.equations}) {
    for (const Rule& rule : *rules) sides.insert(sides.end(), {rule.left, rule.right});
  }
  requireAbsent(model, query, secret, sides, "a rule or an equation");
}

}  // namespace

Query strongSecrecyQuery(Model& model, Query query, std::span<const Symbol> secrets, Sort channelSort) {
  Terms values;  // The first and the second of each secret in turn.
  for (const Symbol secret : secrets) {
    requireAbsentFromRules(model, query, secret);
    requireAbsent(model, query, secret, query.left.frame, "an active substitution");
    const SymbolInfo& info = model.signature[secret];
    for (const char* suffix : {"_1", "_2"}) {
      values.push_back(model.addVariable(info.name + suffix, info.resultSort));
    }
  }
  const Term channel = freshChannel(model, "secrets", channelSort);
  const auto variant = [&, body = query.left.body](std::size_t side) {
    TermImages images;
    for (std::size_t i = 0; i < secrets.size(); ++i)
      images.emplace(model.terms.apply(secrets[i]), values[2 * i + side]);
    FlatMap<ProcessId, ProcessId> done;
    ProcessId result = replaceIn(model, body, images, done);
    for (auto value = values.rbegin(); value != values.rend(); ++value) {
      result = model.add({.kind = ProcessKind::Input,
                          .channel = channel,
                          .binds = {*value},
                          .next = {result},
                          .span = query.span});
    }
    return result;
  };
  query.kind = QueryKind::ObsEquiv;
  query.right = query.left;
  query.left.body = variant(0);
  query.right.body = variant(1);
  const std::string what = secrets.size() == 1 ? model.signature[secrets[0]].name : "secrets";
  query.rightTitle = query.leftTitle + " with the second " + what;
  query.leftTitle += " with the first " + what;
  return query;
}

Query guessingQuery(Model& model, Query query, Symbol secret, Sort channelSort) {
  requireAbsentFromRules(model, query, secret);
  const ProcessId body = query.left.body;
  std::uint32_t lastPhase = 0;
  for (const ProcessId id : processesUnder(model, std::array{body})) {
    if (model[id].kind == ProcessKind::Phase) lastPhase = std::max(lastPhase, model[id].number);
  }
  const SymbolInfo info = model.signature[secret];
  const Term channel = freshChannel(model, "guess", channelSort);
  const auto add = [&](Process process) {
    process.span = query.span;
    return model.add(std::move(process));
  };
  const auto reveal = [&](Term value) {
    return add({.kind = ProcessKind::Output, .channel = channel, .value = value, .next = {ProcessId::Nil}});
  };
  const auto afterwards = [&](ProcessId last) {
    const ProcessId waiting = add({.kind = ProcessKind::Phase, .next = {last}, .number = lastPhase + 1});
    return add({.kind = ProcessKind::Parallel, .next = {body, waiting}});
  };
  const Term wrong = model.addVariable(info.name + "'", info.resultSort);
  query.kind = QueryKind::ObsEquiv;
  query.right = query.left;
  query.left.body = afterwards(reveal(model.terms.apply(secret)));
  query.right.body = afterwards(add({.kind = ProcessKind::New, .binds = {wrong}, .next = {reveal(wrong)}}));
  query.rightTitle = query.leftTitle + " with a wrong guess";
  query.leftTitle += " with the right guess of " + info.name;
  return query;
}

}  // namespace pibisim
