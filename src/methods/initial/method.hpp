// The methods that look at the initial states alone.
#pragma once

#include "methods/method.hpp"

namespace pibisim {

// Decides a `static_equiv` or a `deducible` query. One such question is cheap, so the solver always gets it.
Finding decideFrames(Task& task);

// Settles a query whose frames differ from the start, or whose sides are one process up to renaming.
Finding compareInitialStates(Task& task);

}  // namespace pibisim
