// One worker of one method, which runs a turn at a time. The method keeps its place between turns on a thread
// of its own, and that thread runs only while the caller of `run` waits for it.
#pragma once

#include <condition_variable>
#include <mutex>

#include "methods/method.hpp"
#include "support/deep_stack.hpp"

namespace pibisim {

class MethodRun {
 public:
  // The worker gets a budget of its own, as a part of the task's.
  MethodRun(Method method, const Task& task);
  MethodRun(const MethodRun&) = delete;
  MethodRun& operator=(const MethodRun&) = delete;
  ~MethodRun() { cancel(); }

  // Goes on for about this much effort. Not to be called again unless the finding is Paused. Throws what the
  // method throws.
  Finding run(std::uint64_t effort);
  // Makes the method stop at its next poll. Any thread may call this.
  void cancel();

  // Between turns.
  const Task& task() const { return task_; }

 private:
  void work();
  void pause();

  Method method_;
  Budget budget_;
  Task task_;

  std::mutex mutex_;  // For the next three.
  std::condition_variable changed_;
  std::optional<Finding> finding_;  // Nothing during a turn.
  std::exception_ptr failure_;
  bool cancelled_ = false;

  std::optional<DeepThread> thread_;  // Last, so that it is joined first.
};

}  // namespace pibisim
