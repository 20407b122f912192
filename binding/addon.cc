// The addon's entry. It keeps no state, so any number of Workers can load it.
#include <napi.h>

#include <new>
#include <stdexcept>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#include "binding/calls.h"
#include "cpp/ops/ops.h"

namespace ndmask::binding {
namespace {

template <class Error>
[[noreturn]] void throwCoded(Napi::Env env, const char* code, const char* message) {
  const Error error = Error::New(env, message);
  error.Set("code", code);
  throw Error(error);
}

// Runs a call so that every C++ exception reaches JavaScript as an error with a code.
template <auto kCall>
auto guarded(const Napi::CallbackInfo& call) {
  try {
    return kCall(call);
  } catch (const Napi::Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throwCoded<Napi::RangeError>(call.Env(), "ERR_NDMASK_MEMORY", "out of memory");
  } catch (const IndexError& error) {
    throwCoded<Napi::RangeError>(call.Env(), "ERR_NDMASK_INDEX", error.what());
  } catch (const std::out_of_range& error) {
    throwCoded<Napi::RangeError>(call.Env(), "ERR_NDMASK_BUFFER", error.what());
  } catch (const std::exception& error) {
    throwCoded<Napi::RangeError>(call.Env(), "ERR_NDMASK_BACKEND", error.what());
  } catch (...) {
    throwCoded<Napi::RangeError>(call.Env(), "ERR_NDMASK_BACKEND", "unknown C++ exception");
  }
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
  exports["copy"] = Napi::Function::New<guarded<copy>>(env);
  exports["map"] = Napi::Function::New<guarded<map>>(env);
  exports["reduce"] = Napi::Function::New<guarded<reduce>>(env);
  exports["scan"] = Napi::Function::New<guarded<scan>>(env);
  exports["select"] = Napi::Function::New<guarded<select>>(env);
  exports["compress"] = Napi::Function::New<guarded<compress>>(env);
  exports["nonzero"] = Napi::Function::New<guarded<nonzero>>(env);
  exports["gather"] = Napi::Function::New<guarded<gather>>(env);
  exports["scatter"] = Napi::Function::New<guarded<scatter>>(env);
  exports["sort"] = Napi::Function::New<guarded<sort>>(env);
  exports["search"] = Napi::Function::New<guarded<search>>(env);
  exports["matmul"] = Napi::Function::New<guarded<matmul>>(env);
  exports["limits"] = Napi::Function::New<guarded<limits>>(env);
  exports["adviseHugePages"] = Napi::Function::New<guarded<adviseHugePages>>(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(ndmask, init)

}  // namespace ndmask::binding
