// Keeps the bytes of a DataView in place while another thread works on them.
//
// An N-API reference holds only the ArrayBuffer, whose bytes a transfer gives to a new owner that
// may free them. So a pin also shares in V8's BackingStore, where the process exports the function
// that gives it. Nothing can keep a resizable buffer from unmapping pages.
#pragma once

#include <napi.h>

#include <memory>

namespace ndmask::binding {

// Whether a pin outlasts the detaching of its buffer.
bool pinsOutlastDetaching();

// It must be made and destroyed on the thread of its environment.
class Pin {
 public:
  explicit Pin(Napi::Value dataView);

 private:
  Napi::Reference<Napi::Value> view_;
  std::shared_ptr<void> store_;
};

}  // namespace ndmask::binding
