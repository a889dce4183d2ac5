// Decides a query on its full LTS.
#pragma once

#include "lts/unfolder.hpp"

namespace pibisim {

struct FullVerdict {
  std::optional<Witness> attack;
  bool cutShort = false;
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  std::uint64_t patterns = 0;
  std::vector<std::pair<FrameId, FrameId>> equivalentFrames;  // What finding no attack rests on.
};

// Nothing if the graph takes more than `maxSteps` steps.
std::optional<FullVerdict> decideInFull(Unfolder& unfolder, QueryKind kind, std::uint64_t maxSteps,
                                        std::uint32_t patternDepth);

}  // namespace pibisim
