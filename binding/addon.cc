// The addon's entry. Any number of Workers can load it, each with its own recycler.
#include <napi.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#include "binding/backing_store.h"
#include "binding/calls.h"
#include "binding/errors.h"
#include "binding/job.h"
#include "binding/recycler.h"

namespace ndmask::binding {
namespace {

template <auto kOperation>
void runNow(const Napi::CallbackInfo& call) {
  const Memories memories = memoriesOf(call);
  Descriptor in(numbersOf(call), memories);
  kOperation(in);
}

template <auto kOperation>
Napi::Value runAsJob(const Napi::CallbackInfo& call) {
  return startJob(call, kOperation);
}

template <auto kOperation>
void addOperation(Napi::Object exports, const char* name) {
  const Napi::Env env = exports.Env();
  exports[name] = Napi::Function::New<guarded<runNow<kOperation>>>(env);
  exports.Get("jobs").As<Napi::Object>()[name] =
      Napi::Function::New<guarded<runAsJob<kOperation>>>(env);
}

// Node unloads an addon with the last Worker that used it, but the pool's threads outlive that.
void stayLoaded() {
  static const char kAnchor = 0;
#ifdef _WIN32
  HMODULE self = nullptr;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     &kAnchor, &self);
#else
  Dl_info self;
  if (dladdr(&kAnchor, &self) != 0) dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
#endif
}

Napi::Object init(Napi::Env env, Napi::Object exports) {
  stayLoaded();
  exports["names"] = names(env);
  exports["pinsOutlastDetaching"] = BackingStore::canBeShared();
  exports["recycler"] = makeRecycler(env);
  exports["jobs"] = Napi::Object::New(env);
  addOperation<copy>(exports, "copy");
  addOperation<map>(exports, "map");
  addOperation<reduce>(exports, "reduce");
  addOperation<scan>(exports, "scan");
  addOperation<select>(exports, "select");
  addOperation<compress>(exports, "compress");
  addOperation<nonzero>(exports, "nonzero");
  addOperation<gather>(exports, "gather");
  addOperation<scatter>(exports, "scatter");
  addOperation<sort>(exports, "sort");
  addOperation<search>(exports, "search");
  addOperation<matmul>(exports, "matmul");
  exports["limits"] = Napi::Function::New<guarded<limits>>(env);
  exports["adviseHugePages"] = Napi::Function::New<guarded<adviseHugePages>>(env);
  exports["adviseWriting"] = Napi::Function::New<guarded<adviseWriting>>(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(ndmask, init)

}  // namespace ndmask::binding
