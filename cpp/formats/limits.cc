#include "cpp/formats/limits.h"

#include <cstring>
#include <limits>

namespace ndmask {
namespace {

template <class T>
Limits::Element toElement(T value) {
  Limits::Element bytes{};
  std::memcpy(bytes.data(), &value,
              std::is_same_v<T, long double> ? kLongDoubleValueBytes : sizeof(T));
  return bytes;
}

template <class T>
Limits describe() {
  using Std = std::numeric_limits<T>;
  using Narrow = std::conditional_t<std::is_same_v<T, long double>, double, T>;
  return {
      .digits = Std::digits,
      .digits10 = Std::digits10,
      .maxDigits10 = Std::max_digits10,
      .minExponent = Std::min_exponent,
      .maxExponent = Std::max_exponent,
      .hasInfinity = Std::has_infinity,
      .lowest = toElement(Std::lowest()),
      .max = toElement(Std::max()),
      .min = toElement(Std::min()),
      .denormMin = toElement(Std::denorm_min()),
      .epsilon = toElement(Std::epsilon()),
      .largest = static_cast<double>(std::numeric_limits<Narrow>::max()),
  };
}

}  // namespace

const Limits& limitsOf(Type type) {
  static const PerType<Limits> kTable = [] {
    PerType<Limits> table;
    const auto add = [&]<class T> { table[kTypeOf<T>] = describe<T>(); };
    Integers::forEach(add);
    Floats::forEach(add);
    return table;
  }();
  return kTable[type];
}

}  // namespace ndmask
