// The functions that the addon exports. lib/backend/addon.ts declares their TypeScript side.
#pragma once

#include <napi.h>

#include <span>

#include "binding/descriptor.h"

namespace ndmask::binding {

struct Operation {
  const char* name;
  // Uses nothing of N-API, so any thread can run it.
  void (*run)(Descriptor& in);
};

std::span<const Operation> operations();

void adviseHugePages(const Napi::CallbackInfo& call);
void adviseWriting(const Napi::CallbackInfo& call);
Napi::Value limits(const Napi::CallbackInfo& call);

// The names of the types, operations and instruction sets, each at the index that stands for it.
Napi::Object names(Napi::Env env);

}  // namespace ndmask::binding
