// The functions that the addon exports. lib/backend/addon.ts declares their TypeScript side.
#pragma once

#include <napi.h>

namespace ndmask::binding {

void copy(const Napi::CallbackInfo& call);
void map(const Napi::CallbackInfo& call);
void reduce(const Napi::CallbackInfo& call);
void scan(const Napi::CallbackInfo& call);
void select(const Napi::CallbackInfo& call);
void compress(const Napi::CallbackInfo& call);
void nonzero(const Napi::CallbackInfo& call);
void gather(const Napi::CallbackInfo& call);
void scatter(const Napi::CallbackInfo& call);
void sort(const Napi::CallbackInfo& call);
void search(const Napi::CallbackInfo& call);
void matmul(const Napi::CallbackInfo& call);
void adviseHugePages(const Napi::CallbackInfo& call);
Napi::Value limits(const Napi::CallbackInfo& call);

// The names of the types, operations and instruction sets, each at the index that stands for it.
Napi::Object names(Napi::Env env);

}  // namespace ndmask::binding
