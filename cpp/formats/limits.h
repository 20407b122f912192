// std::numeric_limits of any real type, chosen at run time.
#pragma once

#include <array>
#include <cstddef>

#include "cpp/formats/type.h"

namespace ndmask {

struct Limits {
  // One element in the type's own format, since not every limit fits a double.
  using Element = std::array<std::byte, sizeof(long double)>;

  int digits = 0;
  int digits10 = 0;
  int maxDigits10 = 0;
  int minExponent = 0;
  int maxExponent = 0;
  bool hasInfinity = false;
  Element lowest{};
  Element max{};
  Element min{};
  Element denormMin{};
  Element epsilon{};
  // max as a double, for kernels that handle the narrower floats in doubles.
  double largest = 0;
};

// All zeros for a type that is neither an integer nor a real float.
const Limits& limitsOf(Type type);

// The x87 format fills only 10 of a long double's bytes; the rest is indeterminate padding.
inline constexpr size_t kLongDoubleValueBytes =
    std::numeric_limits<long double>::digits == 64 ? 10 : sizeof(long double);

}  // namespace ndmask
