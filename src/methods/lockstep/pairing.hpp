// Which thread of the right side answers for which of the left. Every bijection is sound, so this is
// guesswork from the shapes of the threads. Only the finding of copies has to be exact.
#pragma once

#include <compare>

#include "methods/lockstep/thread.hpp"
#include "methods/lockstep/workspace.hpp"

namespace pibisim::lockstep {

struct Shape {
  bool inert = true;          // It never communicates or inserts, so it is as good as 0.
  bool forks = false;         // It may become several threads before it acts.
  std::uint64_t opening = 0;  // A hash of its first action.
  std::uint64_t outline = 0;  // A hash of its actions, where tests pass.
};

// In the groups of threads that begin at `site`, two left threads exchange their partners.
struct Swap {
  ProcessId site = ProcessId::Nil;
  std::size_t first = 0;
  std::size_t second = 0;

  auto operator<=>(const Swap&) const = default;
};

struct PairingRule {
  bool byText = false;  // Threads that read alike go together, wherever they stand.
  std::optional<Swap> swap{};
};

// Two groups of threads of one size, paired. The vectors are indexed by left thread.
struct Pairing {
  ProcessId site = ProcessId::Nil;
  std::vector<std::size_t> partner{};
  std::vector<std::uint64_t> outline{};
  // The first pair that is the same as this one, but for bound names and for public channels.
  std::vector<std::size_t> original{};
  bool textMattered = false;
};

class Pairer {
 public:
  Pairer(Workspace& space, const Scopes& scopes, const PairingRule& rule)
      : space_(space), scopes_(scopes), rule_(rule), shapes_(space.model.processes.size()) {}

  const Shape& shapeOf(ProcessId id);
  Pairing pair(const Threads& left, const Threads& right);

 private:
  std::vector<std::size_t> choosePartners(const Threads& left, const Threads& right, bool byText);

  Workspace& space_;
  const Scopes& scopes_;
  const PairingRule& rule_;
  std::vector<std::optional<Shape>> shapes_;
};

}  // namespace pibisim::lockstep
