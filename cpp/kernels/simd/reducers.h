// Each reduction as a state of a few values ("planes") and the steps on it. V is a vector or a
// single value; in a vector, each lane is a reduction of its own.
//
//   start    the state before any element
//   step     takes in one element, if `valid` (ArgExtreme does it in two parts)
//   merge    takes in the state of other elements
//   finish   gives the result, from a single state
#pragma once

#include <cmath>

#include "cpp/kernels/kernels.h"
#include "cpp/kernels/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class T>
struct Outcome {
  T value;
  bool valid;
};

// Sums and moments treat a complex number as two real ones.
template <class V>
HWY_INLINE V mulParts(V a, V b) {
  if constexpr (IsComplex<V>) {
    return {a.re * b.re, a.im * b.im};
  } else {
    return Mul(a, b);
  }
}

template <class V>
HWY_INLINE V divParts(V a, V b) {
  if constexpr (IsComplex<V>) {
    return {a.re / b.re, a.im / b.im};
  } else {
    return Div(a, b);
  }
}

template <class T>
HWY_INLINE PartOf<T> realPart(T x) {
  if constexpr (IsComplex<T>) {
    return x.re;
  } else {
    return x;
  }
}

template <class V, class M>
HWY_INLINE V addIf(M condition, V total, V x) {
  return Add(total, IfThenElseZero(condition, x));
}

template <class V>
HWY_INLINE V atLeastOne(V count) {
  return IfThenElse(isZero(count), everywhere<V>(1), count);
}

struct Sum {
  enum Plane : uint8_t { kCount, kTotal, kPlanes };

  template <class V>
  static HWY_INLINE void start(V* state) {
    state[kCount] = state[kTotal] = everywhere<V>(0);
  }
  template <class V, class M>
  static HWY_INLINE void step(V* state, V x, M valid) {
    state[kCount] = addIf(valid, state[kCount], everywhere<V>(1));
    state[kTotal] = addIf(valid, state[kTotal], x);
  }
  template <class V>
  static HWY_INLINE void merge(V* state, const V* other) {
    for (size_t plane = 0; plane < kPlanes; ++plane) state[plane] = Add(state[plane], other[plane]);
  }
  template <class T>
  static HWY_INLINE Outcome<T> finish(const T* state, const T* initial, double /*ddof*/) {
    if (initial != nullptr) return {Add(*initial, state[kTotal]), true};
    return {state[kTotal], !isZero(state[kCount])};
  }
};

struct Mean : Sum {
  template <class T>
  static HWY_INLINE Outcome<T> finish(const T* state, const T* /*seed*/, double /*ddof*/) {
    return {divParts(state[kTotal], state[kCount]), !isZero(state[kCount])};
  }
};

// The second of two passes over a block, while it is in cache: deviations from the block's mean.
// kDrift, their sum, makes up for the rounding of that mean, however far it is from zero.
template <bool kRoot>
struct Variance {
  enum Plane : uint8_t { kDrift, kSquares, kCount, kCenter, kPlanes };
  // Each lane has these to itself. The rest come from the first pass, and are the same in all.
  static constexpr size_t kOwnPlanes = kCount;
  using FirstPass = Sum;

  template <class V>
  static HWY_INLINE void start(V* state, const V* sum) {
    state[kDrift] = state[kSquares] = everywhere<V>(0);
    state[kCount] = sum[Sum::kCount];
    state[kCenter] = divParts(sum[Sum::kTotal], atLeastOne(sum[Sum::kCount]));
  }
  template <class V, class M>
  static HWY_INLINE void step(V* state, V x, M valid) {
    const V deviation = IfThenElseZero(valid, Sub(x, state[kCenter]));
    state[kDrift] = Add(state[kDrift], deviation);
    state[kSquares] = Add(state[kSquares], mulParts(deviation, deviation));
  }
  template <class V>
  static HWY_INLINE void mergeLanes(V* state, const V* other) {
    for (size_t plane = 0; plane < kOwnPlanes; ++plane) {
      state[plane] = Add(state[plane], other[plane]);
    }
  }
  template <class V>
  static HWY_INLINE void merge(V* state, const V* other) {
    const V count = Add(state[kCount], other[kCount]);
    const V weight = divParts(other[kCount], atLeastOne(count));
    const V center = Add(state[kCenter], mulParts(Sub(other[kCenter], state[kCenter]), weight));
    V moved[kPlanes] = {other[kDrift], other[kSquares], other[kCount], other[kCenter]};
    const V squares = Add(state[kSquares], other[kSquares]);
    recenter(state, center);
    recenter(moved, center);
    mergeLanes(state, moved);
    state[kCount] = count;
    state[kSquares] = unlessOverflowed(squares, state[kSquares]);
  }
  template <class T>
  static HWY_INLINE Outcome<T> finish(T* state, const T* mean, double ddof) {
    const PartOf<T> count = realPart(state[kCount]);
    if (mean != nullptr) {
      const T squares = state[kSquares];
      recenter(state, *mean);
      state[kSquares] = unlessOverflowed(squares, state[kSquares]);
      state[kDrift] = T{};
    }
    const T excess = mulParts(state[kDrift], divParts(state[kDrift], atLeastOne(state[kCount])));
    PartOf<T> squares = corrected(realPart(state[kSquares]), realPart(excess));
    if constexpr (IsComplex<T>) squares += corrected(state[kSquares].im, excess.im);
    const PartOf<T> variance = squares / (count > ddof ? count - ddof : 0);
    return {T{kRoot ? std::sqrt(variance) : variance}, count > ddof && count > 0};
  }

 private:
  template <class V>
  static HWY_INLINE void recenter(V* state, V center) {
    const V shift = Sub(state[kCenter], center);
    const V drift = Add(state[kDrift], mulParts(state[kCount], shift));
    state[kSquares] = Add(state[kSquares], mulParts(shift, Add(state[kDrift], drift)));
    state[kDrift] = drift;
    state[kCenter] = center;
  }
  // Squares that have overflowed stay infinite: moving their center would turn them into NaN.
  template <class V>
  static HWY_INLINE V unlessOverflowed(V before, V after) {
    if constexpr (IsComplex<V>) {
      return {unlessOverflowed(before.re, after.re), unlessOverflowed(before.im, after.im)};
    } else {
      return IfThenElse(IsFinite(before), after, before);
    }
  }
  // Rounding must not take the result below zero, nor an infinite one to NaN.
  template <class T>
  static HWY_INLINE T corrected(T squares, T excess) {
    if (!std::isfinite(squares)) return squares;
    return excess < squares ? squares - excess : 0;
  }
};

// In order, as in NumPy: regrouping the factors could overflow where the true product does not.
struct Product {
  enum Plane : uint8_t { kCount, kTotal, kPlanes };
  static constexpr bool kOrdered = true;

  template <class T>
  static HWY_INLINE void start(T* state) {
    state[kCount] = T{};
    state[kTotal] = T{1};
  }
  template <class T>
  static HWY_INLINE void step(T* state, T x, bool valid) {
    state[kCount] = addIf(valid, state[kCount], T{1});
    state[kTotal] = multiplyIf(valid, state[kTotal], x);
  }
  template <class T>
  static HWY_INLINE Outcome<T> finish(const T* state, const T* initial, double /*ddof*/) {
    if (initial != nullptr) return {Mul(*initial, state[kTotal]), true};
    return {state[kTotal], !isZero(state[kCount])};
  }
  template <class T>
  static HWY_INLINE T multiplyIf(bool valid, T total, T x) {
    // Multiplying by 1 + 0i is not harmless: it turns an infinite part into NaN.
    if constexpr (IsComplex<T>) return valid ? Mul(total, x) : total;
    return Mul(total, IfThenElse(valid, x, T{1}));
  }
};

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
