// Builds a row of the elementwise table from a functor and the types that get a kernel. Any other
// type runs in the kernel of its widened() type.
#pragma once

#include <concepts>
#include <string_view>
#include <utility>

#include "cpp/kernels/kernels.h"
#include "cpp/kernels/simd/transform.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

// A functor derives from one of these, and has a static `apply` that takes kInputs values and, if
// it wants it, the Limits of the caller's type. `kVectors = false` hands it single values.
template <size_t kInputs, bool kUseVectors = true>
struct Function {
  static constexpr size_t kArity = kInputs;
  static constexpr bool kVectors = kUseVectors;
  static constexpr bool kPredicate = false;
};

template <size_t kInputs, bool kUseVectors = true>
struct Predicate : Function<kInputs, kUseVectors> {
  static constexpr bool kPredicate = true;
};

template <class F, class T>
void mapKernel(const void* const* in, void* out, size_t count, const Limits& format) {
  using Out = std::conditional_t<F::kPredicate, Bool, T>;
  transform<T, Out, F::kArity, F::kVectors && HasVectors<StoredAs<T>>>(
      in, out, count, [&format](auto... values) HWY_ATTR {
        if constexpr (requires { F::apply(values..., format); }) {
          return F::apply(values..., format);
        } else {
          return F::apply(values...);
        }
      });
}

// A functor also derives from this if it gives signed and unsigned integers the same bits, so that
// one kernel serves both.
struct IgnoresSign {};

// And from this if its second input is a divisor, which a masked array masks where it is 0.
struct Divides {};

template <class F, class T>
constexpr MapKernel kernelFor() {
  if constexpr (std::derived_from<F, IgnoresSign> && std::signed_integral<T>) {
    return mapKernel<F, std::make_unsigned_t<T>>;
  } else {
    return mapKernel<F, T>;
  }
}

template <class F, class... Ts>
constexpr MapOp row(std::string_view name, Types<Ts...> /*types*/) {
  MapOp op{.name = name,
           .arity = F::kArity,
           .isPredicate = F::kPredicate,
           .divides = std::derived_from<F, Divides>,
           .kernels = {}};
  ((op.kernels[kTypeOf<Ts>] = kernelFor<F, Ts>()), ...);
  return op;
}

using WideFloats = Types<double, long double>;
using RealFloats = WideFloats::Plus<float>;
using Complexes = Types<Complex<double>, Complex<long double>>;
using Inexact = WidenedInexact::Plus<float>;
using Reals = Integers::Plus<float, double, long double>;
using Every = Reals::Plus<Complex<double>, Complex<long double>>;

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
