// Polynomials and constants for the transcendental functions, worked out by the compiler.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>

#include "cpp/kernels/simd/lane_math.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

inline constexpr Pair<double> kLn2{std::numbers::ln2, 0x1.abc9e3b39803fp-56};
inline constexpr Pair<double> kLog2E{std::numbers::log2e, 0x1.777d0ffda0d24p-56};
inline constexpr Pair<double> kLog10E{std::numbers::log10e, 0x1.95355baaafad3p-57};
inline constexpr Pair<double> kLog10Of2{0x1.34413509f79ffp-2, -0x1.9dc1da994fd21p-59};
inline constexpr Pair<double> kHalfPi{std::numbers::pi / 2, 0x1.1a62633145c07p-54};

// A constant in two parts. The first is exact when multiplied by an integer of `spareBits` bits.
template <class T>
consteval Pair<T> inParts(Pair<double> constant, int spareBits) {
  const int dropped = LimitsOf<double>::digits - LimitsOf<T>::digits + spareBits;
  const double spread = constant.high * (twoTo<double>(dropped) + 1);
  const double high = dropped == 0 ? constant.high : spread - (spread - constant.high);
  return {static_cast<T>(high), static_cast<T>(constant.high - high + constant.low)};
}

constexpr double factorial(int n) {
  double product = 1;
  for (; n > 1; --n) product *= n;
  return product;
}

constexpr double alternating(int n) { return n % 2 == 0 ? 1 : -1; }

// Chebyshev economisation: shortens the power series with the coefficients term(0), term(1), ...
// by trading each higher power for the lower ones that stay nearest to it on [low, high].
template <class T, size_t kForFloat, size_t kForDouble>
consteval auto economised(double (*term)(int), double low, double high) {
  constexpr size_t kKept = sizeof(T) == sizeof(float) ? kForFloat : kForDouble;
  constexpr size_t kTerms = 36;
  using Coefficients = std::array<double, kTerms>;
  const double centre = (low + high) / 2;
  const double radius = (high - low) / 2;

  // Chebyshev's polynomials for the interval, scaled to a leading coefficient of 1.
  std::array<Coefficients, kTerms> chebyshev{{{1}, {-centre, 1}}};
  for (size_t n = 2; n < kTerms; ++n) {
    const double weight = radius * radius / (n == 2 ? 2 : 4);
    for (size_t i = 0; i <= n; ++i) {
      const double shifted = i == 0 ? 0 : chebyshev[n - 1][i - 1];
      chebyshev[n][i] = shifted - (centre * chebyshev[n - 1][i]) - (weight * chebyshev[n - 2][i]);
    }
  }
  // Kept apart from the terms, so that each coefficient is rounded only once more.
  Coefficients changes{};
  for (size_t n = kTerms - 1; n >= kKept; --n) {
    const double dropped = term(static_cast<int>(n)) + changes[n];
    for (size_t i = 0; i < n; ++i) changes[i] -= dropped * chebyshev[n][i];
  }
  std::array<T, kKept> kept{};
  for (size_t i = 0; i < kKept; ++i) {
    kept[i] = static_cast<T>(term(static_cast<int>(i)) + changes[i]);
  }
  return kept;
}

template <size_t kFirst, class V, size_t kCount>
HWY_INLINE V everySecondTerm(const std::array<ElementOf<V>, kCount>& coefficients, V square) {
  if constexpr (kFirst + 2 >= kCount) {
    return everywhere<V>(coefficients[kFirst]);
  } else {
    return (everySecondTerm<kFirst + 2>(coefficients, square) * square) + coefficients[kFirst];
  }
}

// Horner's rule on the even and the odd powers apart, which halves the chain of dependent steps.
template <class V, size_t kCount>
HWY_INLINE V polynomial(const std::array<ElementOf<V>, kCount>& coefficients, V x) {
  const V square = x * x;
  return everySecondTerm<0>(coefficients, square) + (x * everySecondTerm<1>(coefficients, square));
}

// Adding this to a far smaller number rounds it to an integer, which the lowest bits then hold.
template <class V>
constexpr ElementOf<V> kRounder = 3 * twoTo<ElementOf<V>>(LimitsOf<V>::digits - 2);

template <class V>
HWY_INLINE V nearestInteger(V x) {
  return (x + kRounder<V>)-kRounder<V>;
}

template <class V>
HWY_INLINE auto bitsOf(V x) {
  return hn::BitCast(hn::RebindToUnsigned<hn::DFromV<V>>(), x);
}

template <class V>
HWY_INLINE V fromBits(auto bits) {
  return hn::BitCast(hn::DFromV<V>(), bits);
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
