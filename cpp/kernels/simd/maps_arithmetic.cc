// Elementwise arithmetic, roots and extremes: a small functor each, and a row in the table.
#include <array>

#include "cpp/kernels/simd/magnitudes.h"
#include "cpp/kernels/simd/map_row.h"
#include "cpp/kernels/simd/map_topics.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

// clang-format off
struct Plus : Function<2>, IgnoresSign    { static HWY_INLINE auto apply(auto a, auto b) { return Add(a, b); } };
struct Minus : Function<2>, IgnoresSign   { static HWY_INLINE auto apply(auto a, auto b) { return Sub(a, b); } };
struct Times : Function<2>, IgnoresSign   { static HWY_INLINE auto apply(auto a, auto b) { return Mul(a, b); } };
struct Squared : Function<1>, IgnoresSign { static HWY_INLINE auto apply(auto a) { return Mul(a, a); } };
struct Same : Function<1>, IgnoresSign    { static HWY_INLINE auto apply(auto a) { return a; } };

struct Over : Function<2>        { static HWY_INLINE auto apply(auto a, auto b) { return Div(a, b); } };
struct Root : Function<1>        { static HWY_INLINE auto apply(auto a) { return Sqrt(a); } };
struct ComplexRoot : Function<1> { static HWY_INLINE auto apply(auto a) { return principalRoot(a); } };
struct Direction : Function<1>   { static HWY_INLINE auto apply(auto a) { return direction(a); } };
struct Conjugate : Function<1>   { static HWY_INLINE auto apply(auto a) { return decltype(a){a.re, -a.im}; } };
struct Hypotenuse : Function<2>  { static HWY_INLINE auto apply(auto a, auto b) { return hypotenuse(a, b); } };

struct Greater : Function<2> { static HWY_INLINE auto apply(auto a, auto b) { return greater(a, b); } };
struct Lesser : Function<2>  { static HWY_INLINE auto apply(auto a, auto b) { return lesser(a, b); } };
struct Clipped : Function<3> { static HWY_INLINE auto apply(auto a, auto low, auto high) { return lesser(greater(a, low), high); } };
// clang-format on

struct Negated : Function<1>, IgnoresSign {
  template <class V>
  static HWY_INLINE V apply(V a) {
    if constexpr (std::integral<ElementOf<V>>) {
      return Sub(everywhere<V>(0), a);
    } else {
      return Neg(a);
    }
  }
};

struct Size : Function<1> {
  template <class V>
  static HWY_INLINE V apply(V a) {
    if constexpr (std::unsigned_integral<ElementOf<V>>) {
      return a;
    } else {
      return Abs(a);
    }
  }
};

struct Sign : Function<1> {
  template <class V>
  static HWY_INLINE V apply(V a) {
    const V one = everywhere<V>(1);
    return IfThenElse(isNaN(a), a, IfThenElseZero(a > 0, one) - IfThenElseZero(a < 0, one));
  }
};

struct Reciprocal : Function<1> {
  template <class V>
  static HWY_INLINE V apply(V a) {
    if constexpr (IsComplex<V>) {
      const bool isMostlyReal = Abs(a.im) <= Abs(a.re);
      const auto ratio = isMostlyReal ? a.im / a.re : a.re / a.im;
      const auto size =
          isMostlyReal ? a.re + unfusedMul(a.im, ratio) : a.im + unfusedMul(a.re, ratio);
      return isMostlyReal ? V{1 / size, -ratio / size} : V{ratio / size, -1 / size};
    } else if constexpr (std::integral<ElementOf<V>>) {
      return IfThenElseZero(Eq(Size::apply(a), everywhere<V>(1)), a);
    } else {
      return 1 / a;
    }
  }
};

// By repeated squaring. A negative exponent, which only a masked element can have, counts as 0.
struct IntegerPower : Function<2> {
  template <class V>
  static HWY_INLINE V apply(V base, V exponent) {
    const V one = everywhere<V>(1);
    V power = one;
    for (V rest = Max(exponent, everywhere<V>(0)); !hn::AllTrue(hn::DFromV<V>(), isZero(rest));
         rest = hn::ShiftRight<1>(rest)) {
      power = IfThenElse(TestBit(rest, one), power * base, power);
      base = base * base;
    }
    return power;
  }
};

// Complex numbers as twice as many real ones, for operations that keep their parts apart.
template <class F, class T>
void partwiseKernel(const void* const* in, void* out, size_t count, const Limits& format) {
  mapKernel<F, T>(in, out, 2 * count, format);
}

template <class F>
constexpr MapOp partwiseRow(std::string_view name) {
  MapOp op = row<F>(name, Reals::Plus<Complex<long double>>());
  op.kernels[kTypeOf<Complex<float>>] = partwiseKernel<F, float>;
  op.kernels[kTypeOf<Complex<double>>] = partwiseKernel<F, double>;
  return op;
}

template <class F, class L, bool kMasksNonFinite, class T>
HWY_INLINE void maskedStep(const T* a, const T* b, const T* kept, uint8_t* mask, T* out,
                           Stores stores) {
  auto result = L::load(a);
  if constexpr (F::kArity == 1) {
    result = F::apply(result);
  } else {
    result = F::apply(result, L::load(b));
  }
  auto valid = L::unmasked(mask);
  if constexpr (kMasksNonFinite) {
    valid = And(valid, IsFinite(result));
    L::storeFlags(Not(valid), mask);
  }
  L::store(IfThenElse(valid, result, L::load(kept)), out, stores);
}

template <class F, bool kMasksNonFinite, class T>
void maskedLoop(const T* a, const T* b, const T* kept, uint8_t* mask, T* out, size_t count,
                Stores stores) {
  using L = Vector<T>;
  size_t i = 0;
  for (; i + L::kCount <= count; i += L::kCount) {
    prefetch(a + i);
    prefetch(b + i);
    if (stores == Stores::kCached) prefetch(out + i);
    maskedStep<F, L, kMasksNonFinite>(a + i, b + i, kept + i, mask + i, out + i, stores);
  }
  for (; i < count; ++i) {
    maskedStep<F, Scalar<T>, kMasksNonFinite>(a + i, b + i, kept + i, mask + i, out + i, stores);
  }
}

template <class F, class T>
void maskedKernel(const void* const* in, const void* kept, uint8_t* mask, void* out, size_t count,
                  bool masksNonFinite, Stores stores) {
  const auto loop = masksNonFinite ? maskedLoop<F, true, T> : maskedLoop<F, false, T>;
  loop(static_cast<const T*>(in[0]), static_cast<const T*>(in[F::kArity - 1]),
       static_cast<const T*>(kept), mask, static_cast<T*>(out), count, stores);
}

template <class F>
constexpr MapOp withMaskedKernels(MapOp op) {
  op.maskedKernels[kTypeOf<float>] = maskedKernel<F, float>;
  op.maskedKernels[kTypeOf<double>] = maskedKernel<F, double>;
  return op;
}

constexpr std::array kMaps{
    withMaskedKernels<Plus>(partwiseRow<Plus>("add")),
    withMaskedKernels<Minus>(partwiseRow<Minus>("subtract")),
    withMaskedKernels<Times>(row<Times>("multiply", Every())),
    withMaskedKernels<Over>(row<Over>("divide", Inexact())),
    row<IntegerPower>("power", Integers()),
    partwiseRow<Negated>("negative"),
    partwiseRow<Same>("positive"),
    withMaskedKernels<Size>(row<Size>("absolute", Reals())),
    row<Sign>("sign", Reals()),
    row<Direction>("sign", Complexes()),
    row<Conjugate>("conjugate", Complexes()),
    withMaskedKernels<Squared>(row<Squared>("square", Every())),
    row<Reciprocal>("reciprocal", Every()),
    withMaskedKernels<Root>(row<Root>("sqrt", RealFloats())),
    row<ComplexRoot>("sqrt", Complexes()),
    row<Hypotenuse>("hypot", WideFloats()),
    row<Greater>("maximum", Every()),
    row<Lesser>("minimum", Every()),
    row<Clipped>("clip", Every()),
};

}  // namespace

std::span<const MapOp> arithmeticMaps() { return kMaps; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
