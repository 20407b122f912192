// exp and log on vectors of float or double, and the functions that follow from them. No step is
// fused unless it is exact, so every instruction set gives the same bits.
#pragma once

#include <cmath>
#include <numbers>

#include "cpp/kernels/simd/series.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class V>
constexpr int kMantissaBits = LimitsOf<V>::digits - 1;
template <class V>
constexpr int kBias = LimitsOf<V>::max_exponent - 1;
// Enough for any exponent of a float or a double.
inline constexpr int kExponentBits = 12;

// exp of anything larger in size is 0 or infinite.
template <class V>
constexpr auto kExpReach = static_cast<ElementOf<V>>(0.7 * (kBias<V> + LimitsOf<V>::digits));

// NaN stays NaN.
template <class V>
HWY_INLINE V bounded(V x, ElementOf<V> low, ElementOf<V> high) {
  return IfThenElse(x < low, everywhere<V>(low), IfThenElse(x > high, everywhere<V>(high), x));
}

// 2^k, for an integer k that makes it a normal number.
template <class V>
HWY_INLINE V powerOfTwo(V k) {
  return fromBits<V>(hn::ShiftLeft<kMantissaBits<V>>(bitsOf(k + (kRounder<V> + kBias<V>))));
}

// (offset + e^r - 1) * 2^k, where x + xLow = r + k ln 2 and `offsetFor` gets k.
template <class V>
HWY_INLINE V reducedExp(V x, V xLow, const auto& offsetFor) {
  using T = ElementOf<V>;
  constexpr Pair<T> kStep = inParts<T>(kLn2, kExponentBits);
  static constexpr auto kBeyondLinear =
      economised<T, 5, 10>([](int n) { return 1 / factorial(n + 2); }, -0.347, 0.347);
  const V k = nearestInteger(x * std::numbers::log2e_v<T>);
  const V high = x - (k * kStep.high);
  const V low = xLow - (k * kStep.low);
  const V r = high + low;
  const Pair<V> leading = exactSum(offsetFor(k), high);
  const V sum = leading.high + (leading.low + (low + (r * r * polynomial(kBeyondLinear, r))));
  // In two steps, since 2^k may be out of range when the result is not.
  const V half = nearestInteger(k * 0.5);
  return sum * powerOfTwo(half) * powerOfTwo(k - half);
}

template <class V>
HWY_INLINE V exponential(V x, V xLow = everywhere<V>(0)) {
  return reducedExp(bounded(x, -kExpReach<V>, kExpReach<V>), xLow,
                    [](V /*k*/) HWY_ATTR { return everywhere<V>(1); });
}

template <class V>
HWY_INLINE V exponentialMinusOne(V x) {
  const V result = reducedExp(bounded(x, -40, kExpReach<V>), everywhere<V>(0), [](V k) HWY_ATTR {
    return 1 - powerOfTwo(Neg(Min(k, everywhere<V>(64))));
  });
  return CopySign(result, x);
}

// A positive finite number as (1 + fraction) * 2^exponent, with 1 + fraction within sqrt(2) of 1.
template <class V>
struct NearOne {
  V exponent;
  V fraction;
};

template <class V>
HWY_INLINE NearOne<V> nearOne(V x) {
  using T = ElementOf<V>;
  constexpr int kShift = kMantissaBits<V>;
  const auto isSubnormal = x < LimitsOf<V>::min();
  const auto bits = bitsOf(IfThenElse(isSubnormal, x * twoTo<T>(kShift), x));
  const auto one = bitsOf(everywhere<V>(1));
  const auto least = bitsOf(everywhere<V>(std::numbers::sqrt2_v<T> / 2));
  const auto biased = hn::ShiftRight<kShift>(bits + (one - least));
  const V exponent =
      fromBits<V>(biased + bitsOf(everywhere<V>(kRounder<V>))) - (kRounder<V> + kBias<V>);
  return {exponent - IfThenElseZero(isSubnormal, everywhere<V>(kShift)),
          fromBits<V>(bits + one - hn::ShiftLeft<kShift>(biased)) - 1};
}

// The largest square of s = f / (2 + f), by which log(1 + f) is 2 (s + s^3 / 3 + s^5 / 5 + ...).
inline constexpr double kLogReach = 0.0295;

template <class V>
HWY_INLINE Pair<V> logOfOnePlus(V f) {
  static constexpr auto kSeries =
      economised<ElementOf<V>, 3, 7>([](int n) { return 2.0 / ((2 * n) + 3); }, 0, kLogReach);
  const V s = f / (f + 2);
  const V z = s * s;
  const V halfSquare = f * f * 0.5;
  const Pair<V> leading = exactSum(f, Neg(halfSquare));
  return {leading.high, leading.low + (s * (halfSquare + (z * polynomial(kSeries, z))))};
}

// exponent * logOfTwo + rest.
template <class V>
HWY_INLINE Pair<V> withExponent(V exponent, Pair<ElementOf<V>> logOfTwo, Pair<V> rest) {
  const Pair<V> leading = exactSum(exponent * logOfTwo.high, rest.high);
  return {leading.high, leading.low + (rest.low + (exponent * logOfTwo.low))};
}

// The logarithm of x, given what it is if x is positive and finite.
template <class V>
HWY_INLINE V withLogSpecials(V x, Pair<V> usual) {
  const V beyond = IfThenElse(x < 0, everywhere<V>(LimitsOf<V>::quiet_NaN()), x);
  const V special = IfThenElse(isZero(x), everywhere<V>(-LimitsOf<V>::infinity()), beyond);
  return IfThenElse(And(x > 0, x < LimitsOf<V>::infinity()), usual.high + usual.low, special);
}

// log(x) + extra, for a tiny `extra`.
template <class V>
HWY_INLINE V logarithm(V x, V extra = everywhere<V>(0)) {
  const NearOne<V> parts = nearOne(x);
  const Pair<V> rest = logOfOnePlus(parts.fraction);
  constexpr auto kStep = inParts<ElementOf<V>>(kLn2, kExponentBits);
  return withLogSpecials(x, withExponent(parts.exponent, kStep, {rest.high, rest.low + extra}));
}

// Carries twice the precision, so that powers of the base come out exact.
template <Pair<double> kLogOfE, Pair<double> kLogOfTwo, class V>
HWY_INLINE V logarithmInBase(V x) {
  constexpr auto kScale = inParts<ElementOf<V>>(kLogOfE, 0);
  constexpr auto kStep = inParts<ElementOf<V>>(kLogOfTwo, kExponentBits);
  const NearOne<V> parts = nearOne(x);
  const Pair<V> natural = logOfOnePlus(parts.fraction);
  const Pair<V> rest = exactProduct(natural.high, everywhere<V>(kScale.high));
  const V low = rest.low + (natural.high * kScale.low) + (natural.low * kScale.high);
  return withLogSpecials(x, withExponent(parts.exponent, kStep, {rest.high, low}));
}

template <class V>
HWY_INLINE V logarithmOfOnePlus(V x) {
  const V sum = x + 1;
  return CopySign(logarithm(sum, (x - (sum - 1)) / sum), x);
}

// log(x) to some 65 bits, for a positive finite double: exp magnifies its error up to 700 times.
template <class V>
HWY_INLINE Pair<V> longLogarithm(V x) {
  static constexpr auto kBeyondCube =
      economised<double, 8, 8>([](int n) { return 2.0 / ((2 * n) + 5); }, 0, kLogReach);
  constexpr Pair<double> kTwoThirds{2.0 / 3, 0x1p-53 / 3};
  const NearOne<V> parts = nearOne(x);
  const Pair<V> divisor = exactSum(everywhere<V>(2), parts.fraction);
  const V s = parts.fraction / divisor.high;
  const Pair<V> undone = exactProduct(s, divisor.high);
  const V lost = parts.fraction - undone.high - undone.low - (s * divisor.low);
  const Pair<V> z = exactProduct(s, s);
  const Pair<V> cube = exactProduct(z.high, s);
  const Pair<V> second = exactProduct(cube.high, everywhere<V>(kTwoThirds.high));
  const Pair<V> leading = exactSum(s + s, second.high);
  const V errors = (lost / (s + 1)) + leading.low + second.low + (cube.high * kTwoThirds.low) +
                   ((cube.low + (z.low * s)) * kTwoThirds.high);
  const Pair<V> rest = exactSum(leading.high, cube.high * z.high * polynomial(kBeyondCube, z.high));
  const Pair<V> whole = withExponent(parts.exponent, inParts<double>(kLn2, kExponentBits),
                                     {rest.high, rest.low + errors});
  return exactSum(whole.high, whole.low);
}

// For a result of so many digits. Those of float32 leave room for the error of a plain logarithm.
template <class V>
HWY_INLINE V realPower(V x, V y, int digits) {
  const Pair<V> log = digits <= LimitsOf<float>::digits
                          ? Pair<V>{logarithm(Abs(x)), everywhere<V>(0)}
                          : longLogarithm(Abs(x));
  const Pair<V> product = exactProduct(y, log.high);
  const auto isInRange = Abs(product.high) < kExpReach<V>;
  const V size = exponential(product.high, IfThenElseZero(isInRange, product.low + (y * log.low)));
  const V ofOdd =
      IfThenElse(Eq(nearestInteger(y), y), Neg(size), everywhere<V>(LimitsOf<V>::quiet_NaN()));
  const V ofNegative = IfThenElse(Eq(nearestInteger(y * 0.5) * 2, y), size, ofOdd);
  const auto isUsual = And(And(IsFinite(x), Not(isZero(x))), Abs(y) < 0x1p50);
  return patched(IfThenElse(x < 0, ofNegative, size), isUsual, x, y,
                 [](double a, double b) { return std::pow(a, b); });
}

// Whether exp(|x|) is sure to be finite, or x is NaN.
template <class V>
HWY_INLINE auto isModerate(V x) {
  return Not(Abs(x) > static_cast<ElementOf<V>>(0.69 * kBias<V>));
}

template <class V>
HWY_INLINE V hyperbolicSine(V x) {
  const V t = exponentialMinusOne(Abs(x));
  return patched(CopySign((t + (t / (t + 1))) * 0.5, x), isModerate(x), x, x,
                 [](auto a, auto /*b*/) { return std::sinh(a); });
}

template <class V>
HWY_INLINE V hyperbolicCosine(V x) {
  const V e = exponential(Abs(x));
  return patched((e * 0.5) + (0.5 / e), isModerate(x), x, x,
                 [](auto a, auto /*b*/) { return std::cosh(a); });
}

template <class V>
HWY_INLINE V hyperbolicTangent(V x) {
  const V t = exponentialMinusOne(bounded(Abs(x) * 2, 0, 40));
  return CopySign(t / (t + 2), x);
}

// log(1 + excess), where 1 + excess is so near 2 x for a huge x that its square is not needed.
template <class V>
HWY_INLINE V area(V x, V excess) {
  const auto isHuge = x > twoTo<ElementOf<V>>(LimitsOf<V>::digits + 2);
  return logarithmOfOnePlus(IfThenElse(isHuge, x, excess)) +
         IfThenElseZero(isHuge, everywhere<V>(std::numbers::ln2_v<ElementOf<V>>));
}

template <class V>
HWY_INLINE V areaSine(V x) {
  const V square = x * x;
  return CopySign(area(Abs(x), Abs(x) + (square / (Sqrt(square + 1) + 1))), x);
}

template <class V>
HWY_INLINE V areaCosine(V x) {
  const V t = x - 1;
  return IfThenElse(x < 1, everywhere<V>(LimitsOf<V>::quiet_NaN()),
                    area(x, t + Sqrt((t * t) + (t + t))));
}

template <class V>
HWY_INLINE V areaTangent(V x) {
  return CopySign(logarithmOfOnePlus(Abs(x) * 2 / (1 - Abs(x))) * 0.5, x);
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
