// Finds what each identifier of a process stands for, once, where the process is declared. This reports
// the errors that do not depend on a macro's arguments, and leaves expansion with slots and symbols alone.
#pragma once

#include "frontend/native/globals.hpp"

namespace pibisim::native {

// Also appends the free variables of active substitutions to the macro's parameters, and to its calls.
void resolveMacro(Context& context, Globals& globals, const Program& program, Macro& macro);

// Resolves a term in which `locals` are bound, in slots 0, 1, ...
void resolveTerm(Context& context, Globals& globals, std::span<const Identifier> locals, TermExpr& term);

}  // namespace pibisim::native
