// Warnings about likely slips in a model of either language. Each is a fact about every run, found from
// the shapes of terms alone, so none is false and many slips go unreported.
#pragma once

#include <string>

#include "calculus/model.hpp"

namespace pibisim {

// Adds a warning to the model's remarks, unless there are very many already.
void warn(Model& model, SourceSpan span, std::string message, std::string hint = {});
void warnOfUnused(Model& model, std::string_view name, SourceSpan declaration);

// A public destructor is in use whether or not a process applies it.
inline bool servesAttacker(const SymbolInfo& info) {
  return info.kind == SymbolKind::Destructor && info.isPublic;
}

// Warns of the symbols whose names stand only once in the model's text. This serves a front end that skips
// some declarations, and so cannot tell which symbols they use.
void warnOfUnmentioned(Model& model);

// Warns of tests that never pass, and of outputs and inputs that never happen. Needs the analysed theory.
void warnOfDeadCode(Model& model);

}  // namespace pibisim
