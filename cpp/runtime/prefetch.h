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

inline constexpr size_t kFarStep = 256;

// For a sweep over megabytes, which must call it in each kFarStep bytes. It brings the next 64 KiB
// to the second cache as four streams, because memory delivers those sooner than one.
HWY_INLINE void prefetchFar(const void* from) {
  constexpr uintptr_t kWindow = 1 << 16;
  constexpr uintptr_t kStreams = 4;
  const auto address = reinterpret_cast<uintptr_t>(from);
  const uintptr_t within = address % kWindow;
  const uintptr_t first = address - within + kWindow + (within / kStreams);
  for (uintptr_t stream = 0; stream < kWindow; stream += kWindow / kStreams) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    const auto* line = reinterpret_cast<const char*>(first + stream);
#ifdef __GNUC__
    __builtin_prefetch(line, 0, 2);
#else
    hwy::Prefetch(line);
#endif
  }
}

}  // namespace ndmask
