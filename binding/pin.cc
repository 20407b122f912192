#include "binding/pin.h"

#ifndef _WIN32
#include <dlfcn.h>
#endif

namespace ndmask::binding {
namespace {

// v8::ArrayBuffer::GetBackingStore. A napi_value is a v8::Local, and so the method's `this`.
using GetBackingStore = std::shared_ptr<void> (*)(napi_value arrayBuffer);

// It is looked up, not linked, so that one binary loads in any runtime that has N-API.
GetBackingStore findGetBackingStore() {
#ifdef _WIN32
  return nullptr;
#else
  // A symbol does not spell its result, but that of ArrayBuffer::New spells the same shared_ptr as
  // a parameter. If it exists, V8 was built with the standard library that this file was.
  constexpr const char* kWitness =
#ifdef _LIBCPP_VERSION
      "_ZN2v811ArrayBuffer3NewEPNS_7IsolateENSt3__110shared_ptrINS_12BackingStoreEEE";
#else
      "_ZN2v811ArrayBuffer3NewEPNS_7IsolateESt10shared_ptrINS_12BackingStoreEE";
#endif
  if (dlsym(RTLD_DEFAULT, kWitness) == nullptr) return nullptr;
  return reinterpret_cast<GetBackingStore>(
      dlsym(RTLD_DEFAULT, "_ZN2v811ArrayBuffer15GetBackingStoreEv"));
#endif
}

GetBackingStore getBackingStore() {
  static const GetBackingStore kFound = findGetBackingStore();
  return kFound;
}

}  // namespace

bool pinsOutlastDetaching() { return getBackingStore() != nullptr; }

Pin::Pin(Napi::Value dataView) : view_(Napi::Persistent(dataView)) {
  napi_value buffer = nullptr;
  napi_get_dataview_info(dataView.Env(), dataView, nullptr, nullptr, &buffer, nullptr);
  // Nothing detaches a SharedArrayBuffer, so there the reference is enough.
  if (pinsOutlastDetaching() && Napi::Value(dataView.Env(), buffer).IsArrayBuffer()) {
    store_ = getBackingStore()(buffer);
  }
}

}  // namespace ndmask::binding
