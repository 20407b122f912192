// V8 gives a backing store as a std::shared_ptr of its own standard library, which need not be this
// file's: the prebuilt binaries carry libc++, while Node has libstdc++ on Linux and Microsoft's on
// Windows. Each of those has frozen the layout of a shared_ptr, so it is spelled out here.
#include "binding/backing_store.h"

#include <atomic>
#include <cstdint>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace ndmask::binding {
namespace {

// The control block of a shared_ptr in libstdc++ and in Microsoft's library.
struct Owners {
  struct Methods {
#ifndef _WIN32
    void (*completeDestructor)(Owners*);
    void (*deletingDestructor)(Owners*);
#endif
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
void* exported(const char* symbol) {
#ifdef _WIN32
  return reinterpret_cast<void*>(GetProcAddress(GetModuleHandleA(nullptr), symbol));
#else
  return dlsym(RTLD_DEFAULT, symbol);
#endif
}

// v8::ArrayBuffer::GetBackingStore. A napi_value is a v8::Local, and so the method's `this`.
void* getBackingStore() {
  static void* const kFound = exported(
#ifdef _WIN32
      "?GetBackingStore@ArrayBuffer@v8@@QEAA?AV?$shared_ptr@VBackingStore@v8@@@std@@XZ"
#else
      "_ZN2v811ArrayBuffer15GetBackingStoreEv"
#endif
  );
  return kFound;
}

using ShareStore = std::shared_ptr<void> (*)(napi_value arrayBuffer);

std::shared_ptr<void> shareForeignStore(napi_value arrayBuffer) {
#ifdef _WIN32
  // A method takes the place for its result after `this`.
  using Method = void (*)(napi_value, ForeignSharedPtr*);
  ForeignSharedPtr store;
  reinterpret_cast<Method>(getBackingStore())(arrayBuffer, &store);
#else
  using Method = ForeignSharedPtr (*)(napi_value);
  ForeignSharedPtr store = reinterpret_cast<Method>(getBackingStore())(arrayBuffer);
#endif
  return std::make_shared<ForeignSharedPtr>(std::move(store));
}

// v8::ArrayBuffer::New over a store, as libstdc++ spells it.
void* newOverForeignStore() {
  static void* const kFound =
      exported("_ZN2v811ArrayBuffer3NewEPNS_7IsolateESt10shared_ptrINS_12BackingStoreEE");
  return kFound;
}

void* getCurrentIsolate() {
  static void* const kFound = exported("_ZN2v87Isolate10GetCurrentEv");
  return kFound;
}

// Null unless V8's standard library is a known one. Microsoft's symbols spell a function's result.
// Others do not, but that of ArrayBuffer::New spells the same shared_ptr as a parameter.
ShareStore findShareStore() {
  if (getBackingStore() == nullptr) return nullptr;
#ifdef _WIN32
  return shareForeignStore;
#else
#if defined(_LIBCPP_ABI_VERSION) && _LIBCPP_ABI_VERSION == 1
  if (exported("_ZN2v811ArrayBuffer3NewEPNS_7IsolateENSt3__110shared_ptrINS_12BackingStoreEEE")) {
    return reinterpret_cast<ShareStore>(getBackingStore());
  }
#endif
  // Only where 32-bit atomics are certain are its counts not guarded by a mutex.
  return newOverForeignStore() != nullptr && sizeof(void*) == 8 ? shareForeignStore : nullptr;
#endif
}

ShareStore shareStore() {
  static const ShareStore kFound = findShareStore();
  return kFound;
}

}  // namespace

bool BackingStore::canBeShared() { return shareStore() != nullptr; }

bool BackingStore::canBeReused() {
  return shareStore() == shareForeignStore && newOverForeignStore() != nullptr &&
         getCurrentIsolate() != nullptr;
}

BackingStore::BackingStore(Napi::Value dataView) {
  napi_value buffer = nullptr;
  napi_get_dataview_info(dataView.Env(), dataView, nullptr, nullptr, &buffer, nullptr);
  if (canBeShared() && buffer != nullptr && Napi::Value(dataView.Env(), buffer).IsArrayBuffer()) {
    share_ = shareStore()(buffer);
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
  void* isolate = reinterpret_cast<void* (*)()>(getCurrentIsolate())();
  using New = napi_value (*)(void*, ForeignSharedPtr);
  return {env, reinterpret_cast<New>(newOverForeignStore())(isolate, std::move(copy))};
}

}  // namespace ndmask::binding
