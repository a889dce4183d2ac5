// What the search needs to know of a query's process code, computed once and shared by all workers.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "calculus/model.hpp"
#include "support/budget.hpp"

namespace pibisim {

// A piece of code up to renaming: pieces with one shape and equal values in their slots behave alike.
struct Closure {
  std::uint32_t shape = 0;
  Terms slots;  // The free variables and the mere channels, in order of first use.

  bool operator==(const Closure&) const = default;
};

// The actions that a piece of code may ever take, as sorted numbers: two for each public channel.
using Footprint = std::vector<std::uint32_t>;

struct Code {
  Closure whole;
  // What is left to know once the channel and the message of the first action are evaluated.
  Closure waiting;
  // Set if the code is action-determinate: it has no silent step, its channels are public constants,
  // and no two of its parallel parts can take the same action.
  std::optional<Footprint> footprint;
  bool inert = false;  // It never acts.
};

class Program {
 public:
  Program(const Model& model, const Query& query, Semantics semantics, const Budget& budget);

  const Code& operator[](ProcessId id) const { return code_[static_cast<std::size_t>(id)]; }
  const Query& query() const { return query_; }
  Semantics semantics() const { return semantics_; }
  const std::vector<std::uint32_t>& phases() const { return phases_; }  // In increasing order.

  // Whether the query is action-determinate and uses this public constant only as a channel. No recipe then
  // needs it, and such constants can be renamed, on both sides alike.
  bool isMereChannel(Symbol symbol) const {
    return static_cast<std::size_t>(symbol) < mereChannels_.size() &&
           mereChannels_[static_cast<std::size_t>(symbol)];
  }

 private:
  void findMereChannels(const std::vector<ProcessId>& nodes);
  Closure close(const Process& process, bool withOperands);
  std::optional<Footprint> footprintOf(const Process& process) const;

  const Model& model_;
  const Query& query_;
  Semantics semantics_;

  TermStore terms_;
  std::vector<Code> code_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> shapes_;
  std::vector<std::uint32_t> phases_;
  std::vector<bool> mereChannels_;
};

}  // namespace pibisim
