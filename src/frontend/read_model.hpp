// From decoded text to a model that is ready to check: the front end of its language, the limits on its
// size, the analysis of its theory, and the warnings.
#pragma once

#include "frontend/load.hpp"

namespace pibisim {

// Runs on the caller's stack, which must be deep. Throws InputError, or OutOfBudget.
Model readModel(SourceFile source, const LoadOptions& options);

}  // namespace pibisim
