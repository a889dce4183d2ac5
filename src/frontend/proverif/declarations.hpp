// The declarations of a ProVerif file (Figures A.2 and A.3 of its manual). Each is checked as it is read.
#pragma once

#include "frontend/proverif/context.hpp"
#include "frontend/proverif/script.hpp"

namespace pibisim::proverif {

// Reads the model's first source, which must outlive the script.
Script readScript(Context& context);

}  // namespace pibisim::proverif
