#pragma once

#include <napi.h>

#include <exception>

namespace ndmask::binding {

// A C++ exception as JavaScript should see it: an error with a `code`.
Napi::Error codedError(Napi::Env env, const std::exception_ptr& failure);

}  // namespace ndmask::binding
