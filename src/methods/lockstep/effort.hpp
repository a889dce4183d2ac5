// The work that one attempt may do. It is counted in steps, not seconds, so that runs repeat.
#pragma once

#include <cstdint>
#include <exception>

#include "support/budget.hpp"

namespace pibisim::lockstep {

// The attempt used up its steps, or met something that no number of steps would get it past.
class BeyondMethod : public std::exception {};

// A step is a visit to one node of a term, or work of about that size.
class Effort {
 public:
  Effort(std::uint64_t steps, const Budget& budget) : limit_(steps), budget_(budget) {}

  void spend(std::uint64_t steps = 1) {
    used_ += steps;
    if (used_ < nextCheck_) return;
    budget_.poll(used_ + stepsBetweenChecks - nextCheck_);
    if (used_ > limit_) throw BeyondMethod();
    nextCheck_ = used_ + stepsBetweenChecks;
  }
  std::uint64_t used() const { return used_; }

  // Held by each level of a recursion that follows the length of a process or a list of cases.
  class Level {
   public:
    explicit Level(Effort& effort) : depth_(effort.depth_) {
      if (depth_ == maxDepth) throw BeyondMethod();
      ++depth_;
    }
    ~Level() { --depth_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

   private:
    std::uint32_t& depth_;
  };

 private:
  static constexpr std::uint64_t stepsBetweenChecks = 1024;
  static constexpr std::uint32_t maxDepth = 2000;

  std::uint64_t limit_;
  const Budget& budget_;
  std::uint64_t used_ = 0;
  std::uint64_t nextCheck_ = 0;
  std::uint32_t depth_ = 0;
};

}  // namespace pibisim::lockstep
