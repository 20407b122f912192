#include "binding/job.h"

#include <exception>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "binding/backing_store.h"
#include "binding/errors.h"
#include "cpp/runtime/background.h"

namespace ndmask::binding {
namespace {

// Keeps the bytes of a DataView in place. A reference holds only the buffer, whose bytes a transfer
// gives to a new owner that may free them. Nothing can keep a resizable one from unmapping pages.
struct Pin {
  explicit Pin(Napi::Value dataView) : view(Napi::Persistent(dataView)), store(dataView) {}

  Napi::Reference<Napi::Value> view;
  BackingStore store;
};

// Its thread-safe function owns it, and keeps the event loop alive until it has settled.
class Job {
 public:
  explicit Job(const Napi::CallbackInfo& call)
      : env_(call.Env()), memories_(memoriesOf(call)), done_(call.Env()) {
    const std::span<const double> numbers = numbersOf(call);
    numbers_.assign(numbers.begin(), numbers.end());
    for (size_t i = 1; i < call.Length(); ++i) pins_.emplace_back(call[i]);
  }

  static void start(const std::shared_ptr<Job>& job, void (*operation)(Descriptor&)) {
    auto owner = std::make_unique<std::shared_ptr<Job>>(job);
    napi_threadsafe_function messenger = nullptr;
    const napi_status status = napi_create_threadsafe_function(
        job->env_, nullptr, nullptr, Napi::String::New(job->env_, "ndmask"), 0, 1, owner.get(),
        finalize, job.get(), settle, &messenger);
    NAPI_THROW_IF_FAILED_VOID(job->env_, status);
    std::ignore = owner.release();
    try {
      job->launch(operation, messenger);
    } catch (...) {
      napi_release_threadsafe_function(messenger, napi_tsfn_release);
      throw;
    }
  }

  void cancel() {
    if (running_) running_->cancel();
  }

  [[nodiscard]] Napi::Promise done() const { return done_.Promise(); }

 private:
  void launch(void (*operation)(Descriptor&), napi_threadsafe_function messenger) {
    running_.emplace(
        [this, operation] {
          Descriptor in(numbers_, memories_);
          operation(in);
        },
        [this, messenger](std::exception_ptr failure) {
          failure_ = std::move(failure);
          napi_call_threadsafe_function(messenger, nullptr, napi_tsfn_nonblocking);
          napi_release_threadsafe_function(messenger, napi_tsfn_release);
        });
    // Hooks run last to first, so this one comes before the messenger's and those of the buffers.
    napi_add_env_cleanup_hook(env_, abandon, this);
  }

  // The Worker is ending, and its memory must outlive the job's threads.
  static void abandon(void* job) { static_cast<Job*>(job)->running_.reset(); }

  static void settle(napi_env env, napi_value /*function*/, void* context, void* /*data*/) {
    if (env == nullptr) return;
    const Job& job = *static_cast<Job*>(context);
    try {
      if (job.failure_) {
        job.done_.Reject(codedError(env, job.failure_).Value());
      } else {
        job.done_.Resolve(job.env_.Undefined());
      }
    } catch (const Napi::Error&) {
      return;  // A Worker that is being terminated runs no more JavaScript.
    }
  }

  static void finalize(napi_env env, void* data, void* /*hint*/) {
    const std::unique_ptr<std::shared_ptr<Job>> owner(static_cast<std::shared_ptr<Job>*>(data));
    if ((*owner)->running_) napi_remove_env_cleanup_hook(env, abandon, owner->get());
  }

  Napi::Env env_;
  std::vector<double> numbers_;
  Memories memories_;
  std::vector<Pin> pins_;
  Napi::Promise::Deferred done_;
  std::exception_ptr failure_;
  // Last, since its destructor waits for the threads that use the rest.
  std::optional<BackgroundJob> running_;
};

}  // namespace

Napi::Value startJob(const Napi::CallbackInfo& call, void (*operation)(Descriptor&)) {
  const auto job = std::make_shared<Job>(call);
  Napi::Object handle = Napi::Object::New(call.Env());
  handle["done"] = job->done();
  handle["cancel"] =
      Napi::Function::New(call.Env(), [weak = std::weak_ptr(job)](const Napi::CallbackInfo&) {
        if (const auto live = weak.lock()) live->cancel();
      });
  Job::start(job, operation);
  return handle;
}

}  // namespace ndmask::binding
