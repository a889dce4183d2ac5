// ProVerif's `set NAME = VALUE.`: most settings steer its proofs or its output, and a few the semantics.
#pragma once

#include "frontend/proverif/context.hpp"
#include "frontend/proverif/script.hpp"

namespace pibisim::proverif {

// Refuses an unknown setting, and one that asks for a semantics which is not available.
void applySetting(Context& context, Script& script, const Word& name, const Word& value);

}  // namespace pibisim::proverif
