#include "support/budget.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <fstream>
#include <mutex>
#include <thread>

namespace pibisim {

struct Budget::Watchdog {
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  std::mutex mutex;
  std::condition_variable wake;
  bool done = false;
  std::thread thread;
};

Budget::Budget(Limits limits) : limits_(limits), watchdog_(std::make_unique<Watchdog>()) {
  if (!limits_.seconds && !limits_.bytes && limits_.interrupt == nullptr) return;
  watchdog_->thread = std::thread([this] {
    std::unique_lock lock(watchdog_->mutex);
    while (!watchdog_->done && !stopped()) {
      if (limits_.interrupt != nullptr && limits_.interrupt->load()) {
        cause_ = StopCause::Interrupt;
      } else if (limits_.seconds && elapsedSeconds() >= *limits_.seconds) {
        cause_ = StopCause::Timeout;
      } else if (limits_.bytes && residentBytes() > *limits_.bytes) {
        cause_ = StopCause::Memory;
      } else {
        watchdog_->wake.wait_for(lock, std::chrono::milliseconds(20));
      }
    }
  });
}

Budget::Budget(const Budget& whole, std::function<void()> whenSpent)
    : limits_(whole.limits_), whole_(&whole), whenSpent_(std::move(whenSpent)) {}

Budget::~Budget() {
  if (!watchdog_ || !watchdog_->thread.joinable()) return;
  {
    const std::lock_guard lock(watchdog_->mutex);
    watchdog_->done = true;
  }
  watchdog_->wake.notify_one();
  watchdog_->thread.join();
}

double Budget::elapsedSeconds() const {
  if (whole_ != nullptr) return whole_->elapsedSeconds();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - watchdog_->start).count();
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
