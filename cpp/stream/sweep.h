// Gathers strided values and their strided mask in one loop, as those of one field of many records.
// In separate loops, memory would idle while the mask is gathered.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "cpp/runtime/prefetch.h"
#include "cpp/stream/converter.h"
#include "cpp/stream/view.h"

namespace ndmask {

struct Stretch {
  size_t start;
  size_t count;  // At most kChunk.
};

// Where a stretch is gathered. The spare line puts each of several into other cache sets.
struct alignas(kCacheLine) Swept {
  std::array<uint8_t, kChunk + kCacheLine> flags;
  std::array<std::byte, kChunk * kLargestNumber> values;
};

// Whether both have gaps and one axis, and the values visit every cache line of some megabytes.
bool isSweepable(const MaskedView& view);

// As View::gather on the values and the mask of a sweepable view, with the stretches abreast.
void sweep(const MaskedView& view, const std::array<Stretch, kStreams>& stretches, Swept* each);

}  // namespace ndmask
