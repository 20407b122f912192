// Lets another thread stop an operation. Each thread knows the flag of the work that it is doing.
#pragma once

#include <atomic>
#include <stdexcept>
#include <utility>

namespace ndmask {

using CancelFlag = std::atomic<bool>;

// Has this thread heed `flag`, which may be null, while it lives.
class CancelScope {
 public:
  explicit CancelScope(const CancelFlag* flag) : outer_(std::exchange(slot(), flag)) {}
  CancelScope(const CancelScope&) = delete;
  CancelScope& operator=(const CancelScope&) = delete;
  ~CancelScope() { slot() = outer_; }

  // Null in a synchronous call, which nothing can stop.
  static const CancelFlag* current() { return slot(); }

 private:
  static const CancelFlag*& slot() {
    static thread_local const CancelFlag* flag = nullptr;
    return flag;
  }

  const CancelFlag* outer_;
};

inline void stopIfCancelled() {
  const CancelFlag* flag = CancelScope::current();
  if (flag != nullptr && flag->load(std::memory_order_relaxed)) {
    throw std::runtime_error("the job was cancelled");
  }
}

}  // namespace ndmask
