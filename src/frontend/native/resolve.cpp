#include "frontend/native/resolve.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/common/lint.hpp"
#include "support/input_limits.hpp"
#include "support/suggest.hpp"

namespace pibisim::native {
namespace {

using Names = std::unordered_set<std::string_view>;

class Resolver {
 public:
  Resolver(Context& context, Globals& globals, const Names& variables, Macro& macro)
      : context_(context), globals_(globals), variables_(variables), macro_(macro) {
    for (Binder& parameter : macro.parameters) {
      if (local(parameter.name.text)) {
        context.fail(parameter.name.span, "two parameters are named " + quote(parameter.name.text));
      }
      bind(parameter);
    }
  }

  void term(TermExpr& node) {
    if (node.form == TermForm::Choice) macro_.choice = node.span;
    if (node.form == TermForm::Atom || node.form == TermForm::Apply) head(node);
    for (TermExpr& argument : node.arguments) term(argument);
  }

  // `guard` is the nearest construct above the node that is not an evaluation context.
  void process(ProcessExpr& node, const ProcessExpr* guard) {
    context_.poll();
    for (TermExpr& part : node.terms) term(part);
    if (node.form == ProcessForm::Call) call(node);
    if (node.form == ProcessForm::Substitution) substitution(node);
    if (node.form != ProcessForm::Nil) {
      const std::size_t size = node.macro != nullptr ? node.macro->size : 1;
      macro_.size = std::min(macro_.size + size, input_limits::unfoldedSize + 1);
    }
    if (node.substitutes && guard != nullptr) refuseGuarded(node, *guard);
    if (node.form == ProcessForm::Replicate && node.number == 0) macro_.usesSessions = true;
    if (node.form != ProcessForm::Parallel && node.form != ProcessForm::New) guard = &node;

    std::vector<Binder*> binders;
    if (node.pattern && node.form != ProcessForm::Substitution) pattern(*node.pattern, binders);
    const Slot firstSlot = macro_.slots;
    for (Binder* binder : binders) {
      if (const auto old = local(binder->name.text); old && *old >= firstSlot) {
        warn(context_.model(), binder->name.span,
             "this pattern binds " + quote(binder->name.text) + " twice, and the last one counts",
             "it does not test that the two are equal");
      }
      bind(*binder);
    }
    for (ProcessExpr& next : node.next) {
      process(next, guard);
      node.substitutes = node.substitutes || next.substitutes;
      for (const Binder* binder : binders) scope_[binder->name.text].pop_back();
      binders.clear();  // They are bound in the first branch alone.
    }
  }

 private:
  void bind(Binder& binder) {
    globals_.sort(binder.sort, Sort::Any);
    binder.slot = macro_.slots++;
    scope_[binder.name.text].push_back(binder.slot);
  }

  std::optional<Slot> local(std::string_view name) const {
    const auto found = scope_.find(name);
    if (found == scope_.end() || found->second.empty()) return std::nullopt;
    return found->second.back();
  }

  // The slot of a variable that an active substitution may define: its binder's, or a new parameter's.
  Slot variable(const Identifier& name) {
    if (const auto slot = local(name.text)) return *slot;
    const auto [entry, isNew] = free_.try_emplace(name.text, macro_.slots);
    if (isNew) macro_.parameters.push_back({name, {}, macro_.slots++});
    return entry->second;
  }

  void head(TermExpr& node) {
    const Identifier& name = node.head;
    const bool isLocal = local(name.text).has_value();
    if (isLocal && node.form == TermForm::Apply) {
      context_.fail(name.span, quote(name.text) + " is bound to a message here, so it takes no arguments");
    }
    const bool isSymbol = !isLocal && globals_.hasSymbol(name);
    if (isLocal || (!isSymbol && node.form == TermForm::Atom && variables_.contains(name.text))) {
      node.form = TermForm::Local;
      node.slot = variable(name);
      return;
    }
    const bool mayBeLocal = !isSymbol && node.form == TermForm::Atom;
    node.form = TermForm::Apply;
    node.overloads = globals_.useSymbol(name, node.arguments.size(),
                                        mayBeLocal ? namesInScope() : std::vector<std::string_view>());
  }

  std::vector<std::string_view> namesInScope() const {
    std::vector<std::string_view> names(variables_.begin(), variables_.end());
    for (const auto& [name, slots] : scope_) {
      if (!slots.empty()) names.push_back(name);
    }
    return names;
  }

  // The terms of a pattern do not see its binders.
  void pattern(PatternExpr& node, std::vector<Binder*>& binders) {
    if (node.form == PatternForm::Bind) binders.push_back(&node.binder);
    if (node.form == PatternForm::Equal) term(node.term);
    for (PatternExpr& part : node.parts) pattern(part, binders);
  }

  void call(ProcessExpr& node) {
    const Macro& callee = globals_.useMacro({node.macroName, node.span});
    if (node.terms.size() != callee.arity) {
      context_.fail(node.span,
                    fmt::format("{} takes {}, but is given {}", quote(node.macroName),
                                countArguments(callee.arity), node.terms.size()),
                    "it is declared on " + context_.describePlace(callee.name.span, node.span));
    }
    for (const Binder& parameter : std::span(callee.parameters).subspan(callee.arity)) {
      context_.charge(node.span, sizeof(TermExpr) / sizeof(void*));
      node.terms.push_back({TermForm::Local, variable(parameter.name), parameter.name, parameter.name.span});
    }
    node.macro = &callee;
    node.substitutes = callee.body.substitutes;
    if (callee.choice) macro_.choice = callee.choice;
    macro_.usesSessions = macro_.usesSessions || callee.usesSessions;
  }

  void substitution(ProcessExpr& node) {
    Binder& target = node.pattern->binder;
    if (!local(target.name.text) && globals_.hasSymbol(target.name)) {
      context_.fail(target.name.span, quote(target.name.text) + " is declared, so it is not a variable",
                    "{M/x} gives the value M to the variable x, which needs no declaration");
    }
    globals_.sort(target.sort, Sort::Any);
    target.slot = variable(target.name);
    node.substitutes = true;
  }

  [[noreturn]] void refuseGuarded(const ProcessExpr& node, const ProcessExpr& guard) const {
    const char* place = guard.form == ProcessForm::Replicate ? "a replication"
                        : guard.form == ProcessForm::Choice  ? "a choice"
                                                             : "a prefix";
    const std::string what = node.form == ProcessForm::Call
                                 ? quote(node.macroName) + " has an active substitution, which"
                                 : "an active substitution";
    context_.fail(node.span, fmt::format("{} cannot stand under {}", what, place),
                  "only 'new' and '|' may be above it");
  }

  Context& context_;
  Globals& globals_;
  const Names& variables_;
  Macro& macro_;
  std::unordered_map<std::string_view, std::vector<Slot>> scope_;
  std::unordered_map<std::string_view, Slot> free_;
};

}  // namespace

void resolveMacro(Context& context, Globals& globals, const Program& program, Macro& macro) {
  Resolver(context, globals, program.variables, macro).process(macro.body, nullptr);
}

void resolveTerm(Context& context, Globals& globals, std::span<const Identifier> locals, TermExpr& term) {
  Macro scope;
  for (const Identifier& name : locals) scope.parameters.push_back({name});
  const Names noVariables;
  Resolver(context, globals, noVariables, scope).term(term);
  if (scope.choice) context.fail(*scope.choice, "choice[...] cannot be part of a secret");
}

}  // namespace pibisim::native
