// Every float narrower than binary32, from one template, with its std::numeric_limits.
#pragma once

#include <cstdint>
#include <limits>
#include <type_traits>

namespace ndmask {

// Which bit patterns a format gives up for values that are not finite numbers.
enum class Specials : uint8_t {
  kIeee,  // The top exponent holds the infinities and NaNs.
  kFn,    // No infinity. The largest magnitude is NaN.
  kFnuz,  // No infinity. The pattern of -0 is NaN.
  kFnu,   // No infinity, sign or zero. The largest pattern is NaN.
};

constexpr double powerOfTwo(int exponent) {
  double result = 1;
  for (; exponent > 0; --exponent) result *= 2;
  for (; exponent < 0; ++exponent) result /= 2;
  return result;
}

template <int ExponentBits, int MantissaBits, int Bias, Specials Rules>
struct MiniFloat {
  static constexpr int kMantissaBits = MantissaBits;
  static constexpr int kMagnitudeBits = ExponentBits + MantissaBits;
  static constexpr int kBias = Bias;
  static constexpr Specials kSpecials = Rules;
  static constexpr bool kSigned = Rules != Specials::kFnu;
  // The exponent of the smallest normal number. Without a zero, exponent field 0 is normal too.
  static constexpr int kMinExponent = (kSigned ? 1 : 0) - Bias;

  using Bits = std::conditional_t<(kMagnitudeBits <= 8), uint8_t, uint16_t>;
  static constexpr Bits kMagnitudeMask = (1U << kMagnitudeBits) - 1;
  static constexpr Bits kSignBit = kSigned ? 1U << kMagnitudeBits : 0;
  static constexpr Bits kMinNormal = kSigned ? 1U << MantissaBits : 0;
  // How many of the largest magnitudes are not finite numbers.
  static constexpr Bits kReserved =
      Rules == Specials::kIeee ? kMinNormal : Bits{Rules != Specials::kFnuz};
  static constexpr Bits kMaxFinite = kMagnitudeMask - kReserved;
  // In every format the pattern after the largest number is what overflow gives.
  static constexpr Bits kOverflow = kMaxFinite + 1;
  static constexpr Bits kNaN = Rules == Specials::kIeee ? kOverflow | (kMinNormal / 2) : kOverflow;

  Bits bits;

  // 2^exponent, which must be a number of the format.
  static constexpr MiniFloat fromExponent(int exponent) {
    return {static_cast<Bits>(exponent < kMinExponent ? kMinNormal >> (kMinExponent - exponent)
                                                      : (exponent + Bias) << MantissaBits)};
  }

  // For finite values only: this serves limits at compile time, and data goes through casts.cc.
  explicit constexpr operator double() const {
    const int magnitude = bits & kMagnitudeMask;
    const bool normal = magnitude >= kMinNormal;
    const int significand = (magnitude % (1 << MantissaBits)) + (normal ? 1 << MantissaBits : 0);
    const int exponent = normal ? (magnitude >> MantissaBits) - Bias : kMinExponent;
    const double value = significand * powerOfTwo(exponent - MantissaBits);
    return (bits & kSignBit) != 0 ? -value : value;
  }
};

using Float16 = MiniFloat<5, 10, 15, Specials::kIeee>;
using BFloat16 = MiniFloat<8, 7, 127, Specials::kIeee>;
using Float8E4m3fn = MiniFloat<4, 3, 7, Specials::kFn>;
using Float8E4m3fnuz = MiniFloat<4, 3, 8, Specials::kFnuz>;
using Float8E5m2 = MiniFloat<5, 2, 15, Specials::kIeee>;
using Float8E5m2fnuz = MiniFloat<5, 2, 16, Specials::kFnuz>;
using Float8E8m0fnu = MiniFloat<8, 0, 127, Specials::kFnu>;

template <class T>
concept IsMiniFloat = requires { T::kSpecials; };

// floor(log10(x)) for x >= 1.
constexpr int floorLog10(double x) {
  int exponent = 0;
  while (x >= 10) {
    x /= 10;
    ++exponent;
  }
  return exponent;
}

}  // namespace ndmask

// Each member follows its definition in the C standard's <float.h>.
template <int ExponentBits, int MantissaBits, int Bias, ndmask::Specials Rules>
class std::numeric_limits<ndmask::MiniFloat<ExponentBits, MantissaBits, Bias, Rules>> {
  using T = ndmask::MiniFloat<ExponentBits, MantissaBits, Bias, Rules>;

 public:
  static constexpr T min() noexcept { return {T::kMinNormal}; }
  static constexpr T max() noexcept { return {T::kMaxFinite}; }
  static constexpr T lowest() noexcept {
    return {T::kSigned ? T::kSignBit | T::kMaxFinite : T::kMinNormal};
  }
  static constexpr T epsilon() noexcept { return T::fromExponent(-MantissaBits); }
  static constexpr T round_error() noexcept { return T::fromExponent(-1); }
  static constexpr T denorm_min() noexcept {
    return T::fromExponent(T::kMinExponent - MantissaBits);
  }
  static constexpr T infinity() noexcept { return {has_infinity ? T::kOverflow : 0}; }
  static constexpr T quiet_NaN() noexcept { return {T::kNaN}; }
  static constexpr T signaling_NaN() noexcept { return {has_signaling_NaN ? T::kOverflow + 1 : 0}; }

  static constexpr bool is_specialized = true;
  static constexpr bool is_signed = T::kSigned;
  static constexpr bool is_integer = false;
  static constexpr bool is_exact = false;
  static constexpr bool is_bounded = true;
  static constexpr bool is_modulo = false;
  static constexpr bool is_iec559 = std::is_same_v<T, ndmask::Float16>;
  static constexpr bool has_infinity = Rules == ndmask::Specials::kIeee;
  static constexpr bool has_quiet_NaN = true;
  static constexpr bool has_signaling_NaN = has_infinity;
  static constexpr bool traps = false;
  static constexpr bool tinyness_before = false;
  static constexpr std::float_round_style round_style = std::round_to_nearest;

  static constexpr int radix = 2;
  static constexpr int digits = MantissaBits + 1;
  static constexpr int digits10 = ndmask::floorLog10(ndmask::powerOfTwo(digits - 1));
  static constexpr int max_digits10 = ndmask::floorLog10(ndmask::powerOfTwo(digits)) + 2;
  static constexpr int min_exponent = T::kMinExponent + 1;
  static constexpr int max_exponent = (T::kMaxFinite >> MantissaBits) - Bias + 1;
  static constexpr int min_exponent10 = -ndmask::floorLog10(ndmask::powerOfTwo(-T::kMinExponent));
  static constexpr int max_exponent10 = ndmask::floorLog10(static_cast<double>(T{T::kMaxFinite}));
};
