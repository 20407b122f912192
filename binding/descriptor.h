// Reads the arguments of a call. The first is a Float64Array that holds every number of the
// request, since reading JavaScript objects costs ten times as much; lib/backend/descriptor.ts
// writes it. Each further argument is the DataView of the next view that is present.
//
// Nothing here trusts JavaScript: a View that comes out lies wholly inside its buffer.
#pragma once

#include <napi.h>

#include <cstddef>
#include <span>

#include "cpp/ops/ops.h"

namespace ndmask::binding {

// The bytes of a DataView as they are now: none, if its buffer was detached.
std::span<std::byte> bytesOf(Napi::Value dataView);

class Descriptor {
 public:
  explicit Descriptor(const Napi::CallbackInfo& call);

  double number();
  // An integer from 0 to `most`.
  size_t count(size_t most = kMaxElements);
  bool flag() { return count(1) == 1; }
  Type type() { return static_cast<Type>(count(kTypeCount - 1)); }
  template <class Enum>
  Enum option(Enum last) {
    return static_cast<Enum>(count(static_cast<size_t>(last)));
  }
  Context context();
  Lines lines();
  // `moreAxes` follow the view's own. They too must stay inside its buffer.
  void read(View& view, std::span<Axis> moreAxes = {});
  void read(MaskedView& view);

 private:
  ptrdiff_t stride();

  const Napi::CallbackInfo& call_;
  std::span<const double> numbers_;
  size_t nextArgument_ = 1;
};

}  // namespace ndmask::binding
