// Builds a query from its declaration: expands its processes, and checks that they fit the question.
#pragma once

#include "frontend/native/expand.hpp"

namespace pibisim::native {

// The declaration's processes are already resolved.
Query buildQuery(Context& context, Globals& globals, Expander& expander, QueryDeclaration& declaration);

}  // namespace pibisim::native
