#include "cpp/kernels/libm_maps.h"

#include <array>
#include <bit>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>

namespace ndmask {
namespace {

// Complex<T> has the layout of std::complex<T>.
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

template <auto kOfReals, auto kOfComplexes = kOfReals>
constexpr MapOp row(std::string_view name) {
  MapOp op = realRow<kOfReals>(name);
  op.kernels[kTypeOf<Complex<double>>] = eachValue<std::complex<double>, kOfComplexes>;
  op.kernels[kTypeOf<Complex<long double>>] = eachValue<std::complex<long double>, kOfComplexes>;
  return op;
}

template <class T>
std::complex<T> complexExpm1(std::complex<T> z) {
  if (!(std::abs(z.real()) < 1)) return std::exp(z) - T{1};
  const T halfSine = std::sin(z.imag() / 2);
  return {(std::expm1(z.real()) * std::cos(z.imag())) - (2 * halfSine * halfSine),
          std::exp(z.real()) * std::sin(z.imag())};
}

template <class T>
std::complex<T> complexLog1p(std::complex<T> z) {
  const T re = z.real();
  const T im = z.imag();
  if (!(std::abs(re) + std::abs(im) < T{0.5})) return std::log(z + T{1});
  return {std::log1p((re * (re + 2)) + (im * im)) / 2, std::atan2(im, re + 1)};
}

// The school formula: the operator would look for infinities behind a NaN, which NumPy does not.
template <class T>
std::complex<T> product(std::complex<T> a, std::complex<T> b) {
  return {(a.real() * b.real()) - (a.imag() * b.imag()),
          (a.real() * b.imag()) + (a.imag() * b.real())};
}

// As in NumPy, small integer exponents multiply, which keeps results such as i^2 exact.
template <class T>
std::complex<T> complexPower(std::complex<T> base, std::complex<T> exponent) {
  constexpr T kNaN = std::numeric_limits<T>::quiet_NaN();
  if (exponent == T{0}) return 1;
  if (base == T{0}) return exponent.real() > 0 ? 0 : std::complex<T>(kNaN, kNaN);
  const T times = std::abs(exponent.real());
  if (exponent.imag() != 0 || times >= 100 || times != std::floor(times)) {
    return std::exp(product(exponent, std::log(base)));
  }
  const auto count = static_cast<unsigned>(times);
  std::complex<T> power = base;
  for (unsigned bit = std::bit_floor(count) / 2; bit != 0; bit /= 2) {
    power = product(power, power);
    if ((count & bit) != 0) power = product(power, base);
  }
  return exponent.real() > 0 ? power : T{1} / power;
}

template <class T>
std::complex<T> complexLog2(std::complex<T> z) {
  return std::log(z) * std::numbers::log2e_v<T>;
}

template <class T>
std::complex<T> complexLog10(std::complex<T> z) {
  return std::log(z) * std::numbers::log10e_v<T>;
}

// clang-format off
constexpr std::array kMaps{
    row<[](auto x) { return std::exp(x); }>("exp"),
    row<[](auto x) { return std::expm1(x); }, [](auto z) { return complexExpm1(z); }>("expm1"),
    row<[](auto x) { return std::log(x); }>("log"),
    row<[](auto x) { return std::log1p(x); }, [](auto z) { return complexLog1p(z); }>("log1p"),
    row<[](auto x) { return std::log2(x); }, [](auto z) { return complexLog2(z); }>("log2"),
    row<[](auto x) { return std::log10(x); }, [](auto z) { return complexLog10(z); }>("log10"),
    row<[](auto x, auto y) { return std::pow(x, y); }, [](auto z, auto w) { return complexPower(z, w); }>("power"),
    row<[](auto x) { return std::sin(x); }>("sin"),
    row<[](auto x) { return std::cos(x); }>("cos"),
    row<[](auto x) { return std::tan(x); }>("tan"),
    row<[](auto x) { return std::asin(x); }>("arcsin"),
    row<[](auto x) { return std::acos(x); }>("arccos"),
    row<[](auto x) { return std::atan(x); }>("arctan"),
    realRow<[](auto y, auto x) { return std::atan2(y, x); }>("arctan2"),
    row<[](auto x) { return std::sinh(x); }>("sinh"),
    row<[](auto x) { return std::cosh(x); }>("cosh"),
    row<[](auto x) { return std::tanh(x); }>("tanh"),
    row<[](auto x) { return std::asinh(x); }>("arcsinh"),
    row<[](auto x) { return std::acosh(x); }>("arccosh"),
    row<[](auto x) { return std::atanh(x); }>("arctanh"),
};
// clang-format on

}  // namespace

std::span<const MapOp> libmMaps() { return kMaps; }

}  // namespace ndmask
