#include "support/deep_stack.hpp"

#include <deque>
#include <exception>
#include <vector>

#include "support/budget.hpp"

namespace pibisim {
namespace {

thread_local bool onDeepStack = false;

}  // namespace

DeepThread::DeepThread(std::function<void()> work) : work_(std::move(work)) {
  constexpr std::size_t stackBytes = std::size_t{512} << 20U;  // Address space; touched only as needed.
  const auto run = [](void* self) -> void* {
    onDeepStack = true;
    static_cast<DeepThread*>(self)->work_();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackBytes);
  const int error = pthread_create(&thread_, &attributes, run, this);
  pthread_attr_destroy(&attributes);
  if (error != 0) throw Undecided("the system refused to start a thread; try fewer --jobs");
}

void runOnDeepStacks(std::size_t count, const std::function<void(std::size_t)>& work) {
  if (count == 1 && onDeepStack) return work(0);
  std::vector<std::exception_ptr> failures(count);
  for (std::deque<DeepThread> threads; threads.size() < count;) {
    threads.emplace_back([&, index = threads.size()] {
      try {
        work(index);
      } catch (...) {
        failures[index] = std::current_exception();
      }
    });
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace pibisim
