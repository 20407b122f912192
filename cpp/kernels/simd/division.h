// Division with a remainder. An integer divisor of 0 gives 0 for both, and nothing traps.
#pragma once

#include <algorithm>
#include <cmath>

#include "cpp/formats/limits.h"
#include "cpp/kernels/simd/lane_math.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class V>
concept HasIntegers = std::integral<ElementOf<V>>;

template <class V>
struct Division {
  V quotient;
  V remainder;
};

// Toward zero. The lowest integer over -1 wraps to itself.
template <HasIntegers V>
HWY_INLINE Division<V> truncatedDivision(V a, V b) {
  const V one = everywhere<V>(1);
  const auto isMinusOne = And(b < 0, isZero(b + one));
  const V quotient = Div(a, IfThenElse(Or(isZero(b), isMinusOne), one, b));
  const V whole = IfThenZeroElse(isZero(b), IfThenElse(isMinusOne, 0 - a, quotient));
  return {whole, IfThenZeroElse(isZero(b), a - (whole * b))};
}

template <HasIntegers V>
HWY_INLINE V truncatedRemainder(V a, V b) {
  return truncatedDivision(a, b).remainder;
}

// C's fmod. It is exact, so a fused multiply-add cannot make CPUs differ.
template <class V>
HWY_INLINE V truncatedRemainder(V a, V b) {
  if constexpr (IsVector<V>) {
    const V size = Abs(b);
    const V times = Floor(Abs(a) / size);
    // Rounding can make `times` one too many.
    const V rest = NegMulAdd(times, size, Abs(a));
    const V remainder = CopySign(IfThenElse(rest < 0, rest + size, rest), a);
    constexpr double kExactBelow = HWY_NATIVE_FMA ? 0x1p52 : 1;
    return patched(remainder, And(times < kExactBelow, IsFinite(b)), a, b,
                   [](double x, double y) { return std::fmod(x, y); });
  } else {
    return std::fmod(a, b);
  }
}

// Whether truncation rounded a negative quotient up.
template <class V>
HWY_INLINE auto isRoundedUp(V remainder, V b) {
  return And(Not(isZero(remainder)), Xor(remainder < 0, b < 0));
}

// Toward minus infinity, so that the remainder has the sign of b.
template <HasIntegers V>
HWY_INLINE Division<V> flooredDivision(V a, V b, const Limits& /*format*/) {
  const Division<V> truncated = truncatedDivision(a, b);
  const auto isOver = isRoundedUp(truncated.remainder, b);
  return {truncated.quotient - IfThenElseZero(isOver, everywhere<V>(1)),
          truncated.remainder + IfThenElseZero(isOver, b)};
}

// The quotient comes from the exact remainder, so that the two agree. As in NumPy, each step is
// rounded to the caller's format, or to float32 if that is narrower.
template <class V>
HWY_INLINE Division<V> flooredDivision(V a, V b, const Limits& format) {
  const int digits = std::max(format.digits, std::numeric_limits<float>::digits);
  const V one = everywhere<V>(1);
  const V rest = truncatedRemainder(a, b);
  const auto isOver = isRoundedUp(rest, b);
  const V truncated = toDigits(toDigits(a - rest, digits) / b, digits);
  const V nearlyWhole = toDigits(truncated - IfThenElseZero(isOver, one), digits);
  const V below = Floor(nearlyWhole);
  const V whole = below + IfThenElseZero(nearlyWhole - below > 0.5, one);
  const V ratio = a / b;
  return {IfThenElse(isZero(b), ratio, CopySign(whole, ratio)),
          CopySign(rest + IfThenElseZero(isOver, b), b)};
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
