#include "trusted/process_summary.hpp"

#include <algorithm>

#include "calculus/walk.hpp"

namespace pibisim {

const ProcessSummary& ProcessSummaries::operator[](ProcessId id) {
  std::optional<ProcessSummary>& slot = summaries_[static_cast<std::size_t>(id)];
  if (slot) return *slot;
  const Process& node = model_[id];
  ProcessSummary summary;
  summary.abilities = {.input = node.kind == ProcessKind::Input,
                       .output = node.kind == ProcessKind::Output,
                       .insert = node.kind == ProcessKind::Insert};
  Terms& variables = summary.freeVariables;
  for (const Term term : {node.channel, node.value, node.pattern, node.expected}) {
    for (const Term variable : leavesOf(model_.terms, term, TermKind::Variable))
      variables.push_back(variable);
  }
  for (const ProcessId next : node.next) {
    const ProcessSummary& later = (*this)[next];
    summary.abilities |= later.abilities;
    variables.insert(variables.end(), later.freeVariables.begin(), later.freeVariables.end());
  }
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  for (const Term bound : node.binds) std::erase(variables, bound);
  return slot.emplace(std::move(summary));
}

}  // namespace pibisim
