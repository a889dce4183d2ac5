#include "frontend/native/flatten.hpp"

#include "support/suggest.hpp"

namespace pibisim::native {
namespace {

constexpr std::size_t stepsPerRecord = 8;  // Scopes and cells are kept, so they count for more than a visit.

}  // namespace

Flattener::Flattener(Context& context, const Globals& globals, Expander& expander, const Macro& root,
                     bool openAll)
    : context_(context), globals_(globals), expander_(expander), openAll_(openAll) {
  Scope& scope = addScope(root);
  for (const Binder& variable : root.parameters)
    scope.cells[variable.slot] = &addCell(Role::Exported, variable);
  open(root.body, scope);
  for (Cell& cell : cells_) {
    compute(cell);
    if (cell.role == Role::Restricted && cell.definition == nullptr) process_.names.push_back(cell.value);
  }
  for (const Cell* cell : exported_) process_.frame.push_back(cell->value);

  std::vector<ProcessId> parts;
  for (const auto& [node, owner] : plainParts_) parts.push_back(expander.expand(*node, owner->environment));
  std::erase(parts, ProcessId::Nil);
  if (parts.size() == 1) process_.body = parts.front();
  if (parts.size() > 1) {
    process_.body = expander.add({.kind = ProcessKind::Parallel, .next = parts, .span = root.body.span});
  }
  process_.body = expander.complete(process_.body, root.body.span);
}

Flattener::Scope& Flattener::addScope(const Macro& macro) {
  context_.charge(macro.body.span, stepsPerRecord + macro.slots);
  Scope& scope = scopes_.emplace_back();
  scope.cells.resize(macro.slots);
  scope.environment = {Terms(macro.slots), [this, &scope](Slot slot) { return compute(*scope.cells[slot]); }};
  return scope;
}

Flattener::Cell& Flattener::addCell(Role role, const Binder& binder) {
  context_.charge(binder.name.span, stepsPerRecord);
  Cell& cell = cells_.emplace_back(
      Cell{.role = role, .binder = &binder, .sort = globals_.sort(binder.sort, Sort::Any)});
  if (role != Role::Argument) named_.emplace(binder.name.text, &cell);
  return cell;
}

void Flattener::open(const ProcessExpr& node, Scope& scope) {
  const Context::Level level(context_, node.span);
  const bool wanted = openAll_ || node.substitutes;
  if (node.form == ProcessForm::Substitution) {
    define(node, scope);
  } else if (wanted && node.form == ProcessForm::Call) {
    openCall(node, scope);
  } else if (wanted && (node.form == ProcessForm::Parallel || node.form == ProcessForm::New)) {
    if (node.pattern)
      scope.cells[node.pattern->binder.slot] = &addCell(Role::Restricted, node.pattern->binder);
    for (const ProcessExpr& next : node.next) open(next, scope);
  } else {
    plainParts_.emplace_back(&node, &scope);
  }
}

void Flattener::openCall(const ProcessExpr& node, const Scope& scope) {
  Scope& inner = addScope(*node.macro);
  for (std::size_t i = 0; i < node.terms.size(); ++i) {
    const TermExpr& argument = node.terms[i];
    const Binder& parameter = node.macro->parameters[i];
    Cell& cell = addCell(Role::Argument, parameter);
    cell.definition = &argument;
    cell.scope = &scope;
    // A variable is passed as itself, so that the macro can define it. Its cell then only checks the sort.
    inner.cells[parameter.slot] = argument.form == TermForm::Local ? scope.cells[argument.slot] : &cell;
  }
  open(node.macro->body, inner);
}

void Flattener::define(const ProcessExpr& node, const Scope& scope) {
  const Binder& target = node.pattern->binder;
  Cell& cell = *scope.cells[target.slot];
  if (cell.role == Role::Argument) {
    context_.fail(
        cell.definition->span, "this argument must be a variable",
        "it is defined by the substitution on " + context_.describePlace(node.span, cell.definition->span));
  }
  if (cell.definition != nullptr) {
    context_.fail(target.name.span, "two substitutions define the variable " + quote(cell.binder->name.text),
                  "the first is on " + context_.describePlace(cell.definition->span, node.span));
  }
  const Sort sort = globals_.sort(target.sort, cell.sort);
  if (!compatible(sort, cell.sort)) {
    context_.fail(target.sort.span,
                  quote(target.name.text) + " is restricted with sort " + context_.nameOf(cell.sort));
  }
  cell.sort = sort;
  cell.definition = &node.terms.front();
  cell.scope = &scope;
  if (cell.role == Role::Exported) {
    exported_.push_back(&cell);
    domain_.push_back({cell.binder->name.text, target.name.span});
  }
}

Term Flattener::compute(Cell& cell) {
  if (cell.value != Term::None) return cell.value;
  const Identifier& name = cell.binder->name;
  if (cell.definition != nullptr) {
    if (cell.started) {
      context_.fail(cell.definition->span,
                    "the substitutions form a cycle: " + quote(name.text) + " is defined in terms of itself");
    }
    cell.started = true;
    cell.value = expander_.terms().build(*cell.definition, cell.scope->environment, cell.sort);
  } else if (cell.role == Role::Restricted) {
    const Sort sort = cell.sort == Sort::Any ? context_.dataSort() : cell.sort;
    cell.value = context_.model().addVariable(std::string(name.text), sort);
  } else {
    context_.fail(name.span,
                  quote(name.text) + " is not declared, and no substitution of this process defines it");
  }
  return cell.value;
}

Term Flattener::valueOf(const Identifier& name) const {
  const auto [first, end] = named_.equal_range(name.text);
  if (first == end) return Term::None;
  if (std::next(first) != end) {
    context_.fail(name.span, quote(name.text) + " is ambiguous: the process has more than one at its top",
                  "rename all but one of them");
  }
  return first->second->value;
}

std::vector<std::string_view> Flattener::names() const {
  std::vector<std::string_view> names;
  names.reserve(named_.size());
  for (const auto& entry : named_) names.push_back(entry.first);
  return names;
}

}  // namespace pibisim::native
