// Decides a query on its full LTS, by partition refinement.
#pragma once

#include "methods/method.hpp"

namespace pibisim {

// Gives up unless the graph is small.
Finding unfoldSmallGraph(Task& task);
Finding unfoldFullGraph(Task& task);

}  // namespace pibisim
