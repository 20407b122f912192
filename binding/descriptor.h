// Reads the arguments of a call. The first is a Float64Array that holds every number of the
// request, since reading JavaScript objects costs ten times as much; lib/backend/descriptor.ts
// writes it. Each further argument is the DataView of the next view that is present.
//
// Nothing here trusts JavaScript: a View that comes out lies wholly inside its buffer.
#pragma once

#include <napi.h>

#include <cstddef>
#include <span>
#include <vector>

#include "cpp/ops/ops.h"

namespace ndmask::binding {

// The bytes of a DataView as they are now: none, if its buffer was detached.
std::span<std::byte> bytesOf(Napi::Value dataView);

using Memories = std::vector<std::span<std::byte>>;

std::span<const double> numbersOf(const Napi::CallbackInfo& call);
Memories memoriesOf(const Napi::CallbackInfo& call);

class Descriptor {
 public:
  Descriptor(std::span<const double> numbers, std::span<const std::span<std::byte>> memories)
      : numbers_(numbers), memories_(memories) {}

  // How many views can still be present.
  [[nodiscard]] size_t memoryCount() const { return memories_.size(); }

  double number();
  // An integer from 0 to `most`.
  size_t count(size_t most = kMaxElements);
  bool flag() { return count(1) == 1; }
  Type type() { return static_cast<Type>(count(kTypeCount - 1)); }
  template <class Enum>
  Enum option(Enum last) {
    return static_cast<Enum>(count(static_cast<size_t>(last)));
  }
  // A number below `limit`, or -1 for none, which becomes the largest size_t.
  size_t indexOrNone(size_t limit);
  // The type, item size and byte order of a view.
  void readFormat(View& view);
  Context context();
  Lines lines();
  // `moreAxes` follow the view's own. They too must stay inside its buffer.
  void read(View& view, std::span<Axis> moreAxes = {});
  void read(MaskedView& view);

 private:
  ptrdiff_t stride();

  std::span<const double> numbers_;
  std::span<const std::span<std::byte>> memories_;
};

}  // namespace ndmask::binding
