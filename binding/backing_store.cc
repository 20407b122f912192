// V8 gives a backing store as a std::shared_ptr of libstdc++, while the prebuilt binaries carry
// libc++. That library has frozen the layout of a shared_ptr, so it is spelled out here.
#include "binding/backing_store.h"

#include <atomic>
#include <cstdint>

#ifdef __linux__
#include <dlfcn.h>
#endif

namespace ndmask::binding {
namespace {

// The control block of a shared_ptr.
struct Owners {
  struct Methods {
    void (*completeDestructor)(Owners*);
    void (*deletingDestructor)(Owners*);
    void (*destroyObject)(Owners*);
    void (*destroyBlock)(Owners*);
  };

  const Methods* methods;
  std::atomic<int32_t> strong;
  // The strong owners together count as one more.
  std::atomic<int32_t> weak;
};

void release(Owners* owners) {
  if (owners == nullptr || --owners->strong != 0) return;
  owners->methods->destroyObject(owners);
  if (--owners->weak == 0) owners->methods->destroyBlock(owners);
}

// With a destructor, as the real one has, it is returned through memory and not in registers.
struct ForeignSharedPtr {
  void* object = nullptr;
  std::unique_ptr<Owners, decltype([](Owners* held) { release(held); })> owners;
};
static_assert(sizeof(ForeignSharedPtr) == sizeof(std::shared_ptr<void>));

// V8's functions are looked up, not linked, so that one binary loads in any runtime with N-API.
template <class Function>
Function* exported([[maybe_unused]] const char* symbol) {
#ifdef __linux__
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, symbol));
#else
  return nullptr;
#endif
}

// A napi_value is a v8::Local, and so a method's `this`.
struct V8 {
  using GetStore = ForeignSharedPtr(napi_value);
  using NewBuffer = napi_value(void*, ForeignSharedPtr);
  using GetIsolate = void*();

  GetStore* getStore = exported<GetStore>("_ZN2v811ArrayBuffer15GetBackingStoreEv");
  // Its name spells the shared_ptr of libstdc++, and so tells that V8 was built with that.
  NewBuffer* newBuffer = exported<NewBuffer>(
      "_ZN2v811ArrayBuffer3NewEPNS_7IsolateESt10shared_ptrINS_12BackingStoreEE");
  GetIsolate* getIsolate = exported<GetIsolate>("_ZN2v87Isolate10GetCurrentEv");
};

// Null until it is enabled.
std::atomic<const V8*>& engine() {
  static std::atomic<const V8*> enabled = nullptr;
  return enabled;
}

}  // namespace

bool BackingStore::enable() {
  static const V8 kFound;
  if (kFound.getStore == nullptr || kFound.newBuffer == nullptr || kFound.getIsolate == nullptr) {
    return false;
  }
  engine() = &kFound;
  return true;
}

BackingStore::BackingStore(Napi::Value dataView) {
  const V8* v8 = engine();
  napi_value buffer = nullptr;
  napi_get_dataview_info(dataView.Env(), dataView, nullptr, nullptr, &buffer, nullptr);
  if (v8 != nullptr && buffer != nullptr && Napi::Value(dataView.Env(), buffer).IsArrayBuffer()) {
    share_ = std::make_shared<ForeignSharedPtr>(v8->getStore(buffer));
  }
}

bool BackingStore::isAbandoned() const {
  const Owners* owners = static_cast<const ForeignSharedPtr*>(share_.get())->owners.get();
  return owners != nullptr && owners->strong == 1;
}

Napi::ArrayBuffer BackingStore::toArrayBuffer(Napi::Env env) const {
  const auto& [object, owners] = *static_cast<const ForeignSharedPtr*>(share_.get());
  ++owners->strong;
  ForeignSharedPtr copy;
  copy.object = object;
  copy.owners.reset(owners.get());
  const V8* v8 = engine();
  return {env, v8->newBuffer(v8->getIsolate(), std::move(copy))};
}

}  // namespace ndmask::binding
