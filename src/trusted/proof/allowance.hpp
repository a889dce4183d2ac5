// The three ways in which a check can end early: the proof is wrong, the checker does not cover it
// (Undecided), or the work that was allowed is used up.
#pragma once

#include <cstdint>
#include <string>

#include "support/budget.hpp"

namespace pibisim::proof {

class Rejected : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw Rejected(otherwise);
}

class AllowanceSpent : public OutOfBudget {
 public:
  AllowanceSpent() : OutOfBudget("the check would take much longer than the proof") {}
};

// A part of the query's budget, in units of effort.
class Allowance {
 public:
  static constexpr std::uint64_t unlimited = ~std::uint64_t{0};

  Allowance(std::uint64_t effort, const Budget& whole) : budget_(whole, [] { throw AllowanceSpent(); }) {
    budget_.grant(effort);
  }

  // A step is about the making of one node of a term.
  void spend(std::uint64_t steps = 1) const { budget_.poll(steps * effortPerStep); }
  const Budget& budget() const { return budget_; }

  // Held by each level of a recursion that the depth of terms does not bound.
  class Level {
   public:
    explicit Level(Allowance& allowance) : depth_(allowance.depth_) {
      allowance.spend();
      if (depth_ == maxDepth)
        throw Undecided("the check nests deeper than " + std::to_string(maxDepth) + " steps");
      ++depth_;
    }
    ~Level() { --depth_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

   private:
    std::uint32_t& depth_;
  };

 private:
  static constexpr std::uint32_t maxDepth = 10000;
  static constexpr std::uint64_t effortPerStep = 5;

  Budget budget_;
  std::uint32_t depth_ = 0;
};

}  // namespace pibisim::proof
