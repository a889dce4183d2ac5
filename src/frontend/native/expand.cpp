#include "frontend/native/expand.hpp"

#include <algorithm>

namespace pibisim::native {

void Expander::check(const Macro& macro) {
  const std::size_t variables = model_.variableNames.size();
  mode_.tentative = true;
  Environment environment{Terms(macro.slots)};
  Terms parameters;
  for (const Binder& parameter : macro.parameters) bind(parameter, Sort::Any, environment, parameters);
  expand(macro.body, environment);
  mode_.tentative = false;
  model_.variableNames.resize(variables);
}

ProcessId Expander::add(Process process) {
  if (mode_.tentative) return ProcessId::Nil;
  heights_.resize(model_.processes.size());
  std::size_t height = 0;
  for (const ProcessId next : process.next)
    height = std::max(height, heights_[static_cast<std::size_t>(next)]);
  context_.checkNesting(height + 1, process.span);
  heights_.push_back(height + 1);
  return model_.add(std::move(process));
}

ProcessId Expander::expand(const ProcessExpr& node, Environment& environment) {
  if (node.form == ProcessForm::Nil) {
    context_.charge(node.span);
    return ProcessId::Nil;
  }
  const Context::Level level(context_, node.span);
  if (node.form == ProcessForm::Call) return call(node, environment);
  if (node.form == ProcessForm::Sync) return barrier(node, environment);
  Process process = prefix(node, environment);
  for (const ProcessExpr& next : node.next) process.next.push_back(expand(next, environment));
  if (node.form == ProcessForm::Replicate && node.number == 0 &&
      !barriers_.countsIn(process.next[0]).empty()) {
    context_.fail(node.span, "a barrier cannot wait for any number of copies",
                  "give their number, as in '!^2'");
  }
  return add(std::move(process));
}

ProcessId Expander::barrier(const ProcessExpr& node, Environment& environment) {
  const ProcessId next = expand(node.next[0], environment);
  if (mode_.tentative) return next;
  auto [report, wait] = barriers_.steps(node.number, node.span);
  wait.next = {next};
  report.next = {add(std::move(wait))};
  return add(std::move(report));
}

// The node without its continuations.
Process Expander::prefix(const ProcessExpr& node, Environment& environment) {
  const auto channel = [&] {
    return terms().build(node.terms[0], environment, context_.channelSort(),
                         "in a model with sorts, a channel is declared as in 'free c : Channel.'");
  };
  Process process{.number = node.number, .span = node.span};
  switch (node.form) {
    case ProcessForm::Parallel:
      process.kind = ProcessKind::Parallel;
      break;
    case ProcessForm::Choice:
      process.kind = ProcessKind::Choice;
      break;
    case ProcessForm::Replicate:
      process.kind = ProcessKind::Replicate;
      if (node.number == 0) process.number = context_.sessions();
      break;
    case ProcessForm::Phase:
      process.kind = ProcessKind::Phase;
      break;
    case ProcessForm::New:
      // Above a substitution, which only check() meets here, it may restrict a variable of any sort.
      process.kind = ProcessKind::New;
      bind(node.pattern->binder, node.substitutes ? Sort::Any : context_.dataSort(), environment,
           process.binds);
      break;
    case ProcessForm::Input:
      process.kind = ProcessKind::Input;
      process.fromThreadsOnly = passiveAttacker_;
      process.channel = channel();
      bind(node.pattern->binder, context_.dataSort(), environment, process.binds);
      break;
    case ProcessForm::Output:
      process.kind = ProcessKind::Output;
      process.channel = channel();
      process.value = terms().build(node.terms[1], environment);
      break;
    case ProcessForm::If:
      process.kind = ProcessKind::Let;
      std::tie(process.value, process.pattern) =
          terms().buildAlike(node.terms[0], node.terms[1], environment);
      break;
    case ProcessForm::Let:
      process.kind = ProcessKind::Let;
      let(node, environment, process);
      break;
    case ProcessForm::Substitution:
      terms().build(node.terms[0], environment, globals_.sort(node.pattern->binder.sort, Sort::Any));
      break;
    case ProcessForm::Nil:
    case ProcessForm::Sync:
    case ProcessForm::Call:
      break;
  }
  return process;
}

void Expander::let(const ProcessExpr& node, Environment& environment, Process& process) {
  const PatternExpr& whole = *node.pattern;
  const TermExpr& value = node.terms[0];
  if (whole.form == PatternForm::Equal) {
    std::tie(process.pattern, process.value) = terms().buildAlike(whole.term, value, environment);
  } else if (whole.form == PatternForm::Bind) {
    process.value = terms().build(value, environment, globals_.sort(whole.binder.sort, Sort::Any));
    process.pattern = bind(whole.binder, context_.sortOf(process.value), environment, process.binds);
  } else {
    process.value = terms().build(value, environment, context_.dataSort(), "a tuple has sort Data");
    process.pattern = pattern(whole, environment, process.binds);
  }
}

Term Expander::pattern(const PatternExpr& node, Environment& environment, Terms& binds) {
  context_.charge(node.span);
  if (node.form == PatternForm::Bind) return bind(node.binder, context_.dataSort(), environment, binds);
  if (node.form == PatternForm::Equal) return terms().build(node.term, environment);
  Terms parts;
  for (const PatternExpr& part : node.parts) parts.push_back(pattern(part, environment, binds));
  return terms().tuple(parts, node.span);
}

Term Expander::bind(const Binder& binder, Sort otherwise, Environment& environment, Terms& binds) {
  context_.charge(binder.name.span, 1 + binder.name.text.size() / 16);  // The model keeps a copy of the name.
  binds.push_back(model_.addVariable(std::string(binder.name.text), globals_.sort(binder.sort, otherwise)));
  return environment.values[binder.slot] = binds.back();
}

ProcessId Expander::call(const ProcessExpr& node, const Environment& environment) {
  const Macro& macro = *node.macro;
  Instance instance{&macro, macro.choice ? mode_.side : 0, {}};
  for (std::size_t i = 0; i < node.terms.size(); ++i) {
    const Sort sort = globals_.sort(macro.parameters[i].sort, Sort::Any);
    instance.arguments.push_back(terms().build(node.terms[i], environment, sort));
  }
  if (mode_.tentative) return ProcessId::Nil;
  if (const auto known = instances_.find(instance); known != instances_.end()) return known->second;
  context_.charge(node.span, 4);
  Environment inner{Terms(macro.slots)};
  for (std::size_t i = 0; i < node.terms.size(); ++i)
    inner.values[macro.parameters[i].slot] = instance.arguments[i];
  const ProcessId result = expand(macro.body, inner);
  instances_.emplace(std::move(instance), result);
  return result;
}

}  // namespace pibisim::native
