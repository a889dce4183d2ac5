// Reads ProVerif's typed input language.
#pragma once

#include "calculus/model.hpp"
#include "frontend/common/load_options.hpp"

namespace pibisim::proverif {

// Needs a deep stack. The model's theory is not yet analysed, nor its unfolded size checked: loadModel does
// both. Throws InputError.
Model readProVerif(SourceFile source, const LoadOptions& options);

}  // namespace pibisim::proverif
