// A thread that takes a step, sleeps for a period, and so on until it is destroyed.
#pragma once

#include <condition_variable>
#include <functional>
#include <thread>

namespace pibisim {

// A step that runs out of memory is skipped. It must throw nothing else.
inline std::jthread startTicker(std::chrono::microseconds period, std::function<void()> step) {
  return std::jthread([period, step = std::move(step)](const std::stop_token& stop) {
    std::mutex mutex;
    std::condition_variable_any sleep;
    const auto stopped = [&] { return stop.stop_requested(); };
    std::unique_lock lock(mutex);
    do {
      try {
        step();
      } catch (const std::bad_alloc&) {
        continue;  // What a step leaves undone is safe to lose. The search reports a lack of memory.
      }
    } while (!sleep.wait_for(lock, stop, period, stopped));
  });
}

}  // namespace pibisim
