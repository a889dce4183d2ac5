#include "frontend/proverif/context.hpp"

#include "support/input_limits.hpp"

namespace pibisim::proverif {

void Context::fail(SourceSpan span, std::string message, std::string hint) const {
  throw InputError(diagnose(model_.sources, span, std::move(message), std::move(hint)));
}

void Context::refuse(SourceSpan span, const std::string& construct, std::string hint) const {
  fail(span, "unsupported ProVerif construct: " + construct, std::move(hint));
}

void Context::remark(Diagnostic::Severity severity, SourceSpan span, const std::string& message,
                     std::string hint) {
  if (!remarked_.insert(message).second) return;
  model_.remarks.push_back(diagnose(model_.sources, span, message, std::move(hint), severity));
}

void Context::spend(SourceSpan span, std::size_t steps) {
  budget_.poll();
  steps_ += steps;
  limit(span, steps_, input_limits::expansionSteps, "steps of reading and macro expansion");
}

void Context::limit(SourceSpan span, std::size_t count, std::size_t most, const char* things) const {
  if (count > most) fail(span, "the model is past the limit of " + std::to_string(most) + " " + things);
}

Context::Level::Level(Context& context, SourceSpan span) : context_(context) {
  context.spend(span);
  context.limit(span, context.depth_ + 1, input_limits::nesting, "levels of nesting");
  ++context.depth_;
}

}  // namespace pibisim::proverif
