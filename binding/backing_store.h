// A share in V8's BackingStore, which owns the bytes of an ArrayBuffer. N-API has nothing like it,
// so it takes V8's own functions, and is empty in a process that does not export them.
#pragma once

#include <napi.h>

#include <memory>

namespace ndmask::binding {

class BackingStore {
 public:
  static bool canBeShared();
  // Whether isAbandoned and toArrayBuffer may be called, on one that is not empty.
  static bool canBeReused();

  // That of a DataView. Empty for a SharedArrayBuffer.
  explicit BackingStore(Napi::Value dataView);

  [[nodiscard]] bool isEmpty() const { return share_ == nullptr; }

  // Whether this is its last owner: no buffer, message or job can reach the bytes any more.
  [[nodiscard]] bool isAbandoned() const;

  // A new, ordinary buffer over the bytes.
  [[nodiscard]] Napi::ArrayBuffer toArrayBuffer(Napi::Env env) const;

 private:
  std::shared_ptr<void> share_;
};

}  // namespace ndmask::binding
