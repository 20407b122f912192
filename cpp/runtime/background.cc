#include "cpp/runtime/background.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "cpp/runtime/cancellation.h"
#include "cpp/runtime/float_mode.h"
#include "cpp/runtime/priority.h"

namespace ndmask {

struct BackgroundJob::State {
  std::function<void()> work;
  std::function<void(std::exception_ptr)> report;
  CancelFlag cancelled{false};
  bool isOver = false;  // Guarded by the queue's mutex.
};

namespace {

using State = BackgroundJob::State;

// Enough for a short job to pass long ones. More would only take the CPUs from the event loop.
constexpr size_t kMostAtOnce = 4;

std::atomic<size_t> alive{0};

std::exception_ptr outcomeOf(const State& job) {
  const CancelScope scope(&job.cancelled);
  try {
    stopIfCancelled();
    job.work();
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

class Queue {
 public:
  void add(State& job) {
    const std::scoped_lock lock(mutex_);
    if (waiting_.size() + running_ >= started_ && started_ < kMostAtOnce) grow();
    waiting_.push_back(&job);
    jobAdded_.notify_one();
  }

  void cancel(State& job) {
    job.cancelled = true;
    const std::scoped_lock lock(mutex_);
    if (!job.isOver && std::erase(waiting_, &job) > 0) finish(job, outcomeOf(job));
  }

  void await(const State& job) {
    std::unique_lock lock(mutex_);
    jobOver_.wait(lock, [&] { return job.isOver; });
  }

 private:
  void grow() {
    try {
      std::thread([this] { serve(); }).detach();
      ++started_;
    } catch (const std::system_error&) {
      if (started_ == 0) throw;  // Otherwise the threads that exist do the work.
    }
  }

  [[noreturn]] void serve() {
    const DefaultFloatMode mode;
    lowerThreadPriority();
    std::unique_lock lock(mutex_);
    for (;;) {
      jobAdded_.wait(lock, [&] { return !waiting_.empty(); });
      State& job = *waiting_.front();
      waiting_.pop_front();
      ++running_;
      lock.unlock();
      std::exception_ptr failure = outcomeOf(job);
      lock.lock();
      --running_;
      finish(job, std::move(failure));
    }
  }

  void finish(State& job, std::exception_ptr failure) {
    job.report(std::move(failure));
    job.isOver = true;
    jobOver_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable jobAdded_;
  std::condition_variable jobOver_;
  std::deque<State*> waiting_;
  size_t started_ = 0;
  size_t running_ = 0;
};

Queue& queue() {
  // Never destroyed: jobs may still be running while the process exits.
  static Queue& queue = *new Queue;
  return queue;
}

}  // namespace

BackgroundJob::BackgroundJob(std::function<void()> work,
                             std::function<void(std::exception_ptr)> report)
    : state_(new State{.work = std::move(work), .report = std::move(report)}) {
  queue().add(*state_);
  ++alive;
}

BackgroundJob::~BackgroundJob() {
  cancel();
  queue().await(*state_);
  --alive;
}

bool BackgroundJob::isAnyAlive() { return alive > 0; }

void BackgroundJob::cancel() { queue().cancel(*state_); }

}  // namespace ndmask
