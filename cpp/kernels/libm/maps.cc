// Compiled once, with the baseline's kernels, so that every instruction set gives the same bits.
#include "cpp/kernels/libm/maps.h"

#include <array>
#include <cmath>

#include "cpp/kernels/libm/complex_functions.h"

namespace ndmask {
namespace {

template <class T, auto kFunction>
void eachValue(const void* const* in, void* out, size_t count, const Limits& /*format*/) {
  const auto* first = static_cast<const T*>(in[0]);
  const auto* second = static_cast<const T*>(in[1]);
  for (size_t i = 0; i < count; ++i) {
    if constexpr (std::is_invocable_v<decltype(kFunction), T>) {
      static_cast<T*>(out)[i] = kFunction(first[i]);
    } else {
      static_cast<T*>(out)[i] = kFunction(first[i], second[i]);
    }
  }
}

template <auto kOfReals>
constexpr MapOp realRow(std::string_view name) {
  MapOp op{.name = name,
           .arity = std::is_invocable_v<decltype(kOfReals), long double> ? 1U : 2U,
           .isPredicate = false,
           .kernels = {}};
  op.kernels[kTypeOf<long double>] = eachValue<long double, kOfReals>;
  return op;
}

template <auto kOfReals, auto kOfComplexes, auto kOfLongComplexes>
constexpr MapOp row(std::string_view name) {
  MapOp op = realRow<kOfReals>(name);
  op.kernels[kTypeOf<Complex<double>>] = eachValue<Complex<double>, kOfComplexes>;
  op.kernels[kTypeOf<Complex<long double>>] = eachValue<Complex<long double>, kOfLongComplexes>;
  return op;
}

using Z = NDMASK_SIMD::ComplexFunctions<double>;
using LongZ = NDMASK_SIMD::ComplexFunctions<long double>;

// clang-format off
constexpr std::array kMaps{
    row<[](auto x) { return std::exp(x); }, Z::exp, LongZ::exp>("exp"),
    row<[](auto x) { return std::expm1(x); }, Z::expm1, LongZ::expm1>("expm1"),
    row<[](auto x) { return std::log(x); }, Z::log, LongZ::log>("log"),
    row<[](auto x) { return std::log1p(x); }, Z::log1p, LongZ::log1p>("log1p"),
    row<[](auto x) { return std::log2(x); }, Z::log2, LongZ::log2>("log2"),
    row<[](auto x) { return std::log10(x); }, Z::log10, LongZ::log10>("log10"),
    row<[](auto x, auto y) { return std::pow(x, y); }, Z::pow, LongZ::pow>("power"),
    row<[](auto x) { return std::sin(x); }, Z::sin, LongZ::sin>("sin"),
    row<[](auto x) { return std::cos(x); }, Z::cos, LongZ::cos>("cos"),
    row<[](auto x) { return std::tan(x); }, Z::tan, LongZ::tan>("tan"),
    row<[](auto x) { return std::asin(x); }, Z::asin, LongZ::asin>("arcsin"),
    row<[](auto x) { return std::acos(x); }, Z::acos, LongZ::acos>("arccos"),
    row<[](auto x) { return std::atan(x); }, Z::atan, LongZ::atan>("arctan"),
    realRow<[](auto y, auto x) { return std::atan2(y, x); }>("arctan2"),
    row<[](auto x) { return std::sinh(x); }, Z::sinh, LongZ::sinh>("sinh"),
    row<[](auto x) { return std::cosh(x); }, Z::cosh, LongZ::cosh>("cosh"),
    row<[](auto x) { return std::tanh(x); }, Z::tanh, LongZ::tanh>("tanh"),
    row<[](auto x) { return std::asinh(x); }, Z::asinh, LongZ::asinh>("arcsinh"),
    row<[](auto x) { return std::acosh(x); }, Z::acosh, LongZ::acosh>("arccosh"),
    row<[](auto x) { return std::atanh(x); }, Z::atanh, LongZ::atanh>("arctanh"),
};
// clang-format on

}  // namespace

std::span<const MapOp> libmMaps() { return kMaps; }

}  // namespace ndmask
