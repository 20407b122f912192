// hypot, and the functions of complex numbers that follow from it. The fallback takes the same
// steps, so that it gets the same bits.
#pragma once

#include "cpp/kernels/simd/lane_math.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

// The root of the rounded squares, corrected by one Newton step on their exact values.
template <class V>
HWY_INLINE V hypotenuse(V a, V b) {
  using T = ElementOf<V>;
  constexpr int kRange = LimitsOf<V>::max_exponent;
  const V large = greater(Abs(a), Abs(b));
  const auto isHuge = large > twoTo<T>(kRange * 3 / 8);
  const auto isTiny = large < twoTo<T>(-kRange * 3 / 8);
  const V up = everywhere<V>(twoTo<T>(kRange * 5 / 8));
  const V down = everywhere<V>(twoTo<T>(-kRange * 5 / 8));
  const V scale = IfThenElse(isHuge, down, IfThenElse(isTiny, up, everywhere<V>(1)));
  const V unscale = IfThenElse(isHuge, up, IfThenElse(isTiny, down, everywhere<V>(1)));

  const V x = large * scale;
  const V y = lesser(Abs(a), Abs(b)) * scale;
  const Pair<V> xx = exactProduct(x, x);
  const Pair<V> yy = exactProduct(y, y);
  const V root = Sqrt(xx.high + yy.high);
  const Pair<V> rr = exactProduct(root, root);
  const V shortfall = (xx.high - rr.high + yy.high) + (xx.low - rr.low + yy.low);
  const V length = IfThenElse(isZero(large), large, (root + (shortfall / (root + root))) * unscale);
  return IfThenElse(Or(IsInf(a), IsInf(b)), everywhere<V>(LimitsOf<V>::infinity()), length);
}

// z / |z|.
template <class T>
Complex<T> direction(Complex<T> z) {
  if (IsInf(z.re) != IsInf(z.im)) {
    return IsInf(z.re) ? Complex<T>{CopySign(T{1}, z.re), 0} : Complex<T>{0, CopySign(T{1}, z.im)};
  }
  if (isZero(z)) return {};
  if (Abs(z.re) > 1 || Abs(z.im) > 1) z = {z.re / 2, z.im / 2};
  const T length = hypotenuse(z.re, z.im);
  return {z.re / length, z.im / length};
}

// The root whose real part is not negative, with the special values of C.
template <class T>
Complex<T> principalRoot(Complex<T> z) {
  if (IsInf(z.im)) return {Abs(z.im), z.im};
  if (isZero(z)) return {0, z.im};
  const T scale = Abs(z.re) > 1 || Abs(z.im) > 1 ? T{0.5} : twoTo<T>(LimitsOf<T>::digits);
  const T re = Abs(z.re) * scale * scale;
  const T large = Sqrt((re + hypotenuse(re, z.im * scale * scale)) / 2) / scale;
  const T small = Abs(z.im) / (large + large);
  if (z.re < 0) return {small, CopySign(large, z.im)};
  return {large, CopySign(small, z.im)};
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
