#include "frontend/common/context.hpp"

#include <algorithm>
#include <cctype>

#include "support/input_limits.hpp"

namespace pibisim {

ReadContext::Level::Level(ReadContext& context, SourceSpan span) : context_(context) {
  context.charge(span);
  context.checkNesting(context.depth_ + 1, span);
  ++context.depth_;
}

void ReadContext::fail(SourceSpan span, std::string message, std::string hint) const {
  throw InputError(diagnose(model_.sources, span, std::move(message), std::move(hint)));
}

void ReadContext::note(SourceSpan span, const std::string& message) {
  if (!noted_.insert(message).second) return;
  model_.remarks.push_back(diagnose(model_.sources, span, message, {}, Diagnostic::Severity::Note));
}

std::string ReadContext::describePlace(SourceSpan span, SourceSpan from) const {
  const std::string line = "line " + std::to_string(span.line);
  return span.file == from.file ? line : line + " of " + model_.sources[span.file].path;
}

void ReadContext::poll() const {
  if (options_.budget != nullptr) options_.budget->poll();
}

void ReadContext::charge(SourceSpan span, std::size_t steps) {
  poll();
  limit(span, steps_ += steps, input_limits::expansionSteps, "steps of reading and expansion");
  limit(span, model_.processes.size(), input_limits::unfoldedSize, "prefixes and operators");
}

void ReadContext::limit(SourceSpan span, std::size_t count, std::size_t most, const char* things) const {
  if (count > most) fail(span, "this is past the limit of " + std::to_string(most) + " " + things);
}

void ReadContext::checkNesting(std::size_t depth, SourceSpan span) const {
  if (depth <= input_limits::nesting) return;
  fail(span, "this is nested deeper than the limit of " + std::to_string(input_limits::nesting) + " levels");
}

Symbol ReadContext::tuple(std::size_t arity, Sort sort, SourceSpan span) {
  const auto [entry, isNew] = tuples_.try_emplace(arity);
  if (isNew) {
    charge(span, arity * arity);
    entry->second = model_.tuple(static_cast<std::uint32_t>(arity), sort);
  }
  return entry->second;
}

std::string countArguments(std::size_t count) {
  return std::to_string(count) + (count == 1 ? " argument" : " arguments");
}

Language languageOf(std::string_view path, const Reading& reading) {
  return reading.language.value_or(hasExtension(path, ".pv")    ? Language::ProVerif
                                   : hasExtension(path, ".dps") ? Language::DeepSec
                                                                : Language::Native);
}

bool hasExtension(std::string_view path, std::string_view extension) {
  return path.size() >= extension.size() &&
         std::ranges::equal(path.substr(path.size() - extension.size()), extension,
                            [](unsigned char given, char wanted) { return std::tolower(given) == wanted; });
}

}  // namespace pibisim
