#include "frontend/proverif/lowering.hpp"

#include "frontend/common/lint.hpp"
#include "support/suggest.hpp"

namespace pibisim::proverif {

Lowering::Lowering(Context& context, const Script& script, Symbols& symbols, const Destructors& destructors,
                   Barriers& barriers, const Variation& variation, std::size_t side)
    : context_(context),
      script_(script),
      symbols_(symbols),
      destructors_(destructors),
      barriers_(barriers),
      variation_(variation),
      side_(side),
      flow_(context) {}

void Lowering::restrictSecret(const Node& secret, const Terms& values, const Terms& selectors) {
  const Term name = symbols_.apply(*secret.definition, {}, secret.span);
  const Term value = variable(secret.name, secret.type);
  Exits done;
  Exits never;
  for (std::size_t i = 1; i < values.size(); ++i) {
    Exits other;
    requireEqual(name, selectors[i - 1], secret.span, other);
    assignAndJump(value, {values[i]}, secret.span, done, never);
    flow_.resume(other);
  }
  assign(value, {values[0]}, secret.span, never);
  flow_.resume(done);
  values_[secret.definition] = value;
}

ProcessId Lowering::lower(const Node& root) {
  process(root);
  if (const SecrecyClaim* claim = variation_.realOrRandom) {
    std::set<std::string_view> names = claim->publicVariables;
    names.insert(claim->variable);
    for (const std::string_view name : names) {
      if (!revealed_.contains(name))
        context_.fail(claim->span, "the process binds no variable or name " + quote(writtenName(name)));
    }
  }
  const ProcessId body = flow_.finish();
  // A barrier waits for one thread for each of its tags.
  Barriers::Counts counts;
  for (const Tag& tag : std::set(tags_.begin(), tags_.end())) ++counts[tag.first];
  for (const auto& [number, most] : barriers_.countsIn(body)) {
    if (most >= counts[number] || side_ != 0) continue;
    warn(context_.model(), root.span, "barrier " + std::to_string(number) + " never opens",
         "it waits for every tag, so give the same tag to barriers in two branches: sync 1 [tag]");
  }
  return barriers_.withKeeper(body, counts, root.span);
}

Term Lowering::variable(std::string_view name, Type type) {
  return context_.model().addVariable(std::string(writtenName(name)), symbols_.sort(type));
}

void Lowering::assign(Term target, Value value, SourceSpan span, Exits& failed) {
  Exits never;
  flow_.add(
      {.kind = ProcessKind::Let, .value = value.term, .pattern = target, .binds = {target}, .span = span},
      value.mayFail ? failed : never);
}

void Lowering::assignAndJump(Term target, Value value, SourceSpan span, Exits& done, Exits& failed) {
  assign(target, value, span, failed);
  flow_.jump(done);
}

void Lowering::requireEqual(Term left, Term right, SourceSpan span, Exits& otherwise) {
  flow_.add({.kind = ProcessKind::Let, .value = left, .pattern = right, .span = span}, otherwise);
}

// Evaluates the value now if it may fail, and gives a term for it that cannot.
Term Lowering::force(Value value, std::string_view name, SourceSpan span, Exits& failed) {
  if (!value.mayFail) return value.term;
  const Term result = variable(name);
  assign(result, value, span, failed);
  return result;
}

// What follows is unreachable, so any term will do as the result.
Term Lowering::fail(Exits& failed) {
  flow_.jump(failed);
  return symbols_.nothing();
}

}  // namespace pibisim::proverif
