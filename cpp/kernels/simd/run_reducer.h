// Reduces one block of a packed line from start to fold. Its lanes never pass through cells, which
// would take a quarter of the time of a line of 1,000.
#pragma once

#include "cpp/kernels/simd/reducer_state.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class R, class T>
class RunReducer {
  using L = Vector<T>;
  using Lanes = State<R, L>;
  static constexpr size_t kVectors = kLanes / L::kCount;
  static constexpr size_t kAbreast = kChains<R, L>;

  static HWY_INLINE Lanes started([[maybe_unused]] const Run& run) {
    Lanes state;
    if constexpr (HasTwoPasses<R>) {
      auto first = RunReducer<typename R::FirstPass, T>::folded(run);
      for (auto& plane : first.planes) plane = hn::BroadcastLane<0>(plane);
      R::start(state.planes, first.planes);
    } else {
      R::start(state.planes);
    }
    return state;
  }

  static HWY_INLINE void lookAhead(const T* values, const uint8_t* mask, bool isFar) {
    // The first pass has done so.
    if constexpr (HasTwoPasses<R>) return;
    if (isFar) {
      prefetchFar(values);
    } else {
      prefetch(mask, 2 * kLookahead);
      prefetchEach<kAbreast * L::kCount>(values, kLookahead);
    }
  }

  static HWY_INLINE void takeWholeRows(const Run& run, size_t end, const Lanes& start,
                                       Lanes* lanes) {
    for (size_t first = 0; first < kVectors; first += kAbreast) {
      const T* values = static_cast<const T*>(run.values) + (first * L::kCount);
      const uint8_t* mask = run.mask + (first * L::kCount);
      Lanes states[kAbreast];
      HWY_UNROLL(8)
      for (Lanes& state : states) state = start;
      for (size_t row = 0; row < end; row += kLanes) {
        lookAhead(values + row, mask + row, run.isFar);
        HWY_UNROLL(8)
        for (size_t v = 0; v < kAbreast; ++v) {
          const size_t at = row + (v * L::kCount);
          states[v].step(values + at, mask + at, run.position + row);
        }
      }
      HWY_UNROLL(8)
      for (size_t v = 0; v < kAbreast; ++v) lanes[first + v] = states[v];
    }
  }

  static HWY_INLINE void takeLastRow(const Run& run, size_t row, Lanes* lanes) {
    const T* values = static_cast<const T*>(run.values);
    size_t at = row;
    for (; at + L::kCount <= run.count; at += L::kCount) {
      (lanes++)->step(values + at, run.mask + at, run.position + row);
    }
    if (at == run.count) return;
    T padded[L::kCount];
    uint8_t flags[L::kCount];
    for (size_t i = 0; i < L::kCount; ++i) {
      const size_t inside = std::min(at + i, run.count - 1);
      padded[i] = values[inside];
      flags[i] = inside == at + i ? run.mask[inside] : 1;
    }
    lanes->step(padded, flags, run.position + row);
  }

 public:
  // The result is in lane 0.
  static Lanes folded(const Run& shared) {
    const Run run = shared;
    const size_t whole = run.count - (run.count % kLanes);
    Lanes lanes[kVectors];
    takeWholeRows(run, whole, started(run), lanes);
    takeLastRow(run, whole, lanes);
    for (size_t half = kVectors / 2; half > 0; half /= 2) {
      for (size_t v = 0; v < half; ++v) lanes[v].fold(lanes[v + half], half * L::kCount);
    }
    Lanes state = lanes[0];
    HWY_UNROLL(4)
    for (size_t half = L::kCount / 2; half > 0; half /= 2) {
      Lanes upper = state;
      for (auto& plane : upper.planes) plane = hn::SlideDownLanes(typename L::Tag(), plane, half);
      state.fold(upper, half);
    }
    return state;
  }

  static void reduce(const Run& run, Cells cell) {
    const Lanes state = folded(run);
    for (size_t p = 0; p < R::kPlanes; ++p) *cellAt<T>(cell, p, 0) = hn::GetLane(state.planes[p]);
  }
};

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
