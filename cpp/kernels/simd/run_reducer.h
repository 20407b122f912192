// Reduces blocks of lines from start to fold. Their lanes never pass through cells, which
// would take a quarter of the time of a line of 1,000.
#pragma once

#include <array>

#include "cpp/kernels/simd/reducer_state.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class R, class T>
class RunReducer {
  using L = Vector<T>;
  using Lanes = State<R, L>;
  // Comparisons round nothing, so they can do with as few lanes as stay in registers.
  static constexpr size_t kRow = Compares<R> ? std::min(kLanes, 4 * L::kCount) : kLanes;
  static constexpr size_t kVectors = kRow / L::kCount;
  static constexpr size_t kAbreast = std::min(kVectors, kChains<R, L>);
  using Row = std::array<Lanes, kVectors>;
  template <class Item>
  using Each = std::array<Item, kStreams>;

  static HWY_INLINE void takeWholeRows(const Run& run, size_t begin, size_t end, Row& lanes) {
    for (size_t first = 0; first < kVectors; first += kAbreast) {
      const T* values = static_cast<const T*>(run.values) + (first * L::kCount);
      const uint8_t* mask = run.mask + (first * L::kCount);
      Lanes states[kAbreast];
      HWY_UNROLL(8)
      for (size_t v = 0; v < kAbreast; ++v) states[v] = lanes[first + v];
      auto place = Lanes::placeOf(begin);
      for (size_t row = begin; row < end; row += kRow, place = Add(place, L::splat(kRow))) {
        // A second pass finds the run in the cache.
        if constexpr (!HasTwoPasses<R>) {
          prefetch(mask + row, 2 * kLookahead);
          prefetchEach<kAbreast * L::kCount>(values + row, kLookahead);
        }
        HWY_UNROLL(8)
        for (size_t v = 0; v < kAbreast; ++v) {
          const size_t at = row + (v * L::kCount);
          states[v].step(values + at, mask + at, place);
        }
      }
      HWY_UNROLL(8)
      for (size_t v = 0; v < kAbreast; ++v) {
        for (size_t p = 0; p < kStepped<R>; ++p) lanes[first + v].planes[p] = states[v].planes[p];
      }
    }
  }

  static HWY_INLINE void takeLastRow(const Run& run, size_t row, Lanes* lanes) {
    const T* values = static_cast<const T*>(run.values);
    size_t at = row;
    for (; at + L::kCount <= run.count; at += L::kCount) {
      (lanes++)->step(values + at, run.mask + at, Lanes::placeOf(row));
    }
    if (at == run.count) return;
    T padded[L::kCount];
    uint8_t flags[L::kCount];
    for (size_t i = 0; i < L::kCount; ++i) {
      const size_t inside = std::min(at + i, run.count - 1);
      padded[i] = values[inside];
      flags[i] = inside == at + i ? run.mask[inside] : 1;
    }
    lanes->step(padded, flags, Lanes::placeOf(row));
  }

  static HWY_INLINE Lanes foldedLanes(Row& lanes, size_t position) {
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
    state.shift(position);
    return state;
  }

  // Takes the run from element `begin` on into `lanes`, and folds those into lane 0.
  static HWY_INLINE Lanes completed(const Run& shared, size_t begin, Row& lanes) {
    const Run run = shared;
    const size_t whole = run.count - (run.count % kRow);
    takeWholeRows(run, begin, whole, lanes);
    takeLastRow(run, whole, lanes.data());
    return foldedLanes(lanes, run.position);
  }

  template <class... FirstPass>
  static HWY_INLINE Row started(FirstPass... first) {
    (first.broadcastFirstLane(), ...);
    Lanes state;
    R::start(state.planes, first.planes...);
    Row lanes;
    for (Lanes& each : lanes) each = state;
    return lanes;
  }

  // Takes a little of each run in turn, up to element `end`. To leave room for the four runs in the
  // registers, only the totals of a sum have their own lanes.
  static HWY_INLINE void takeAbreast(const Each<Run>& shared, size_t end, Each<Row>& lanes) {
    constexpr size_t kTurn = kCacheLine / sizeof(T);
    for (Row& row : lanes) row = started();
    const Each<Run> runs = shared;
    Each<Lanes> states;
    for (Lanes& state : states) R::start(state.planes);
    auto place = Lanes::placeOf(0);
    for (size_t turn = 0; turn < end; turn += kTurn) {
      HWY_UNROLL(4)
      for (const Run& run : runs) {
        prefetch(static_cast<const T*>(run.values) + turn, kStreamLookahead);
        if (turn % kCacheLine == 0) prefetch(run.mask + turn, kCacheLine);
      }
      HWY_UNROLL(4)
      for (size_t at = turn; at < turn + kTurn; at += L::kCount) {
        HWY_UNROLL(4)
        for (size_t k = 0; k < kStreams; ++k) {
          const T* values = static_cast<const T*>(runs[k].values) + at;
          if constexpr (Compares<R>) {
            states[k].step(values, runs[k].mask + at, place);
          } else {
            auto& total = lanes[k][at % kRow / L::kCount].planes[R::kTotal];
            states[k].planes[R::kTotal] = total;
            states[k].step(values, runs[k].mask + at, place);
            total = states[k].planes[R::kTotal];
          }
        }
        place = Add(place, L::splat(L::kCount));
      }
    }
    for (size_t k = 0; k < kStreams; ++k) {
      if constexpr (!Compares<R>) states[k].planes[R::kTotal] = lanes[k][0].planes[R::kTotal];
      lanes[k][0] = states[k];
    }
  }

  static HWY_INLINE void store(const Lanes& state, Cells cells, size_t index) {
    for (size_t p = 0; p < R::kPlanes; ++p) {
      *cellAt<T>(cells, p, index) = hn::GetLane(state.planes[p]);
    }
  }

 public:
  static Lanes folded(const Run& run) {
    if constexpr (HasTwoPasses<R>) {
      Row lanes = started(RunReducer<typename R::FirstPass, T>::folded(run));
      return completed(run, 0, lanes);
    } else {
      Row lanes = started();
      return completed(run, 0, lanes);
    }
  }

  static void foldAbreast(const Each<Run>& runs, Each<Lanes>& results) {
    Each<Row> lanes;
    size_t taken = 0;
    if constexpr (HasTwoPasses<R>) {
      Each<State<typename R::FirstPass, L>> firsts;
      RunReducer<typename R::FirstPass, T>::foldAbreast(runs, firsts);
      for (size_t k = 0; k < kStreams; ++k) lanes[k] = started(firsts[k]);
    } else {
      taken = std::ranges::min(runs, {}, &Run::count).count / kRow * kRow;
      takeAbreast(runs, taken, lanes);
    }
    HWY_UNROLL(1)
    for (size_t k = 0; k < kStreams; ++k) results[k] = completed(runs[k], taken, lanes[k]);
  }

  static void reduce(const Run& run, Cells cell) { store(folded(run), cell, 0); }

  static void reduceAbreast(const Each<Run>& runs, Cells cells, size_t distance) {
    Each<Lanes> results;
    foldAbreast(runs, results);
    for (size_t k = 0; k < kStreams; ++k) store(results[k], cells, k * distance);
  }
};

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
