// Terms and processes are walked recursively, so work runs on threads whose stacks hold the deepest
// input that the limits admit.
#pragma once

#include <pthread.h>

#include <functional>

namespace pibisim {

class DeepThread {
 public:
  // `work` must not throw. Throws Undecided if the system has no thread to give.
  explicit DeepThread(std::function<void()> work);
  DeepThread(const DeepThread&) = delete;
  DeepThread& operator=(const DeepThread&) = delete;
  ~DeepThread() { pthread_join(thread_, nullptr); }

 private:
  std::function<void()> work_;
  pthread_t thread_{};
};

// Runs work(0) ... work(count - 1) at once, waits for all, and rethrows the first exception.
void runOnDeepStacks(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace pibisim
