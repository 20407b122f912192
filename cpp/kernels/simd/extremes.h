// The reductions that compare, as functors of the kind that reducers.h describes.
#pragma once

#include <limits>

#include "cpp/kernels/simd/reducers.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

// The two directions of a search for an extreme.
template <bool kLargest>
struct Toward {
  // Maps values to where the best is the least, and back, since `greater` costs twice `lesser`.
  template <class V>
  static HWY_INLINE V ranked(V x) {
    if constexpr (!kLargest) {
      return x;
    } else if constexpr (std::integral<ElementOf<V>>) {
      return Sub(everywhere<V>(static_cast<ElementOf<V>>(-1)), x);
    } else {
      return Neg(x);
    }
  }
  // Whether `a` fails to beat `b`. NaN beats every number, as in NumPy.
  template <class V>
  static HWY_INLINE auto yields(V a, V b) {
    return Or(kLargest ? Le(a, b) : Le(b, a), isNaN(b));
  }
};
using Down = Toward<false>;
using Up = Toward<true>;

// One extreme, or with Up then Down, the distance between the two. The state holds them ranked.
template <class... Directions>
struct Extremes {
  enum Plane : uint8_t { kSeen = 0, kFirst = 1, kPlanes = 1 + sizeof...(Directions) };
  static constexpr bool kCompares = true;

  template <class V>
  static HWY_INLINE void start(V* state) {
    state[kSeen] = everywhere<V>(0);
    for (size_t plane = kFirst; plane < kPlanes; ++plane) state[plane] = worst<V>();
  }
  template <class V, class M>
  static HWY_INLINE void step(V* state, V x, M valid) {
    *state = IfThenElse(valid, everywhere<V>(1), *state);
    ((++state, *state = lesser(*state, IfThenElse(valid, Directions::ranked(x), worst<V>()))), ...);
  }
  template <class V>
  static HWY_INLINE void merge(V* state, const V* other) {
    state[kSeen] = Add(state[kSeen], other[kSeen]);
    for (size_t plane = kFirst; plane < kPlanes; ++plane) {
      state[plane] = lesser(state[plane], other[plane]);
    }
  }
  template <class T>
  static HWY_INLINE Outcome<T> finish(const T* state, const T* initial, double /*ddof*/) {
    if (isZero(state[kSeen]) && initial == nullptr) return {T{}, false};
    if constexpr (sizeof...(Directions) == 2) {
      return {Sub(Up::ranked(state[kFirst]), state[kFirst + 1]), true};
    } else {
      const T seed = initial != nullptr ? (Directions::ranked(*initial), ...) : state[kFirst];
      return {(Directions::ranked(lesser(seed, state[kFirst])), ...), true};
    }
  }

 private:
  template <class V>
  static HWY_INLINE V worst() {
    using Std = std::numeric_limits<PartOf<ElementOf<V>>>;
    return everywhere<V>(Std::has_infinity ? Std::infinity() : Std::max());
  }
};

// Positions count from 1, so that 0 in kFound can mean that nothing was valid. Every lane is given
// the positions of lane 0, and is shifted to its own as it is folded.
template <class Direction>
struct ArgExtreme {
  enum Plane : uint8_t { kBest, kFound, kPlanes };
  static constexpr bool kCompares = true;
  static constexpr bool kCountsPositions = true;

  template <class V>
  static HWY_INLINE void start(V* state) {
    state[kBest] = state[kFound] = everywhere<V>(0);
  }
  // These two make a step: x is taken if it is valid and has no rival, an earlier find that it does
  // not beat. The mask and the rival can then be tested in one comparison.
  template <class V>
  static HWY_INLINE V rival(const V* state, V x) {
    return IfThenElseZero(Direction::yields(x, state[kBest]), state[kFound]);
  }
  template <class V, class M>
  static HWY_INLINE void take(V* state, M condition, V x, V position) {
    state[kBest] = IfThenElse(condition, x, state[kBest]);
    state[kFound] = IfThenElse(condition, position, state[kFound]);
  }
  template <class V>
  static HWY_INLINE void shift(V* state, V distance) {
    state[kFound] = addIf(Not(isZero(state[kFound])), state[kFound], distance);
  }
  template <class V>
  static HWY_INLINE void merge(V* state, const V* other) {
    const auto isEarlierTie =
        And(Lt(other[kFound], state[kFound]), Direction::yields(state[kBest], other[kBest]));
    const auto loses = AndNot(Or(isZero(state[kFound]), isEarlierTie),
                              Direction::yields(other[kBest], state[kBest]));
    take(state, Not(Or(isZero(other[kFound]), loses)), other[kBest], other[kFound]);
  }
  template <class T>
  static HWY_INLINE Outcome<T> finish(const T* state, const T* /*seed*/, double /*ddof*/) {
    if (isZero(state[kFound])) return {T{}, false};
    return {T{realPart(state[kFound]) - 1}, true};
  }
};

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
