// The methods that play the equivalence game. Several workers may run each. All of them play the whole game
// against one position table, and pass over the positions that another is working on; so work is shared at
// every depth, and whoever runs out of it joins a position that is still open (Weill's ABDADA).
#pragma once

#include "methods/method.hpp"

namespace pibisim {

// Decides the relation that the query asks.
Finding playGame(Task& task);

// For a trace query. Bisimilarity implies trace equivalence, and needs one answer to each move where traces
// need all.
Finding playBisimilarityFirst(Task& task);

// A depth-first game may be lost in a large part with no attack, so this one allows 1, 2, 3, ... moves.
Finding playShortGames(Task& task);

}  // namespace pibisim
