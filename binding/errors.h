#pragma once

#include <napi.h>

#include <exception>

#include "cpp/runtime/float_mode.h"

namespace ndmask::binding {

// A C++ exception as JavaScript should see it: an error with a `code`.
Napi::Error codedError(Napi::Env env, const std::exception_ptr& failure);

// Runs a call in the default floating-point mode, and gives every C++ exception a code.
template <auto kCall>
auto guarded(const Napi::CallbackInfo& call) {
  const DefaultFloatMode mode;
  try {
    return kCall(call);
  } catch (...) {
    throw codedError(call.Env(), std::current_exception());
  }
}

}  // namespace ndmask::binding
