#pragma once

#include <napi.h>

#include "binding/descriptor.h"

namespace ndmask::binding {

// Starts an operation on another thread, with the arguments that its synchronous form takes.
// Gives { done, cancel }: a promise that settles once no thread uses the memory, and a function.
Napi::Value startJob(const Napi::CallbackInfo& call, void (*operation)(Descriptor&));

}  // namespace ndmask::binding
