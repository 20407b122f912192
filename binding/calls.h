// The functions that the addon exports. lib/backend/addon.ts declares their TypeScript side.
#pragma once

#include <napi.h>

#include "binding/descriptor.h"

namespace ndmask::binding {

// These use nothing of N-API, so any thread can run them.
void copy(Descriptor& in);
void map(Descriptor& in);
void reduce(Descriptor& in);
void scan(Descriptor& in);
void select(Descriptor& in);
void compress(Descriptor& in);
void nonzero(Descriptor& in);
void gather(Descriptor& in);
void scatter(Descriptor& in);
void sort(Descriptor& in);
void search(Descriptor& in);
void matmul(Descriptor& in);

void adviseHugePages(const Napi::CallbackInfo& call);
void adviseWriting(const Napi::CallbackInfo& call);
Napi::Value limits(const Napi::CallbackInfo& call);

// The names of the types, operations and instruction sets, each at the index that stands for it.
Napi::Object names(Napi::Env env);

}  // namespace ndmask::binding
