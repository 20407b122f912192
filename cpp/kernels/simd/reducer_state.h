// The state of a functor of reducers.h in registers, and the steps that all its kernels share.
#pragma once

#include <algorithm>

#include "cpp/kernels/simd/reducers.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class R>
concept HasTwoPasses = requires { typename R::FirstPass; };
template <class R>
concept CountsPositions = requires { R::kCountsPositions; };
template <class R>
concept Compares = requires { R::kCompares; };

// How many planes, from the first on, a step changes.
template <class R>
inline constexpr size_t kStepped = R::kPlanes;
template <HasTwoPasses R>
inline constexpr size_t kStepped<R> = R::kOwnPlanes;

// Equal complex numbers can differ in the signs of zeros, and the first one must win.
template <class R, class T>
concept IsSequential = requires { R::kOrdered; } || (IsComplex<T> && Compares<R>);

template <class R, class T>
using ReducerLanes = std::conditional_t<HasVectors<T> && !IsSequential<R, T>, Vector<T>, Scalar<T>>;

// Vectors that advance together. With all the lanes of a block among them, a line is read in one
// sweep, which is worth more than keeping every state in a register, unless it is in the cache.
template <class R, class L>
inline constexpr size_t kChains =
    L::kCount > 1 ? std::min<size_t>(kLanes / L::kCount, HasTwoPasses<R> ? 4 : 8) : 1;

template <class T>
HWY_INLINE T* cellAt(Cells cells, size_t plane, size_t index) {
  return reinterpret_cast<T*>(cells.planes + (plane * cells.planeBytes)) + index;
}

// The states of L::kCount neighbouring cells.
template <class R, class L>
struct State {
  using T = typename L::Element;
  using V = typename L::Value;
  V planes[R::kPlanes];

  HWY_INLINE void load(Cells cells, size_t index) {
    for (size_t p = 0; p < R::kPlanes; ++p) planes[p] = L::load(cellAt<T>(cells, p, index));
  }
  HWY_INLINE void store(Cells cells, size_t index) const {
    for (size_t p = 0; p < R::kPlanes; ++p) L::store(planes[p], cellAt<T>(cells, p, index));
  }

  // As store, for a state that has only taken steps since it was loaded from there.
  HWY_INLINE void storeBack(Cells cells, size_t index) const {
    for (size_t p = 0; p < kStepped<R>; ++p) L::store(planes[p], cellAt<T>(cells, p, index));
  }

  static HWY_INLINE V numberOf(size_t count) {
    // Signed integers convert in one instruction.
    return L::splat(T{static_cast<PartOf<T>>(static_cast<ptrdiff_t>(count))});
  }
  // A position in a line, as `step` takes it.
  static HWY_INLINE V placeOf(size_t position) { return numberOf(position + 1); }

  // `place` is that of the element that lane 0 of the block gets in this step.
  HWY_INLINE void step(const T* values, const uint8_t* mask, [[maybe_unused]] V place) {
    if constexpr (CountsPositions<R>) {
      const V x = L::load(values);
      R::take(planes, L::unmasked(mask, R::rival(planes, x)), x, place);
    } else {
      R::step(planes, L::load(values), L::unmasked(mask));
    }
  }

  HWY_INLINE void broadcastFirstLane() {
    for (V& plane : planes) plane = hn::BroadcastLane<0>(plane);
  }

  // For a state whose elements lie `distance` further on than it was told.
  HWY_INLINE void shift([[maybe_unused]] size_t distance) {
    if constexpr (CountsPositions<R>) R::shift(planes, numberOf(distance));
  }

  // Takes in the lanes of the same block that lie `distance` further on.
  HWY_INLINE void fold(State other, size_t distance) {
    other.shift(distance);
    if constexpr (HasTwoPasses<R>) {
      R::mergeLanes(planes, other.planes);
    } else {
      R::merge(planes, other.planes);
    }
  }
};

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
