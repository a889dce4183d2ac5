#include "check/method_run.hpp"

namespace pibisim {

MethodRun::MethodRun(Method method, const Task& task)
    : method_(method), budget_(task.budget, [this] { pause(); }), task_{task.model,       task.program,
                                                                        task.kind,        task.options,
                                                                        task.solverStats, budget_,
                                                                        task.worker} {}

Finding MethodRun::run(std::uint64_t effort) {
  std::unique_lock lock(mutex_);
  if (cancelled_) return {};
  finding_.reset();
  budget_.grant(effort);
  if (!thread_) thread_.emplace([this] { work(); });
  changed_.notify_all();
  changed_.wait(lock, [this] { return finding_.has_value(); });
  // The next method can then have this thread's memory.
  if (finding_ && finding_->status != Finding::Status::Paused) thread_.reset();
  if (failure_) std::rethrow_exception(failure_);
  return std::move(finding_).value_or(Finding{});
}

void MethodRun::cancel() {
  const std::lock_guard lock(mutex_);
  cancelled_ = true;
  budget_.cancel();
  changed_.notify_all();
}

void MethodRun::work() {
  Finding finding;
  std::exception_ptr failure;
  try {
    finding = method_(task_);
  } catch (...) {
    failure = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  finding_ = std::move(finding);
  failure_ = failure;
  changed_.notify_all();
}

void MethodRun::pause() {
  std::unique_lock lock(mutex_);
  if (cancelled_) return;
  finding_ = {Finding::Status::Paused};
  changed_.notify_all();
  changed_.wait(lock, [this] { return !finding_ || cancelled_; });
}

}  // namespace pibisim
