// Elementwise comparisons, tests and operations on bits.
#include <array>

#include "cpp/kernels/simd/magnitudes.h"
#include "cpp/kernels/simd/map_row.h"
#include "cpp/kernels/simd/map_topics.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

// clang-format off
struct Equal : Predicate<2>, IgnoresSign    { static HWY_INLINE auto apply(auto a, auto b) { return Eq(a, b); } };
struct NotEqual : Predicate<2>, IgnoresSign { static HWY_INLINE auto apply(auto a, auto b) { return Not(Eq(a, b)); } };
struct Less : Predicate<2>                  { static HWY_INLINE auto apply(auto a, auto b) { return Lt(a, b); } };
struct LessEqual : Predicate<2>             { static HWY_INLINE auto apply(auto a, auto b) { return Le(a, b); } };

struct Both : Predicate<2>               { static HWY_INLINE auto apply(auto a, auto b) { return Not(Or(isZero(a), isZero(b))); } };
struct Either : Predicate<2>             { static HWY_INLINE auto apply(auto a, auto b) { return Not(And(isZero(a), isZero(b))); } };
struct OnlyOne : Predicate<2>            { static HWY_INLINE auto apply(auto a, auto b) { return Xor(isZero(a), isZero(b)); } };
struct False : Predicate<1>, IgnoresSign { static HWY_INLINE auto apply(auto a) { return isZero(a); } };

struct NaN : Predicate<1>       { static HWY_INLINE auto apply(auto a) { return IsNaN(a); } };
struct Infinite : Predicate<1>  { static HWY_INLINE auto apply(auto a) { return IsInf(a); } };
struct Finite : Predicate<1>    { static HWY_INLINE auto apply(auto a) { return IsFinite(a); } };
struct NotFinite : Predicate<1> { static HWY_INLINE auto apply(auto a) { return Not(IsFinite(a)); } };
struct SignBit : Predicate<1>   { static HWY_INLINE auto apply(auto a) { return IsNegative(a); } };

struct BitsOfBoth : Function<2>, IgnoresSign   { static HWY_INLINE auto apply(auto a, auto b) { return And(a, b); } };
struct BitsOfEither : Function<2>, IgnoresSign { static HWY_INLINE auto apply(auto a, auto b) { return Or(a, b); } };
struct BitsOfOne : Function<2>, IgnoresSign    { static HWY_INLINE auto apply(auto a, auto b) { return Xor(a, b); } };
struct Inverted : Function<1>, IgnoresSign     { static HWY_INLINE auto apply(auto a) { return Not(a); } };
// clang-format on

template <class V>
constexpr ElementOf<V> kTopBit = (8 * sizeof(ElementOf<V>)) - 1;

// A count that is negative, or as large as the type, shifts every bit out.
struct ShiftedLeft : Function<2>, IgnoresSign {
  template <class V>
  static HWY_INLINE V apply(V a, V count) {
    const V bounded = And(count, everywhere<V>(kTopBit<V>));
    return IfThenElseZero(Eq(bounded, count), Shl(a, bounded));
  }
};

struct ShiftedRight : Function<2> {
  template <class V>
  static HWY_INLINE V apply(V a, V count) {
    const V bounded = And(count, everywhere<V>(kTopBit<V>));
    const V emptied = hn::VecFromMask(hn::DFromV<V>(), a < 0);
    return IfThenElse(Eq(bounded, count), Shr(a, bounded), emptied);
  }
};

// Whether a is within `tolerance` of b. An infinity is close to itself alone.
struct Within : Predicate<3> {
  static HWY_INLINE auto apply(auto a, auto b, auto tolerance) {
    return Or(Eq(a, b), And(Le(Abs(Sub(a, b)), tolerance), IsFinite(b)));
  }
};

struct Close : Predicate<4> {
  template <class V>
  static HWY_INLINE auto apply(V a, V b, V relative, V absolute) {
    if constexpr (IsComplex<V>) {
      const auto tolerance = absolute.re + (relative.re * hypotenuse(b.re, b.im));
      return Eq(a, b) || (IsFinite(b) && hypotenuse(a.re - b.re, a.im - b.im) <= tolerance);
    } else {
      return Within::apply(a, b, absolute + (relative * Abs(b)));
    }
  }
};

struct CloseOrNaN : Predicate<4> {
  static HWY_INLINE auto apply(auto a, auto b, auto relative, auto absolute) {
    return Or(Close::apply(a, b, relative, absolute), And(IsNaN(a), IsNaN(b)));
  }
};

// Bools take the kernel of Bool, where every byte but 0 must count as true.
using Flags = Types<Bool>;

constexpr std::array kMaps{
    row<Equal>("equal", Every()),
    row<NotEqual>("notEqual", Every()),
    row<Less>("less", Every()),
    row<LessEqual>("lessEqual", Every()),
    row<Both>("logicalAnd", Flags()),
    row<Either>("logicalOr", Flags()),
    row<OnlyOne>("logicalXor", Flags()),
    row<False>("logicalNot", Integers::Plus<Bool>()),
    row<NaN>("isnan", Inexact()),
    row<Infinite>("isinf", Inexact()),
    row<Finite>("isfinite", Inexact()),
    row<NotFinite>("notFinite", Inexact()),
    row<SignBit>("signbit", RealFloats()),
    row<Within>("within", RealFloats()),
    row<Close>("close", WidenedInexact()),
    row<CloseOrNaN>("closeOrNaN", WidenedInexact()),
    row<BitsOfBoth>("bitwiseAnd", Integers()),
    row<BitsOfEither>("bitwiseOr", Integers()),
    row<BitsOfOne>("bitwiseXor", Integers()),
    row<Inverted>("invert", Integers()),
    row<ShiftedLeft>("leftShift", Integers()),
    row<ShiftedRight>("rightShift", Integers()),
};

}  // namespace

std::span<const MapOp> logicMaps() { return kMaps; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
