// Elementwise rounding, whole division, and the parts of floats.
#include <array>

#include "cpp/kernels/simd/division.h"
#include "cpp/kernels/simd/float_steps.h"
#include "cpp/kernels/simd/map_row.h"
#include "cpp/kernels/simd/map_topics.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

// Without SSE4.1, Highway's roundings lose the sign of a zero.
template <class V>
HWY_INLINE V nearest(V a) {
  if constexpr (IsComplex<V>) {
    return {Round(a.re), Round(a.im)};
  } else {
    return CopySign(Round(a), a);
  }
}

// clang-format off
struct Down : Function<1>    { static HWY_INLINE auto apply(auto a) { return CopySign(Floor(a), a); } };
struct Up : Function<1>      { static HWY_INLINE auto apply(auto a) { return CopySign(Ceil(a), a); } };
struct Inward : Function<1>  { static HWY_INLINE auto apply(auto a) { return CopySign(Trunc(a), a); } };
struct Nearest : Function<1> { static HWY_INLINE auto apply(auto a) { return nearest(a); } };

struct Quotient : Function<2>, Divides  { static HWY_INLINE auto apply(auto a, auto b, const Limits& format) { return flooredDivision(a, b, format).quotient; } };
struct Remainder : Function<2>, Divides { static HWY_INLINE auto apply(auto a, auto b, const Limits& format) { return flooredDivision(a, b, format).remainder; } };
struct Fmod : Function<2>, Divides      { static HWY_INLINE auto apply(auto a, auto b) { return truncatedRemainder(a, b); } };

struct WithSign : Function<2>         { static HWY_INLINE auto apply(auto a, auto b) { return CopySign(a, b); } };
struct NextAfter : Function<2, false> { static auto apply(auto a, auto b, const Limits& format) { return nextAfter(a, b, format); } };
struct Spacing : Function<1, false>   { static auto apply(auto a, const Limits& format) { return spacing(a, format); } };
struct Mantissa : Function<1, false>  { static auto apply(auto a) { return frexpMantissa(a); } };
struct Exponent : Function<1, false>  { static auto apply(auto a) { return frexpExponent(a); } };
struct Ldexp : Function<2, false>     { static auto apply(auto a, auto b) { return scaleByPowerOfTwo(a, b); } };
// clang-format on

// To the nearest multiple of 1 / scale. A value that overflows when scaled has no digits to lose.
struct ToFraction : Function<2> {
  template <class V>
  static HWY_INLINE V apply(V a, V scale, const Limits& format) {
    const V scaled = toDigits(a * scale, format.digits);
    const V largest = everywhere<V>(IsVector<V> ? format.largest : LimitsOf<V>::max());
    return IfThenElse(Le(Abs(scaled), largest), nearest(scaled) / scale, a);
  }
};

// To the nearest multiple of a step, with ties to an even one.
struct ToMultiple : Function<2> {
  template <class V>
  static HWY_INLINE V apply(V a, V step, const Limits& format) {
    if constexpr (HasIntegers<V>) {
      const Division<V> steps = flooredDivision(a, step, format);
      const V tieBreak = And(steps.quotient, everywhere<V>(1));
      const auto isNearerAbove = Lt(step - steps.remainder, steps.remainder + tieBreak);
      return (steps.quotient * step) + IfThenElseZero(isNearerAbove, step);
    } else {
      const V steps = nearest(toDigits(a / step, format.digits));
      return IfThenElse(IsFinite(a), IfThenElse(isZero(steps), steps, steps * step), a);
    }
  }
};

using Divisible = Integers::Plus<double, long double>;

constexpr std::array kMaps{
    row<Down>("floor", RealFloats()),
    row<Up>("ceil", RealFloats()),
    row<Inward>("trunc", RealFloats()),
    row<Nearest>("rint", Inexact()),
    row<ToFraction>("roundToFraction", WideFloats()),
    row<ToMultiple>("roundToMultiple", WideFloats::Plus<int64_t, uint64_t>()),
    row<Quotient>("floorDivide", Divisible()),
    row<Remainder>("remainder", Divisible()),
    row<Fmod>("fmod", Divisible()),
    row<WithSign>("copysign", RealFloats()),
    row<NextAfter>("nextafter", WideFloats()),
    row<Spacing>("spacing", WideFloats()),
    row<Mantissa>("frexpMantissa", WideFloats()),
    row<Exponent>("frexpExponent", WideFloats()),
    row<Ldexp>("ldexp", WideFloats()),
};

}  // namespace

std::span<const MapOp> roundingMaps() { return kMaps; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
