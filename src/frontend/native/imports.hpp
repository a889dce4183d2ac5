// Parses a model's file together with the files that it imports, each of them once.
#pragma once

#include "frontend/native/ast.hpp"
#include "frontend/native/context.hpp"

namespace pibisim::native {

// Fills the model's sources, into which the program points.
Program parseProgram(Context& context, SourceFile source);

}  // namespace pibisim::native
