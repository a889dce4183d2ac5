#include "frontend/native/context.hpp"

#include <fmt/core.h>

#include "support/input_limits.hpp"

namespace pibisim::native {

void Context::fail(SourceSpan span, std::string message, std::string hint) const {
  throw InputError(diagnose(model_.sources, span, std::move(message), std::move(hint)));
}

std::string Context::describePlace(SourceSpan span, SourceSpan from) const {
  if (span.file == from.file) return fmt::format("line {}", span.line);
  return fmt::format("line {} of {}", span.line, model_.sources[span.file].path);
}

void Context::poll() const {
  if (options_.budget != nullptr) options_.budget->poll();
}

void Context::charge(SourceSpan span, std::size_t steps) {
  poll();
  steps_ += steps;
  if (steps_ > input_limits::expansionSteps || model_.processes.size() > input_limits::unfoldedSize) {
    fail(span, fmt::format("expanding this model passes the limit of {} steps or {} processes",
                           input_limits::expansionSteps, input_limits::unfoldedSize));
  }
}

void Context::checkNesting(std::size_t depth, SourceSpan span) const {
  if (depth <= input_limits::nesting) return;
  fail(span, fmt::format("this is nested deeper than the limit of {} levels", input_limits::nesting));
}

void Context::useSorts() {
  channelSort_ = model_.addSort("Channel");
  dataSort_ = model_.addSort("Data");
}

Symbol Context::tuple(std::size_t arity, SourceSpan span) {
  const auto [entry, isNew] = tuples_.try_emplace(arity);
  if (isNew) {
    charge(span, arity * arity);  // The size of its projections' rules.
    entry->second = model_.tuple(static_cast<std::uint32_t>(arity), dataSort_);
  }
  return entry->second;
}

std::string countArguments(std::size_t count) {
  return fmt::format("{} argument{}", count, count == 1 ? "" : "s");
}

}  // namespace pibisim::native
