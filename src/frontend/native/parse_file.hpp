// The declarations of one file.
#pragma once

#include <functional>

#include "frontend/native/ast.hpp"
#include "frontend/native/context.hpp"

namespace pibisim::native {

using ImportHandler = std::function<void(const ImportDeclaration&)>;

// Appends the declarations of the model's source number `file` to `program`. Each import goes to `import`
// at once, so that its declarations come in its place.
void parseFile(Context& context, Program& program, std::uint32_t file, const ImportHandler& import);

}  // namespace pibisim::native
