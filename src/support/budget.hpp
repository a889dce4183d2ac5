// Time and memory limits, and effort. A watchdog thread raises a flag, and every long loop polls it.
//
// Effort is work that is counted and not timed, so that runs repeat. One unit is a visit to one node of a
// term, or anything else that takes about 10 ns.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <thread>

namespace pibisim {

// The work ended without an answer. The message is the `reason` of an `unknown` verdict.
class Undecided : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class StopCause : std::uint8_t { None, Timeout, Memory, Interrupt };

// Undecided because the budget ran out, so that nothing else is worth trying either.
class OutOfBudget : public Undecided {
 public:
  using Undecided::Undecided;
};

struct Limits {
  std::optional<double> seconds;
  std::optional<std::uint64_t> bytes;            // Resident memory of the whole process.
  const std::atomic<bool>* interrupt = nullptr;  // Set by a signal handler.

  bool interrupted() const { return interrupt != nullptr && interrupt->load(); }
};

constexpr std::uint64_t effortPerMillisecond = 100000;

class Budget {
 public:
  explicit Budget(Limits limits = {});  // The clock starts here.
  // A part of `whole` for one thread, with the same clock and limits. It counts effort, and its poll calls
  // `whenSpent` if that has passed what was granted.
  Budget(const Budget& whole, std::function<void()> whenSpent);

  // Throws OutOfBudget once a limit is passed. `effort` is what the work since the last poll took.
  void poll(std::uint64_t effort = 10) const {
    if (whole_ != nullptr && (spent_ += effort) > granted_) whenSpent_();
    if (stopped()) raise();
  }
  void grant(std::uint64_t effort) { granted_ = spent_ + effort; }
  std::uint64_t spent() const { return spent_; }  // Only a part counts.
  void cancel() { cause_ = StopCause::Interrupt; }

  bool stopped() const { return cause() != StopCause::None; }
  StopCause cause() const {
    const StopCause own = cause_.load(std::memory_order_relaxed);
    return own == StopCause::None && whole_ != nullptr ? whole_->cause() : own;
  }
  double elapsedSeconds() const;

 private:
  [[noreturn]] void raise() const;

  Limits limits_;
  std::atomic<StopCause> cause_{StopCause::None};
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  const Budget* whole_ = nullptr;  // This and the next three are of a part.
  std::function<void()> whenSpent_;
  mutable std::uint64_t spent_ = 0;
  std::uint64_t granted_ = 0;
  std::jthread watchdog_;  // Of a whole budget. Last, so that it is joined first.
};

std::uint64_t residentBytes();

}  // namespace pibisim
