#include "support/budget.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <fstream>

#include "support/ticker.hpp"

namespace pibisim {

Budget::Budget(Limits limits) : limits_(limits) {
  if (!limits_.seconds && !limits_.bytes && limits_.interrupt == nullptr) return;
  watchdog_ = startTicker(std::chrono::milliseconds(20), [this] {
    if (stopped()) return;
    if (limits_.interrupted()) {
      cause_ = StopCause::Interrupt;
    } else if (limits_.seconds && elapsedSeconds() >= *limits_.seconds) {
      cause_ = StopCause::Timeout;
    } else if (limits_.bytes && residentBytes() > *limits_.bytes) {
      cause_ = StopCause::Memory;
    }
  });
}

Budget::Budget(const Budget& whole, std::function<void()> whenSpent)
    : limits_(whole.limits_), start_(whole.start_), whole_(&whole), whenSpent_(std::move(whenSpent)) {}

double Budget::elapsedSeconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Budget::raise() const {
  switch (cause()) {
    case StopCause::Timeout:
      throw OutOfBudget(fmt::format("timeout: the time limit of {} s ran out", limits_.seconds.value_or(0)));
    case StopCause::Memory:
      throw OutOfBudget(fmt::format("the memory limit of {} MiB ran out", limits_.bytes.value_or(0) >> 20U));
    default:
      throw OutOfBudget("interrupted");
  }
}

std::uint64_t residentBytes() {
  std::uint64_t total = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/self/statm") >> total >> resident;
  return resident * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace pibisim
