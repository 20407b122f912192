// What formulas on floats are written with: constants beside vectors, arithmetic that keeps its
// rounding error, and a way out to libm for rare lanes.
#pragma once

#include <limits>

#include "cpp/kernels/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class V>
concept IsVector = requires { typename V::PrivateT; };

// clang-format off
template <IsVector V> HWY_INLINE V operator+(V a, ElementOf<V> b) { return a + everywhere<V>(b); }
template <IsVector V> HWY_INLINE V operator-(V a, ElementOf<V> b) { return a - everywhere<V>(b); }
template <IsVector V> HWY_INLINE V operator*(V a, ElementOf<V> b) { return a * everywhere<V>(b); }
template <IsVector V> HWY_INLINE V operator-(ElementOf<V> a, V b) { return everywhere<V>(a) - b; }
template <IsVector V> HWY_INLINE V operator/(ElementOf<V> a, V b) { return everywhere<V>(a) / b; }
template <IsVector V> HWY_INLINE auto operator<(V a, ElementOf<V> b) { return Lt(a, everywhere<V>(b)); }
template <IsVector V> HWY_INLINE auto operator>(V a, ElementOf<V> b) { return Lt(everywhere<V>(b), a); }
// clang-format on

template <class V>
using LimitsOf = std::numeric_limits<ElementOf<V>>;

template <class T>
consteval T twoTo(int exponent) {
  T power = 1;
  for (; exponent > 0; --exponent) power *= 2;
  for (; exponent < 0; ++exponent) power /= 2;
  return power;
}

// The unevaluated sum of two floats, which has twice their precision.
template <class V>
struct Pair {
  V high;
  V low;
};

// For |a| >= |b|, or a sum that needs no rounding.
template <class V>
HWY_INLINE Pair<V> exactSum(V a, V b) {
  const V high = a + b;
  return {high, (a - high) + b};
}

// Two halves, so short that a product of any two is exact.
template <class V>
HWY_INLINE Pair<V> halves(V x) {
  const V spread = x * (twoTo<ElementOf<V>>((LimitsOf<V>::digits + 1) / 2) + 1);
  const V high = spread - (spread - x);
  return {high, x - high};
}

// It must be far from overflow and underflow. Then it is exact, with or without a fused step.
template <class V>
HWY_INLINE Pair<V> exactProduct(V a, V b) {
  const V high = a * b;
  if constexpr (IsVector<V> && HWY_NATIVE_FMA) {
    return {high, MulSub(a, b, high)};
  } else {
    const Pair<V> x = halves(a);
    const Pair<V> y = halves(b);
    return {high, (x.high * y.high) - high + (x.high * y.low) + (x.low * y.high) + (x.low * y.low)};
  }
}

// x with its significand rounded to `digits` bits, as arithmetic in a narrower format leaves it.
template <class V>
HWY_INLINE V toDigits(V x, int digits) {
  if constexpr (IsVector<V>) {
    if (digits >= LimitsOf<V>::digits) return x;
    const V binade = And(x, everywhere<V>(-LimitsOf<V>::infinity()));
    const V shifter = binade * static_cast<double>(uint64_t{1} << (LimitsOf<V>::digits - digits));
    return IfThenElse(IsFinite(shifter), CopySign((x + shifter) - shifter, x), x);
  } else {
    return x;
  }
}

// `usual`, with function(a, b) in each lane that is not `isUsual`.
template <IsVector V, class Flags, class Function>
HWY_INLINE V patched(V usual, Flags isUsual, V a, V b, const Function& function) {
  using L = LanesOf<V>;
  if (HWY_LIKELY(hn::AllTrue(typename L::Tag(), isUsual))) return usual;
  ElementOf<V> lanes[3][L::kCount];
  uint8_t keeps[L::kCount];
  L::store(usual, lanes[0]);
  L::store(a, lanes[1]);
  L::store(b, lanes[2]);
  L::storeFlags(isUsual, keeps);
  HWY_UNROLL(1)
  for (size_t i = 0; i < L::kCount; ++i) {
    if (keeps[i] == 0) lanes[0][i] = function(lanes[1][i], lanes[2][i]);
  }
  return L::load(lanes[0]);
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
