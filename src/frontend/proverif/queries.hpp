// The queries of a ProVerif file: its biprocess, its `equivalence`, or its secrecy claims in order.
#pragma once

#include "frontend/proverif/context.hpp"
#include "frontend/proverif/script.hpp"

namespace pibisim::proverif {

// Adds them to the model, with the signature and the rules.
void writeQueries(Context& context, const Script& script);

}  // namespace pibisim::proverif
