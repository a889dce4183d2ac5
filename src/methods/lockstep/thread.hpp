// A thread of one side, part of the way through a symbolic run.
#pragma once

#include <optional>

#include "calculus/process.hpp"
#include "methods/lockstep/effort.hpp"

namespace pibisim::lockstep {

// Values of process variables, as lists that share their tails.
class Scopes {
 public:
  enum class Id : std::uint32_t { Empty = 0 };

  explicit Scopes(Effort& effort) : effort_(effort) {}

  Id bind(Id scope, Term variable, Term value) {
    links_.push_back({variable, value, scope});
    return static_cast<Id>(links_.size());
  }
  // None if the variable has no value.
  Term find(Id scope, Term variable) const {
    while (scope != Id::Empty) {
      effort_.spend();
      const Link& link = links_[static_cast<std::size_t>(scope) - 1];
      if (link.variable == variable) return link.value;
      scope = link.rest;
    }
    return Term::None;
  }

 private:
  struct Link {
    Term variable;
    Term value;
    Id rest;
  };

  Effort& effort_;
  std::vector<Link> links_;
};

// Where a thread stands in the tree of parallel compositions, choices and unfolded replications. Threads
// of one run are in different places, unless they are copies that an index tells apart.
enum class Place : std::uint32_t { Left, Right };

struct Thread {
  Place place = Place::Left;
  ProcessId process = ProcessId::Nil;
  ProcessId origin = ProcessId::Nil;  // Where it last branched off from other threads.
  Scopes::Id scope = Scopes::Id::Empty;
  Terms unusedNames{};              // Variables of the `new`s that nothing has needed yet.
  std::optional<Terms> operands{};  // The channel and the value of its action, once evaluated.
};

using Threads = std::vector<Thread>;

}  // namespace pibisim::lockstep
