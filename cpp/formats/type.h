// The element types that kernels know, as run-time tags and as C++ types.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include "cpp/formats/mini_float.h"

namespace ndmask {

static_assert(std::endian::native == std::endian::little, "Big-endian hosts use the fallback.");

// Not `bool`: a caller's buffer may hold any byte, and every byte but 0 is true.
enum class Bool : uint8_t {};

// Not std::complex, whose product and quotient differ between standard libraries.
template <class T>
struct Complex {
  T re{};
  T im{};
};

template <class T>
concept IsComplex = requires(T value) { value.im; };

template <class T>
struct Part {
  using type = T;
};
template <class T>
struct Part<Complex<T>> {
  using type = T;
};
// The type of one part of a complex number. A real type is its own part.
template <class T>
using PartOf = typename Part<T>::type;

template <class... Ts>
struct Types {
  template <class Visitor>
  static constexpr void forEach(const Visitor& visitor) {
    (visitor.template operator()<Ts>(), ...);
  }
  template <class... More>
  using Plus = Types<Ts..., More...>;
  template <class T>
  static constexpr size_t indexOf() {
    size_t index = 0;
    static_cast<void>(((std::is_same_v<T, Ts> || (++index, false)) || ...));
    return index;
  }
};

using NarrowIntegers = Types<int8_t, int16_t, int32_t, uint8_t, uint16_t, uint32_t>;
using Integers = NarrowIntegers::Plus<int64_t, uint64_t>;
using MiniFloats = Types<Float16, BFloat16, Float8E4m3fn, Float8E4m3fnuz, Float8E5m2,
                         Float8E5m2fnuz, Float8E8m0fnu>;
using Floats = MiniFloats::Plus<float, double, long double>;
using Numbers = Types<Bool, int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t,
                      uint64_t, Float16, BFloat16, Float8E4m3fn, Float8E4m3fnuz, Float8E5m2,
                      Float8E5m2fnuz, Float8E8m0fnu, float, double, long double, Complex<Float16>,
                      Complex<float>, Complex<double>, Complex<long double>>;

// In the order of Numbers. TypeScript looks types up by these names when the addon loads.
inline constexpr auto kTypeNames = std::to_array<std::string_view>(
    {"bool",           "int8",          "int16",           "int32",       "int64",
     "uint8",          "uint16",        "uint32",          "uint64",      "float16",
     "bfloat16",       "float8_e4m3fn", "float8_e4m3fnuz", "float8_e5m2", "float8_e5m2fnuz",
     "float8_e8m0fnu", "float32",       "float64",         "longdouble",  "complex32",
     "complex64",      "complex128",    "clongdouble",     "bytes"});
inline constexpr size_t kTypeCount = kTypeNames.size();

enum class Type : uint8_t {};

template <class T>
inline constexpr Type kTypeOf = static_cast<Type>(Numbers::indexOf<T>());

// Items of any size that are moved and never interpreted.
inline constexpr Type kBytes = static_cast<Type>(kTypeCount - 1);
static_assert(kTypeOf<void> == kBytes, "kTypeNames must name every type in Numbers.");

// A table with one entry for each type.
template <class Entry>
struct PerType {
  std::array<Entry, kTypeCount> entries{};
  constexpr Entry& operator[](Type type) { return entries[static_cast<size_t>(type)]; }
  constexpr const Entry& operator[](Type type) const { return entries[static_cast<size_t>(type)]; }
};

enum class Kind : uint8_t { kOpaque, kBool, kSigned, kUnsigned, kFloat, kComplex };

struct TypeInfo {
  Kind kind = Kind::kOpaque;
  size_t size = 0;
  size_t alignment = 1;
  Type part = kBytes;
};

template <class T>
constexpr Kind kindOf() {
  if (IsComplex<T>) return Kind::kComplex;
  if (std::is_same_v<T, Bool>) return Kind::kBool;
  if (std::is_integral_v<T>) return std::is_signed_v<T> ? Kind::kSigned : Kind::kUnsigned;
  return Kind::kFloat;
}

inline constexpr PerType<TypeInfo> kTypeInfo = [] {
  PerType<TypeInfo> table;
  Numbers::forEach([&]<class T> {
    table[kTypeOf<T>] = {kindOf<T>(), sizeof(T), alignof(T), kTypeOf<PartOf<T>>};
  });
  return table;
}();

inline constexpr size_t kLargestNumber = sizeof(Complex<long double>);

constexpr bool isInexact(Type type) { return kTypeInfo[type].kind >= Kind::kFloat; }

// The types that widened() gives.
using WidenedInexact = Types<double, long double, Complex<double>, Complex<long double>>;
using Widened = WidenedInexact::Plus<int64_t, uint64_t>;

// The one type of its kind that holds every value of `type` and that kernels compute in.
constexpr Type widened(Type type) {
  const bool isLong = kTypeInfo[type].part == kTypeOf<long double>;
  if (isLong || type == kTypeOf<uint64_t> || type == kBytes) return type;
  if (kTypeInfo[type].kind == Kind::kComplex) return kTypeOf<Complex<double>>;
  return isInexact(type) ? kTypeOf<double> : kTypeOf<int64_t>;
}

}  // namespace ndmask
