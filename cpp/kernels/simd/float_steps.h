// nextafter, spacing, frexp and ldexp. Floats narrower than a double arrive as doubles, so the
// steps between neighbours come from their Limits.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "cpp/formats/limits.h"
#include "cpp/kernels/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

// The neighbour of x in the direction of `toward`, which differs from x. Neither is NaN.
template <class T>
T neighbour(T x, T toward, const Limits& format) {
  using Std = std::numeric_limits<T>;
  if (format.digits == Std::digits) {
    // musl steps wrongly from the negative normal long double nearest to 0.
    return x < 0 ? -std::nextafter(-x, -toward) : std::nextafter(x, toward);
  }

  const T size = std::fabs(x);
  if (size > format.largest) return std::copysign(T{format.largest}, x);
  const bool outward = x == 0 || (toward > x) == (x > 0);
  int exponent = format.minExponent;
  // Just below a power of two the steps are half as long.
  if (x != 0 && std::frexp(size, &exponent) == T{0.5} && !outward) --exponent;
  const T step = std::ldexp(T{1}, std::max(exponent, format.minExponent) - format.digits);
  T next = outward ? size + step : size - step;
  if (next > format.largest) next = format.hasInfinity ? Std::infinity() : Std::quiet_NaN();
  return std::copysign(next, x == 0 ? toward : x);
}

template <class T>
T nextAfter(T x, T toward, const Limits& format) {
  if (std::isnan(x) || std::isnan(toward)) return x + toward;
  return x == toward ? toward : neighbour(x, toward, format);
}

template <class T>
T spacing(T x, const Limits& format) {
  using Std = std::numeric_limits<T>;
  if (!std::isfinite(x)) return Std::quiet_NaN();
  // NumPy measures away from zero, except in float16, where it measures upward.
  const bool upward = x >= 0 || format.digits == std::numeric_limits<Float16>::digits;
  return neighbour(x, upward ? Std::infinity() : -Std::infinity(), format) - x;
}

template <class T>
T frexpMantissa(T x) {
  int exponent = 0;
  return std::frexp(x, &exponent);
}

template <class T>
T frexpExponent(T x) {
  // Not by frexp, on a loop of which LLVM 22 crashes when it compiles for Windows.
  return std::isfinite(x) && x != 0 ? static_cast<T>(std::ilogb(x) + 1) : T{0};
}

template <class T>
T scaleByPowerOfTwo(T x, T exponent) {
  constexpr T kBeyondAnyFormat = 100'000;
  const T bounded =
      exponent > -kBeyondAnyFormat ? std::min(exponent, kBeyondAnyFormat) : -kBeyondAnyFormat;
  return std::ldexp(x, static_cast<int>(bounded));
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
