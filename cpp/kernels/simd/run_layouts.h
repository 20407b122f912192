// The two ways in which the elements of runs can lie when they are read abreast. A loop asks for
// the memory ahead of kTurn elements of each run, and then steps through those a vector at a time.
#pragma once

#include <cstring>

#include "cpp/kernels/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class T>
struct PackedRuns {
  static constexpr size_t kTurn = kCacheLine / sizeof(T);

  static HWY_INLINE void lookAhead(const Run& run, size_t at) {
    prefetch(static_cast<const T*>(run.values) + at, kStreamLookahead);
    if (at % kCacheLine == 0) prefetch(run.mask + at, kCacheLine);
  }

  template <class Lanes>
  static HWY_INLINE void step(Lanes& state, const Run& run, size_t at, typename Lanes::V place) {
    state.step(static_cast<const T*>(run.values) + at, run.mask + at, place);
  }
};

// Gathering into registers takes a tenth less time than gathering whole runs into memory first.
template <class T>
struct SpacedRuns {
  static constexpr size_t kTurn = Vector<T>::kCount;
  Spacing spacing;

  HWY_INLINE void lookAhead(const Run& run, size_t at) const {
    for (size_t i = 0; i < kTurn; i += 2) prefetch(valueAt(run, at + i), kStreamLookahead);
  }

  template <class Lanes>
  HWY_INLINE void step(Lanes& state, const Run& run, size_t at, typename Lanes::V place) const {
    T values[kTurn];
    uint8_t mask[kTurn];
    HWY_UNROLL(8)
    for (size_t i = 0; i < kTurn; ++i) {
      std::memcpy(values + i, valueAt(run, at + i), sizeof(T));
      mask[i] = run.mask[(at + i) * spacing.mask];
    }
    state.step(values, mask, place);
  }

  [[nodiscard]] HWY_INLINE const std::byte* valueAt(const Run& run, size_t at) const {
    return static_cast<const std::byte*>(run.values) + (at * spacing.values);
  }
};

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
