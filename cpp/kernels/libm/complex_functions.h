// Transcendental functions of complex numbers, with the branch cuts and special values of C, by the
// same steps as the fallback's. Those of libc++ and musl overflow early and lose digits.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

#include "cpp/kernels/simd/magnitudes.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class T>
class ComplexFunctions {
  using C = Complex<T>;
  using Format = std::numeric_limits<T>;

 public:
  static C exp(C z) { return grown(z.re, z.im, 1, 1); }

  static C expm1(C z) {
    const auto [re, im] = exp(z);
    if (!(std::abs(z.re) < 1)) return {re - 1, im};
    const T halfSine = std::sin(z.im / 2);
    return {(std::expm1(z.re) * std::cos(z.im)) - (2 * halfSine * halfSine), im};
  }

  static C log(C z) { return {logOfSize(z), std::atan2(z.im, z.re)}; }
  static C log2(C z) { return scaled(log(z), std::numbers::log2e_v<T>); }
  static C log10(C z) { return scaled(log(z), std::numbers::log10e_v<T>); }

  static C log1p(C z) {
    const auto [re, im] = z;
    if (!(std::abs(re) + std::abs(im) < T{0.5})) return log({re + 1, im});
    return {std::log1p((re * (re + 2)) + (im * im)) / 2, std::atan2(im, re + 1)};
  }

  // As in NumPy, small integer exponents multiply, which keeps results such as i^2 exact.
  static C pow(C base, C exponent) {
    if (isZero(exponent)) return {1, 0};
    if (isZero(base)) return exponent.re > 0 ? C{} : C{kNaN, kNaN};
    const T size = std::abs(exponent.re);
    if (exponent.im != 0 || size >= 100 || size != std::floor(size)) {
      return exp(Mul(exponent, log(base)));
    }
    const auto count = static_cast<unsigned>(size);
    C power = base;
    for (unsigned bit = std::bit_floor(count) / 2; bit != 0; bit /= 2) {
      power = Mul(power, power);
      if ((count & bit) != 0) power = Mul(power, base);
    }
    return exponent.re > 0 ? power : Div(C{1, 0}, power);
  }

  static C sinh(C z) {
    const auto [re, im] = z;
    if (std::abs(re) > kExpReach) return grown(std::abs(re), im, withSign(0.5, re), 0.5);
    return {times(std::sinh(re), std::cos(im)), times(std::cosh(re), std::sin(im))};
  }

  static C cosh(C z) {
    const auto [re, im] = z;
    if (std::abs(re) > kExpReach) return grown(std::abs(re), im, 0.5, withSign(0.5, re));
    return {std::cosh(re) * std::cos(im), times(std::sinh(re), std::sin(im))};
  }

  static C tanh(C z) {
    const auto [re, im] = z;
    if (re == 0 || im == 0) return {std::tanh(re), std::tan(im)};
    if (std::isinf(re) && !std::isfinite(im)) return {withSign(1, re), 0};
    const T sine = std::sin(im);
    const T cosine = std::cos(im);
    if (std::abs(re) > kTanhReach && std::isfinite(im)) {
      return {withSign(1, re), 4 * sine * cosine * std::exp(-2 * std::abs(re))};
    }
    const T growth = std::sinh(re);
    const T size = (growth * growth) + (cosine * cosine);
    return {growth * std::cosh(re) / size, sine * cosine / size};
  }

  static C asin(C z) {
    const auto [below, above, height] = arcRoots(z);
    const T run = isHuge(z) ? std::abs(z.im) : (below.re * above.re) - (below.im * above.im);
    return {z.re == 0 ? z.re : std::atan2(z.re, run), height};
  }

  static C acos(C z) {
    const auto [below, above, height] = arcRoots(z);
    if (z.re == 0) return {kRightAngle, -height};
    if (isHuge(z)) return {std::atan2(std::abs(z.im), z.re), -height};
    return {2 * std::atan2(below.re, above.re), -height};
  }

  static C acosh(C z) {
    const auto [re, im] = acos(z);
    return {std::abs(im), withSign(re, z.im)};
  }

  static C atanh(C z) {
    const T x = std::abs(z.re);
    const T y = z.im;
    if (isHuge(z)) {
      // It is i pi / 2 + 1 / z, whose second term is 0 if either part is infinite.
      const T size = std::hypot(x, y);
      const C inverse = std::isinf(size) ? C{} : C{x / size / size, std::abs(y) / size / size};
      return {withSign(inverse.re, z.re),
              std::isnan(y) ? y : withSign(kRightAngle - inverse.im, y)};
    }
    const T gap = 1 - x;
    const T re = gap == 0 ? (std::log(std::hypot(T{2}, y)) - std::log(std::abs(y))) / 2
                          : std::log1p(4 * x / ((gap * gap) + (y * y))) / 4;
    return {x == 0 ? z.re : withSign(re, z.re), std::atan2(2 * y, (gap * (1 + x)) - (y * y)) / 2};
  }

  static C cos(C z) { return cosh({-z.im, z.re}); }
  static C sin(C z) { return swapped(sinh(swapped(z))); }
  static C tan(C z) { return swapped(tanh(swapped(z))); }
  static C asinh(C z) { return swapped(asin(swapped(z))); }
  static C atan(C z) { return swapped(atanh(swapped(z))); }

 private:
  static constexpr T kNaN = Format::quiet_NaN();
  static constexpr T kRightAngle = std::numbers::pi_v<T> / 2;
  // Beside a number above this, 1 is lost in the square.
  static constexpr T kHuge = uint64_t{16} << (Format::digits / 2);
  // exp of anything larger is about to overflow.
  static constexpr int kExpReach = Format::max_exponent * 684 / 1000;
  // tanh of anything larger rounds to 1.
  static constexpr int kTanhReach = Format::digits * 38 / 100;

  struct ArcRoots {
    C below;
    C above;
    T height;
  };

  static T withSign(T size, T sign) { return std::copysign(size, sign); }
  static C swapped(C z) { return {z.im, z.re}; }
  static C scaled(C z, T factor) { return {z.re * factor, z.im * factor}; }
  static bool isHuge(C z) { return std::abs(z.re) > kHuge || std::abs(z.im) > kHuge; }

  // A product in which a factor of 0 wins over an infinity or NaN.
  static T times(T a, T b) { return a == 0 || b == 0 ? withSign(0, a) * withSign(0, b) : a * b; }

  // e^x (cos y + i sin y) times a factor for each part, without overflowing before the result does.
  static C grown(T x, T y, T forRe, T forIm) {
    if (std::isinf(x) && !std::isfinite(y)) return x > 0 ? C{x, kNaN} : C{0, withSign(0, y)};
    const T first = std::exp(std::min<T>(x, kExpReach));
    const T rest = x > kExpReach ? std::exp((x - kExpReach) / 2) : 1;
    const auto grow = [&](T part, T factor) {
      return part == 0 ? part * factor : part * first * factor * rest * rest;
    };
    return {grow(std::cos(y), forRe), grow(std::sin(y), forIm)};
  }

  static T logOfSize(C z) {
    if (IsInf(z)) return Format::infinity();
    if (IsNaN(z)) return kNaN;
    const T large = std::max(std::abs(z.re), std::abs(z.im));
    const T small = std::min(std::abs(z.re), std::abs(z.im));
    if (large > T{0.5} && large < 2) {
      return std::log1p(((large - 1) * (large + 1)) + (small * small)) / 2;
    }
    const T ratio = small == 0 ? 0 : small / large;
    return std::log(large) + (std::log1p(ratio * ratio) / 2);
  }

  // Kahan's roots of 1 - z and 1 + z, and the imaginary part of asin z that they give.
  static ArcRoots arcRoots(C z) {
    const C below = principalRoot(C{1 - z.re, -z.im});
    const C above = principalRoot(C{1 + z.re, z.im});
    const T height = isHuge(z) ? logOfSize(z) + std::numbers::ln2_v<T>
                               : std::asinh((below.re * above.im) - (below.im * above.re));
    return {below, above, withSign(height, z.im)};
  }
};

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
