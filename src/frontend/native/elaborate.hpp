// Reads the native language: parses a file with its imports, then takes the declarations in order.
#pragma once

#include "calculus/model.hpp"
#include "frontend/common/load_options.hpp"

namespace pibisim::native {

// The model's theory is not yet analysed. Throws InputError. Needs a deep stack.
Model readNative(SourceFile source, const LoadOptions& options);

}  // namespace pibisim::native
