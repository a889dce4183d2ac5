// Reads ProVerif's typed input language.
#pragma once

#include "calculus/model.hpp"
#include "support/budget.hpp"

namespace pibisim {

// Needs a deep stack. The model's theory is not yet analysed, nor its unfolded size checked: loadModel does
// both. Throws InputError.
Model readProVerif(SourceFile source, std::uint32_t sessions, const Budget& budget);

}  // namespace pibisim
