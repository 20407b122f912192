// Runs whole operations away from their caller, on threads of their own: a few at once for the
// whole process, and the rest in the order of their arrival. Each can use the pool as a caller
// does.
#pragma once

#include <exception>
#include <functional>
#include <memory>

namespace ndmask {

class BackgroundJob {
 public:
  // `report` is called exactly once, on any thread, with what `work` threw or null. It must
  // neither throw nor block.
  BackgroundJob(std::function<void()> work, std::function<void(std::exception_ptr)> report);
  BackgroundJob(const BackgroundJob&) = delete;
  BackgroundJob& operator=(const BackgroundJob&) = delete;
  // Cancels the job, and waits until no other thread uses anything of it.
  ~BackgroundJob();

  // A job that is still waiting fails at once, and a running one at its next stopIfCancelled.
  void cancel();

  // Whether any exists in the process, and so may be writing to memory that is not its own.
  static bool isAnyAlive();

  struct State;

 private:
  std::unique_ptr<State> state_;
};

}  // namespace ndmask
