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

const Operation& operationOf(const Napi::CallbackInfo& call) {
  return *static_cast<const Operation*>(call.Data());
}

void runNow(const Napi::CallbackInfo& call) {
  const Memories memories = memoriesOf(call);
  Descriptor in(numbersOf(call), memories);
  operationOf(call).run(in);
}

Napi::Value runAsJob(const Napi::CallbackInfo& call) {
  return startJob(call, operationOf(call).run);
}

// lib/backend/v8.ts decides where to call this.
Napi::Value useV8(const Napi::CallbackInfo& call) {
  Napi::Object internals = Napi::Object::New(call.Env());
  const bool isFound = BackingStore::enable();
  internals["pinsOutlastDetaching"] = isFound;
  internals["recycler"] = isFound ? makeRecycler(call.Env()) : call.Env().Null();
  return internals;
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
  Napi::Object jobs = Napi::Object::New(env);
  for (const Operation& operation : operations()) {
    void* data = const_cast<Operation*>(&operation);
    exports[operation.name] = Napi::Function::New<guarded<runNow>>(env, operation.name, data);
    jobs[operation.name] = Napi::Function::New<guarded<runAsJob>>(env, operation.name, data);
  }
  exports["jobs"] = jobs;
  exports["useV8"] = Napi::Function::New<guarded<useV8>>(env);
  exports["limits"] = Napi::Function::New<guarded<limits>>(env);
  exports["adviseHugePages"] = Napi::Function::New<guarded<adviseHugePages>>(env);
  exports["adviseWriting"] = Napi::Function::New<guarded<adviseWriting>>(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(ndmask, init)

}  // namespace ndmask::binding
