// The circular functions and their inverses, on vectors of float or double. As in exponentials.h,
// every instruction set gives the same bits.
#pragma once

#include <array>
#include <cmath>

#include "cpp/kernels/simd/series.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

// pi / 2 in parts. All but the last are exact when multiplied by an integer below kReach.
template <class T>
struct QuarterTurn {
  static constexpr T kReach = 0x1p20;
  static constexpr std::array<T, 4> kParts{0x1.921fb544p+0, 0x1.0b4611a6p-34, 0x1.3198a2ep-69,
                                           0x1.b839a252049c1p-104};
};
template <>
struct QuarterTurn<float> {
  static constexpr float kReach = 0x1p13F;
  static constexpr std::array<float, 4> kParts{0x1.92p+0F, 0x1.fb4p-12F, 0x1.444p-24F,
                                               0x1.68c234p-39F};
};

// An angle as a number of quarter turns, and the sine and cosine of what is left.
template <class V>
struct Angle {
  V quarters;
  V sine;
  V cosine;
};

template <class V>
HWY_INLINE Angle<V> reducedAngle(V x) {
  using T = ElementOf<V>;
  static constexpr auto kSine =
      economised<T, 4, 6>([](int n) { return -alternating(n) / factorial((2 * n) + 3); }, 0, 0.62);
  static constexpr auto kCosine =
      economised<T, 3, 6>([](int n) { return alternating(n) / factorial((2 * n) + 4); }, 0, 0.62);
  constexpr auto kParts = QuarterTurn<T>::kParts;

  const V quarters = nearestInteger(x * static_cast<T>(1 / kHalfPi.high));
  const Pair<V> rough = exactSum(x - (quarters * kParts[0]), quarters * -kParts[1]);
  const Pair<V> fine = exactSum(rough.high, quarters * -kParts[2]);
  const V r = fine.high;
  const V tail = rough.low + fine.low - (quarters * kParts[3]);
  const V z = r * r;
  const Pair<V> leading = exactSum(everywhere<V>(1), z * -0.5);
  return {quarters, r + ((r * z * polynomial(kSine, z)) + (tail * leading.high)),
          leading.high + (leading.low + ((z * z * polynomial(kCosine, z)) - (r * tail)))};
}

// -0 in the lanes where this bit of an integer is set, and 0 in the others.
template <int kBit, class V>
HWY_INLINE V signFromBit(V integer) {
  constexpr int kToTop = (8 * sizeof(ElementOf<V>)) - 1 - kBit;
  const V shifted = fromBits<V>(hn::ShiftLeft<kToTop>(bitsOf(integer + kRounder<V>)));
  return And(shifted, hn::SignBit(hn::DFromV<V>()));
}

// The sine of the angle, `turned` more quarter turns on.
template <class V>
HWY_INLINE V sineOf(const Angle<V>& angle, ElementOf<V> turned) {
  const V quarters = angle.quarters + turned;
  const V value = IfThenElse(IsNegative(signFromBit<0>(quarters)), angle.cosine, angle.sine);
  return Xor(value, signFromBit<1>(quarters));
}

// Huge angles need more digits of pi, which libm has.
template <class V>
HWY_INLINE V withHugeAngles(V x, V usual, const auto& function) {
  return patched(usual, Not(Abs(x) > QuarterTurn<ElementOf<V>>::kReach), x, x, function);
}

template <class V>
HWY_INLINE V sine(V x) {
  return withHugeAngles(x, IfThenElse(isZero(x), x, sineOf(reducedAngle(x), 0)),
                        [](auto a, auto /*b*/) { return std::sin(a); });
}

template <class V>
HWY_INLINE V cosine(V x) {
  return withHugeAngles(x, sineOf(reducedAngle(x), 1),
                        [](auto a, auto /*b*/) { return std::cos(a); });
}

template <class V>
HWY_INLINE V tangent(V x) {
  const Angle<V> angle = reducedAngle(x);
  return withHugeAngles(x, IfThenElse(isZero(x), x, sineOf(angle, 0) / sineOf(angle, 1)),
                        [](auto a, auto /*b*/) { return std::tan(a); });
}

// So many quarter turns, in halves up to 2, and `rest` more.
template <class V>
HWY_INLINE V afterQuarters(V quarters, Pair<V> rest) {
  constexpr auto kTurn = inParts<ElementOf<V>>(kHalfPi, 2);
  const Pair<V> leading = exactSum(quarters * kTurn.high, rest.high);
  return leading.high + (leading.low + (rest.low + (quarters * kTurn.low)));
}

template <class V>
HWY_INLINE Pair<V> scaledBy(Pair<V> x, V factor) {
  return {x.high * factor, x.low * factor};
}

template <class V>
HWY_INLINE V angleOfPoint(V y, V x) {
  static constexpr auto kSeries = economised<ElementOf<V>, 5, 11>(
      [](int n) { return -alternating(n) / ((2 * n) + 3); }, 0, 0.172);
  const auto isSteep = Lt(Abs(x), Abs(y));
  const V near = IfThenElse(isSteep, Abs(x), Abs(y));
  const V far = IfThenElse(isSteep, Abs(y), Abs(x));
  // Past tan(pi / 8), the angle is measured from the diagonal.
  const auto isDiagonal = Lt(far, near * static_cast<ElementOf<V>>(2.4142));
  const V ratio =
      (near - IfThenElseZero(isDiagonal, far)) / (far + IfThenElseZero(isDiagonal, near));
  const V t = IfThenElse(isZero(far), near, ratio);
  const Pair<V> rest{t, t * t * t * polynomial(kSeries, t * t)};

  const V one = everywhere<V>(1);
  const V flat = IfThenElseZero(isDiagonal, everywhere<V>(0.5));
  const V rightward = IfThenElse(isSteep, 1 - flat, flat);
  const V quarters = IfThenElse(IsNegative(x), 2 - rightward, rightward);
  const V sense = IfThenElse(Xor(isSteep, IsNegative(x)), Neg(one), one);
  return patched(CopySign(afterQuarters(quarters, scaledBy(rest, sense)), y),
                 Not(far > LimitsOf<V>::max() / 4), y, x,
                 [](auto a, auto b) { return std::atan2(a, b); });
}

// For |x| up to 1/2 its arc sine, and beyond that half of its arc cosine.
template <class V>
HWY_INLINE Pair<V> shortArc(V x) {
  static constexpr auto kSeries = economised<ElementOf<V>, 6, 13>(
      [](int n) {
        double central = 1;
        for (int i = 0; i <= n; ++i) central *= ((2.0 * i) + 1) / ((2.0 * i) + 2);
        return central / ((2 * n) + 3);
      },
      0, 0.25);
  const auto isFar = Abs(x) > 0.5;
  const V z = IfThenElse(isFar, (1 - Abs(x)) * 0.5, x * x);
  const V s = IfThenElse(isFar, Sqrt(z), Abs(x));
  return {s, s * z * polynomial(kSeries, z)};
}

template <class V>
HWY_INLINE V arcSine(V x) {
  const auto isFar = Abs(x) > 0.5;
  const V one = everywhere<V>(1);
  const Pair<V> rest = scaledBy(shortArc(x), IfThenElse(isFar, one * -2, one));
  return CopySign(afterQuarters(IfThenElseZero(isFar, one), rest), x);
}

template <class V>
HWY_INLINE V arcCosine(V x) {
  const auto isFar = Abs(x) > 0.5;
  const V sign = CopySign(everywhere<V>(1), x);
  const Pair<V> rest = scaledBy(shortArc(x), IfThenElse(isFar, sign * 2, Neg(sign)));
  return afterQuarters(1 - IfThenElseZero(isFar, sign), rest);
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
