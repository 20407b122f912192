// The elementwise operations: a small functor each, and one row in the table.
#include <array>

#include "cpp/kernels/simd/float_steps.h"
#include "cpp/kernels/simd/map_row.h"
#include "cpp/kernels/simd/tables.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

// clang-format off
struct Plus : Function<2>      { static HWY_INLINE auto apply(auto a, auto b) { return Add(a, b); } };
struct Minus : Function<2>     { static HWY_INLINE auto apply(auto a, auto b) { return Sub(a, b); } };
struct Times : Function<2>     { static HWY_INLINE auto apply(auto a, auto b) { return Mul(a, b); } };
struct Over : Function<2>      { static HWY_INLINE auto apply(auto a, auto b) { return Div(a, b); } };
struct WithSign : Function<2>  { static HWY_INLINE auto apply(auto a, auto b) { return CopySign(a, b); } };

struct Equal : Predicate<2>     { static HWY_INLINE auto apply(auto a, auto b) { return Eq(a, b); } };
struct NotEqual : Predicate<2>  { static HWY_INLINE auto apply(auto a, auto b) { return Not(Eq(a, b)); } };
struct Less : Predicate<2>      { static HWY_INLINE auto apply(auto a, auto b) { return Lt(a, b); } };
struct LessEqual : Predicate<2> { static HWY_INLINE auto apply(auto a, auto b) { return Le(a, b); } };

struct Both : Predicate<2>    { static HWY_INLINE auto apply(auto a, auto b) { return Not(Or(isZero(a), isZero(b))); } };
struct Either : Predicate<2>  { static HWY_INLINE auto apply(auto a, auto b) { return Not(And(isZero(a), isZero(b))); } };
struct OnlyOne : Predicate<2> { static HWY_INLINE auto apply(auto a, auto b) { return Xor(isZero(a), isZero(b)); } };
struct False : Predicate<1>   { static HWY_INLINE auto apply(auto a) { return isZero(a); } };

struct NaN : Predicate<1>       { static HWY_INLINE auto apply(auto a) { return IsNaN(a); } };
struct Infinite : Predicate<1>  { static HWY_INLINE auto apply(auto a) { return IsInf(a); } };
struct Finite : Predicate<1>    { static HWY_INLINE auto apply(auto a) { return IsFinite(a); } };
struct NotFinite : Predicate<1> { static HWY_INLINE auto apply(auto a) { return Not(IsFinite(a)); } };
struct SignBit : Predicate<1>   { static HWY_INLINE auto apply(auto a) { return IsNegative(a); } };

struct NextAfter : Function<2, false> { static auto apply(auto a, auto b, const Limits& format) { return nextAfter(a, b, format); } };
struct Spacing : Function<1, false>   { static auto apply(auto a, const Limits& format) { return spacing(a, format); } };
struct Mantissa : Function<1, false>  { static auto apply(auto a) { return frexpMantissa(a); } };
struct Exponent : Function<1, false>  { static auto apply(auto a) { return frexpExponent(a); } };
struct Ldexp : Function<2, false>     { static auto apply(auto a, auto b) { return scaleByPowerOfTwo(a, b); } };
// clang-format on

// Whether a is within `tolerance` of b. An infinity is close to itself alone.
struct Within : Predicate<3> {
  static HWY_INLINE auto apply(auto a, auto b, auto tolerance) {
    return Or(Eq(a, b), And(Le(Abs(Sub(a, b)), tolerance), IsFinite(b)));
  }
};

using WideFloats = Types<double, long double>;
using RealFloats = WideFloats::Plus<float>;
using Inexact = WidenedInexact::Plus<float>;
using Every = Widened::Plus<float, int32_t>;
// Bools take the kernel of Bool, where every byte but 0 must count as true.
using Flags = Types<Bool>;

constexpr std::array kMaps{
    row<Plus>("add", Every()),
    row<Minus>("subtract", Every()),
    row<Times>("multiply", Every()),
    row<Over>("divide", Inexact()),
    row<Equal>("equal", Every()),
    row<NotEqual>("notEqual", Every()),
    row<Less>("less", Every()),
    row<LessEqual>("lessEqual", Every()),
    row<Within>("within", RealFloats()),
    row<Both>("logicalAnd", Flags()),
    row<Either>("logicalOr", Flags()),
    row<OnlyOne>("logicalXor", Flags()),
    row<False>("logicalNot", Flags()),
    row<NaN>("isnan", Inexact()),
    row<Infinite>("isinf", Inexact()),
    row<Finite>("isfinite", Inexact()),
    row<NotFinite>("notFinite", Inexact()),
    row<SignBit>("signbit", RealFloats()),
    row<WithSign>("copysign", RealFloats()),
    row<NextAfter>("nextafter", WideFloats()),
    row<Spacing>("spacing", WideFloats()),
    row<Mantissa>("frexpMantissa", WideFloats()),
    row<Exponent>("frexpExponent", WideFloats()),
    row<Ldexp>("ldexp", WideFloats()),
};

}  // namespace

std::span<const MapOp> mapOps() { return kMaps; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
