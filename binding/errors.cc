#include "binding/errors.h"

#include <new>
#include <stdexcept>

#include "cpp/ops/ops.h"

namespace ndmask::binding {

Napi::Error codedError(Napi::Env env, const std::exception_ptr& failure) {
  const auto coded = [&](const char* code, const char* message) -> Napi::Error {
    Napi::RangeError error = Napi::RangeError::New(env, message);
    error.Set("code", code);
    return error;
  };
  try {
    std::rethrow_exception(failure);
  } catch (const Napi::Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return coded("ERR_NDMASK_MEMORY", "out of memory");
  } catch (const IndexError& error) {
    return coded("ERR_NDMASK_INDEX", error.what());
  } catch (const std::out_of_range& error) {
    return coded("ERR_NDMASK_BUFFER", error.what());
  } catch (const std::exception& error) {
    return coded("ERR_NDMASK_BACKEND", error.what());
  } catch (...) {
    return coded("ERR_NDMASK_BACKEND", "unknown C++ exception");
  }
}

}  // namespace ndmask::binding
