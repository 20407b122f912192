// Gives new results the memory of those that the garbage collector has found dead. Memory fresh
// from the system must be mapped and zeroed, which takes about as long as a kernel does.
#pragma once

#include <napi.h>

namespace ndmask::binding {

// A recycler for one environment, as lib/memory/allocator.ts describes it. BackingStore must be
// enabled.
Napi::Value makeRecycler(Napi::Env env);

}  // namespace ndmask::binding
