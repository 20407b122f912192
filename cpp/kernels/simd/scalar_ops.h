// Highway's vocabulary for single values. A functor written in it serves vectors, the ragged ends
// of vectors, and the types that have no vectors: long double and complex.
#pragma once

#include <hwy/highway.h>

#include <bit>
#include <cmath>
#include <concepts>

#include "cpp/formats/type.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <class T>
concept Real = std::is_arithmetic_v<T>;
template <class T>
concept Single = Real<T> || IsComplex<T>;

// Integers wrap, as they do in vectors; in C++ only unsigned ones may.
template <Real T>
HWY_INLINE auto wrapping(T x) {
  if constexpr (std::integral<T>) {
    return static_cast<uint64_t>(x);
  } else {
    return x;
  }
}

// clang-format off
HWY_INLINE bool Not(bool a) { return !a; }
HWY_INLINE bool And(bool a, bool b) { return a && b; }
HWY_INLINE bool AndNot(bool a, bool b) { return !a && b; }
HWY_INLINE bool Or(bool a, bool b) { return a || b; }
HWY_INLINE bool Xor(bool a, bool b) { return a != b; }

template <Real T> HWY_INLINE T Add(T a, T b) { return static_cast<T>(wrapping(a) + wrapping(b)); }
template <Real T> HWY_INLINE T Sub(T a, T b) { return static_cast<T>(wrapping(a) - wrapping(b)); }
template <Real T> HWY_INLINE T Mul(T a, T b) { return static_cast<T>(wrapping(a) * wrapping(b)); }
template <Real T> HWY_INLINE T Neg(T a) { return static_cast<T>(-wrapping(a)); }
template <Real T> HWY_INLINE bool Eq(T a, T b) { return a == b; }
template <Real T> HWY_INLINE bool Lt(T a, T b) { return a < b; }
template <Real T> HWY_INLINE bool Le(T a, T b) { return a <= b; }
template <std::integral T> HWY_INLINE T Min(T a, T b) { return b < a ? b : a; }
template <std::integral T> HWY_INLINE T Max(T a, T b) { return a < b ? b : a; }

template <std::floating_point T> HWY_INLINE T Div(T a, T b) { return a / b; }
template <std::floating_point T> HWY_INLINE T Abs(T a) { return std::fabs(a); }
template <std::floating_point T> HWY_INLINE T Sqrt(T a) { return std::sqrt(a); }
template <std::floating_point T> HWY_INLINE T Floor(T a) { return std::floor(a); }
template <std::floating_point T> HWY_INLINE T Ceil(T a) { return std::ceil(a); }
template <std::floating_point T> HWY_INLINE T Trunc(T a) { return std::trunc(a); }
template <std::floating_point T> HWY_INLINE T Round(T a) { return std::rint(a); }
template <std::floating_point T> HWY_INLINE T CopySign(T a, T b) { return std::copysign(a, b); }
template <std::floating_point T> HWY_INLINE bool IsNegative(T a) { return std::signbit(a); }
template <std::floating_point T> HWY_INLINE bool IsNaN(T a) { return std::isnan(a); }
template <std::floating_point T> HWY_INLINE bool IsInf(T a) { return std::isinf(a); }
template <std::floating_point T> HWY_INLINE bool IsFinite(T a) { return std::isfinite(a); }

template <IsComplex C> HWY_INLINE C Add(C a, C b) { return {a.re + b.re, a.im + b.im}; }
template <IsComplex C> HWY_INLINE C Sub(C a, C b) { return {a.re - b.re, a.im - b.im}; }
template <IsComplex C> HWY_INLINE C Neg(C a) { return {-a.re, -a.im}; }
template <IsComplex C> HWY_INLINE bool Eq(C a, C b) { return a.re == b.re && a.im == b.im; }
template <IsComplex C> HWY_INLINE bool IsNaN(C a) { return IsNaN(a.re) || IsNaN(a.im); }
template <IsComplex C> HWY_INLINE bool IsInf(C a) { return IsInf(a.re) || IsInf(a.im); }
template <IsComplex C> HWY_INLINE bool IsFinite(C a) { return IsFinite(a.re) && IsFinite(a.im); }
// clang-format on

// A product that is rounded before it is used. In complex arithmetic GCC's vectoriser would fuse
// it into a vfmaddsub, even under -ffp-contract=off.
template <std::floating_point T>
HWY_INLINE T unfusedMul(T a, T b) {
  T product = a * b;
#if HWY_COMPILER_GCC_ACTUAL && HWY_ARCH_X86_64
  if constexpr (sizeof(T) <= sizeof(double)) asm("" : "+x"(product));
#elif HWY_COMPILER_GCC_ACTUAL
  asm("" : "+m"(product));
#endif
  return product;
}

template <IsComplex C>
HWY_INLINE C Mul(C a, C b) {
  return {unfusedMul(a.re, b.re) - unfusedMul(a.im, b.im),
          unfusedMul(a.re, b.im) + unfusedMul(a.im, b.re)};
}

// Smith's method: scaling by the larger part of b keeps the intermediate values in range.
template <IsComplex C>
HWY_INLINE C Div(C a, C b) {
  if (b.re == 0 && b.im == 0) return {a.re / Abs(b.re), a.im / Abs(b.im)};
  if (Abs(b.re) >= Abs(b.im)) {
    const auto ratio = b.im / b.re;
    const auto scale = 1 / (b.re + (b.im * ratio));
    return {(a.re + unfusedMul(a.im, ratio)) * scale, (a.im - unfusedMul(a.re, ratio)) * scale};
  }
  const auto ratio = b.re / b.im;
  const auto scale = 1 / (b.im + (b.re * ratio));
  return {(unfusedMul(a.re, ratio) + a.im) * scale, (unfusedMul(a.im, ratio) - a.re) * scale};
}

// NumPy orders complex numbers by real part, then by imaginary part.
template <IsComplex C>
HWY_INLINE bool Lt(C a, C b) {
  return !IsNaN(a) && !IsNaN(b) && (a.re < b.re || (a.re == b.re && a.im < b.im));
}

template <IsComplex C>
HWY_INLINE bool Le(C a, C b) {
  return Lt(a, b) || Eq(a, b);
}

template <Single T>
HWY_INLINE T IfThenElse(bool condition, T yes, T no) {
  if constexpr (Real<T> && sizeof(T) == sizeof(uint64_t)) {
    // Compilers would branch, and a random mask mispredicts.
    const uint64_t keep = -static_cast<uint64_t>(condition);
    return std::bit_cast<T>((std::bit_cast<uint64_t>(yes) & keep) |
                            (std::bit_cast<uint64_t>(no) & ~keep));
  } else {
    return condition ? yes : no;
  }
}

template <Single T>
HWY_INLINE T IfThenElseZero(bool condition, T yes) {
  return IfThenElse(condition, yes, T{});
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
