// Looks for attacks by long random runs, which reach the ends of protocols that a systematic search is slow
// to get to. A run moves one side, prefers inputs that pass the tests, and lets the other side give its
// likeliest answer. When there is none, the trace so far is checked against all answers. This never
// proves anything, and its runs depend on their seeds alone.
#pragma once

#include "methods/method.hpp"

namespace pibisim {

Finding runAtRandom(Task& task);

}  // namespace pibisim
