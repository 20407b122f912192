// A share in V8's BackingStore, which owns the bytes of an ArrayBuffer. N-API has nothing like it,
// so it takes V8's own functions, and is empty until those are enabled.
#pragma once

#include <napi.h>

#include <memory>

namespace ndmask::binding {

class BackingStore {
 public:
  // For the whole process. False if it does not export the functions as they are known here.
  static bool enable();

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
