#include "cpp/runtime/thread_pool.h"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "cpp/runtime/float_mode.h"
#include "cpp/runtime/priority.h"

namespace ndmask {
namespace {

// Being woken takes about as long as a helper's last task, so a caller waits this long awake.
constexpr std::chrono::microseconds kPatience{200};

struct Job {
  void (*run)(const void*, size_t);
  const void* context;
  size_t tasks;
  const CancelFlag* cancelled = CancelScope::current();
  std::atomic<size_t> next{0};
  // The rest changes only under the pool's mutex.
  size_t vacancies = 0;
  std::atomic<size_t> helpers{0};
  std::exception_ptr failure{};
};

class Pool {
 public:
  explicit Pool(bool isForBackground) : isForBackground_(isForBackground) {}

  void run(Job& job, size_t helpers) {
    std::unique_lock lock(mutex_);
    grow(helpers);
    job.vacancies = helpers;
    open_.push_back(&job);
    lock.unlock();
    for (size_t i = 0; i < helpers; ++i) jobPosted_.notify_one();

    // The caller works too, so a job ends even when every helper is busy elsewhere.
    drain(job);
    const auto deadline = std::chrono::steady_clock::now() + kPatience;
    while (job.helpers > 0 && std::chrono::steady_clock::now() < deadline) {
      std::this_thread::yield();
    }

    lock.lock();
    std::erase(open_, &job);
    helperLeft_.wait(lock, [&] { return job.helpers == 0; });
    if (job.failure) std::rethrow_exception(job.failure);
  }

 private:
  void grow(size_t wanted) {
    try {
      for (; started_ < wanted; ++started_) std::thread([this] { serve(); }).detach();
    } catch (const std::system_error&) {
      return;  // At the process's thread limit, the threads that exist do the work.
    }
  }

  [[noreturn]] void serve() {
    const DefaultFloatMode mode;
    if (isForBackground_) lowerThreadPriority();
    std::unique_lock lock(mutex_);
    for (;;) {
      jobPosted_.wait(lock, [&] { return !open_.empty(); });
      Job& job = *open_.front();
      if (--job.vacancies == 0) open_.erase(open_.begin());
      ++job.helpers;
      lock.unlock();
      drain(job);
      lock.lock();
      if (--job.helpers == 0) helperLeft_.notify_all();
    }
  }

  void drain(Job& job) {
    const CancelScope scope(job.cancelled);
    try {
      for (size_t task = job.next++; task < job.tasks; task = job.next++) {
        stopIfCancelled();
        job.run(job.context, task);
      }
    } catch (...) {
      job.next = job.tasks;
      const std::scoped_lock lock(mutex_);
      if (!job.failure) job.failure = std::current_exception();
    }
  }

  bool isForBackground_;
  std::mutex mutex_;
  std::condition_variable jobPosted_;
  std::condition_variable helperLeft_;
  std::vector<Job*> open_;
  size_t started_ = 0;
};

}  // namespace

void runTasks(size_t tasks, size_t threads, void (*run)(const void*, size_t), const void* context) {
  // Never destroyed: a Worker may still be inside a job while the process exits.
  static Pool& foreground = *new Pool(false);
  static Pool& background = *new Pool(true);
  Job job{.run = run, .context = context, .tasks = tasks};
  const size_t busy = std::min(threads, tasks);
  if (busy > 1) {
    (job.cancelled != nullptr ? background : foreground).run(job, busy - 1);
  } else {
    for (size_t task = 0; task < tasks; ++task) {
      stopIfCancelled();
      run(context, task);
    }
  }
}

}  // namespace ndmask
