#include "binding/recycler.h"

#include <algorithm>
#include <chrono>
#include <deque>
#include <utility>

#include "binding/backing_store.h"
#include "binding/descriptor.h"
#include "binding/errors.h"

namespace ndmask::binding {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kLifetime{500};
// More than the smallest results that V8 lets pile up before it collects them.
constexpr size_t kMostKept = 512;

// Shares in the latest results, alive or not, oldest first.
class Recycler {
 public:
  // Null if no dead result has this size.
  Napi::Value take(Napi::Env env, size_t bytes) {
    // V8 collects young buffers when it is asked for another, so it must still be asked.
    Napi::ArrayBuffer::New(env, 1);
    const auto found = std::ranges::find_if(kept_, [=](const Result& result) {
      return result.bytes == bytes && result.store.isAbandoned();
    });
    if (found == kept_.end()) return env.Null();
    const Result result = std::move(*found);
    kept_.erase(found);
    total_ -= bytes;
    Napi::ArrayBuffer buffer = result.store.toArrayBuffer(env);
    // In Node 22, `transfer` can change the length of a store.
    return buffer.ByteLength() == bytes ? buffer : env.Null();
  }

  // Frees dead results to make up for new memory. One that is far larger is worth waiting for.
  void makeRoom(size_t bytes) {
    expire();
    size_t freed = 0;
    std::erase_if(kept_, [&](const Result& result) {
      const bool frees = freed < bytes && result.bytes / 4 <= bytes && result.store.isAbandoned();
      if (frees) freed += result.bytes;
      return frees;
    });
    total_ -= freed;
  }

  void clear() {
    kept_.clear();
    total_ = 0;
  }

  void keep(Napi::Value dataView, size_t budget) {
    Result result{BackingStore(dataView), bytesOf(dataView).size(), Clock::now()};
    if (result.store.isEmpty() || result.bytes > budget) return;
    total_ += result.bytes;
    kept_.push_back(std::move(result));
    while (total_ > budget || kept_.size() > kMostKept) dropOldest();
    expire();
  }

  // Gives the time until the next result expires, or 0 if none is left.
  std::chrono::milliseconds expire() {
    const auto cutoff = Clock::now() - kLifetime;
    while (!kept_.empty() && kept_.front().made <= cutoff) dropOldest();
    if (kept_.empty()) return {};
    return std::chrono::ceil<std::chrono::milliseconds>(kept_.front().made - cutoff);
  }

 private:
  struct Result {
    BackingStore store;
    size_t bytes;
    Clock::time_point made;
  };

  void dropOldest() {
    total_ -= kept_.front().bytes;
    kept_.pop_front();
  }

  std::deque<Result> kept_;
  size_t total_ = 0;
};

Recycler& recyclerOf(const Napi::CallbackInfo& call) {
  return *call.Env().GetInstanceData<Recycler>();
}

size_t byteCount(Napi::Value value) {
  const double number = value.As<Napi::Number>();
  return Descriptor({&number, 1}, {}).count();
}

Napi::Value take(const Napi::CallbackInfo& call) {
  return recyclerOf(call).take(call.Env(), byteCount(call[0]));
}

void makeRoom(const Napi::CallbackInfo& call) { recyclerOf(call).makeRoom(byteCount(call[0])); }

void clear(const Napi::CallbackInfo& call) { recyclerOf(call).clear(); }

void keep(const Napi::CallbackInfo& call) { recyclerOf(call).keep(call[0], byteCount(call[1])); }

Napi::Value expire(const Napi::CallbackInfo& call) {
  return Napi::Number::New(call.Env(), static_cast<double>(recyclerOf(call).expire().count()));
}

}  // namespace

Napi::Value makeRecycler(Napi::Env env) {
  if (env.GetInstanceData<Recycler>() == nullptr) env.SetInstanceData(new Recycler());
  Napi::Object functions = Napi::Object::New(env);
  functions["take"] = Napi::Function::New<guarded<take>>(env);
  functions["makeRoom"] = Napi::Function::New<guarded<makeRoom>>(env);
  functions["clear"] = Napi::Function::New<guarded<clear>>(env);
  functions["keep"] = Napi::Function::New<guarded<keep>>(env);
  functions["expire"] = Napi::Function::New<guarded<expire>>(env);
  return functions;
}

}  // namespace ndmask::binding
