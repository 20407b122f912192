// Loops ask for the memory that they will need next. Left to the CPU's own prefetcher, a masked sum
// takes about 1.5 times as long.
#pragma once

#include <hwy/cache_control.h>

#include <cstddef>
#include <cstdint>

namespace ndmask {

inline constexpr size_t kCacheLine = 64;

// Bytes that a loop gets through while memory answers.
inline constexpr ptrdiff_t kLookahead = 2048;

// Memory delivers several streams about a fifth sooner than one, if each is tens of kilobytes long.
// So loops over megabytes take some runs or rows abreast, and look only a little way ahead in each.
inline constexpr size_t kStreams = 4;
inline constexpr ptrdiff_t kStreamLookahead = 384;

// A prefetch never faults, so the address may lie beyond the buffer. A pointer may not.
HWY_INLINE void prefetch(const void* from, ptrdiff_t ahead = kLookahead) {
  const uintptr_t address = reinterpret_cast<uintptr_t>(from) + static_cast<uintptr_t>(ahead);
  hwy::Prefetch(reinterpret_cast<const char*>(address));  // NOLINT(performance-no-int-to-ptr)
}

// Asks for as much memory as `kCount` items take.
template <size_t kCount, class T>
HWY_INLINE void prefetchEach(const T* items, ptrdiff_t ahead) {
  for (size_t at = 0; at < kCount; at += kCacheLine / sizeof(T)) prefetch(items + at, ahead);
}

}  // namespace ndmask
