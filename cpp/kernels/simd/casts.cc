// The links from which Converter builds every cast: each type to and from its hubs.
#include <bit>
#include <cmath>
#include <limits>

#include "cpp/kernels/simd/mini_float_codec.h"
#include "cpp/kernels/simd/tables.h"
#include "cpp/kernels/simd/transform.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

template <class T>
constexpr bool kIsLongDouble = std::is_same_v<T, long double>;

template <class To, class V>
HWY_INLINE auto toInteger(V x) {
  using From = hn::TFromV<V>;
  const hn::Rebind<To, hn::DFromV<V>> d;
  if constexpr (std::integral<From> && sizeof(From) < sizeof(To)) {
    return hn::PromoteTo(d, x);
  } else if constexpr (std::integral<From>) {
    const auto bits = hn::BitCast(hn::RebindToUnsigned<hn::DFromV<V>>(), x);
    return hn::BitCast(d, resized(hn::RebindToUnsigned<decltype(d)>(), bits));
  } else if constexpr (sizeof(To) == sizeof(From)) {
    return hn::ConvertTo(d, IfThenZeroElse(IsNaN(x), x));  // Highway saturates.
  } else {
    using Std = std::numeric_limits<To>;
    using Word = std::conditional_t<std::is_same_v<To, uint32_t>, uint32_t, int32_t>;
    const auto clamped =
        Clamp(IfThenZeroElse(IsNaN(x), x), everywhere<V>(Std::min()), everywhere<V>(Std::max()));
    return toInteger<To>(hn::DemoteTo(hn::Rebind<Word, decltype(d)>(), clamped));
  }
}

template <class To, class V>
HWY_INLINE auto toFloat(V x) {
  using From = hn::TFromV<V>;
  const hn::Rebind<To, hn::DFromV<V>> d;
  if constexpr (sizeof(From) < sizeof(int32_t)) {
    return hn::PromoteTo(d, toInteger<int32_t>(x));
  } else if constexpr (sizeof(From) < sizeof(To)) {
    return hn::PromoteTo(d, x);
  } else if constexpr (sizeof(From) > sizeof(To)) {
    return hn::DemoteTo(d, x);
  } else {
    return hn::ConvertTo(d, x);
  }
}

template <std::integral To>
To saturatedInteger(long double x) {
  using Std = std::numeric_limits<To>;
  if (std::isnan(x)) return 0;
  if (x <= static_cast<long double>(Std::min())) return Std::min();
  return x >= static_cast<long double>(Std::max()) ? Std::max() : static_cast<To>(x);
}

template <class From, class To>
struct Convert {
  template <class V>
  HWY_INLINE auto operator()(V x) const {
    if constexpr (kIsLongDouble<From> && std::integral<To>) {
      return saturatedInteger<To>(x);
    } else if constexpr (Single<V>) {
      return static_cast<To>(x);
    } else if constexpr (std::is_same_v<To, Bool>) {
      return Not(isZero(x));
    } else if constexpr (std::is_same_v<From, Bool>) {
      return Convert<uint8_t, To>()(Min(x, hn::Set(hn::DFromV<V>(), 1)));
    } else if constexpr (IsMiniFloat<From>) {
      return MiniFloatCodec<From, To>::decode(x);
    } else if constexpr (IsMiniFloat<To>) {
      return MiniFloatCodec<To, From>::encode(x);
    } else if constexpr (std::integral<To>) {
      return toInteger<To>(x);
    } else {
      return toFloat<To>(x);
    }
  }
};

// Rounds toward zero, then sets the last bit if anything was lost.
struct ToOddDouble {
  HWY_INLINE double operator()(long double x) const {
    const auto nearest = static_cast<double>(x);
    if (nearest == x || std::isnan(x)) return nearest;
    const uint64_t overshoot = std::fabs(nearest) > std::fabs(x) ? 1 : 0;
    return std::bit_cast<double>((std::bit_cast<uint64_t>(nearest) - overshoot) | 1U);
  }

  // An integer too long for a double has its 11 lowest bits folded into the one above them.
  template <class V>
  HWY_INLINE auto operator()(V x) const {
    const auto low = everywhere<V>(0x7FF);
    const auto folded = AndNot(low, Or(x, Add(And(x, low), low)));
    const auto nearest = toFloat<double>(x);
    const auto isExact = Lt(Abs(nearest), Vector<double>::splat(0x1p53));
    return IfThenElse(isExact, nearest, toFloat<double>(folded));
  }
};

template <class Hub, class To>
struct ClampTo {
  template <class V>
  HWY_INLINE V operator()(V x) const {
    if constexpr (std::is_same_v<Hub, int64_t>) {
      return Max(x, everywhere<V>(0));
    } else if constexpr (std::is_same_v<Hub, uint64_t>) {
      return Min(x, everywhere<V>(std::numeric_limits<int64_t>::max()));
    } else {
      using Exact = std::conditional_t<IsMiniFloat<To>, double, To>;
      constexpr auto kTop = static_cast<Hub>(static_cast<Exact>(std::numeric_limits<To>::max()));
      const V top = everywhere<V>(kTop);
      return IfThenElse(Lt(top, Abs(x)), CopySign(top, x), x);
    }
  }
};

template <class From, class To, class Functor = Convert<From, To>>
void cast(const void* in, void* out, size_t count) {
  transform<From, To, 1>(&in, out, count, Functor());
}

template <class Hub, class... Spokes>
constexpr void link(CastTable& table, Types<Spokes...> /*spokes*/) {
  ((table.convert[kTypeOf<Spokes>][kTypeOf<Hub>] = cast<Spokes, Hub>), ...);
  ((table.convert[kTypeOf<Hub>][kTypeOf<Spokes>] = cast<Hub, Spokes>), ...);
}

template <class Hub, class To>
struct Saturate {
  template <class V>
  HWY_INLINE auto operator()(V x) const {
    return Convert<Hub, To>()(ClampTo<Hub, To>()(x));
  }
};

template <class Hub, class To>
constexpr CastKernel saturatingCast() {
  if constexpr (std::is_same_v<Hub, To> || std::integral<Hub>) {
    return cast<Hub, Hub, ClampTo<Hub, To>>;
  } else {
    return cast<Hub, To, Saturate<Hub, To>>;
  }
}

template <class Hub, class... Targets>
constexpr void addSaturating(CastTable& table, Types<Targets...> /*targets*/) {
  ((table.saturate[kTypeOf<Hub>][kTypeOf<Targets>] = saturatingCast<Hub, Targets>()), ...);
}

constexpr CastTable kCasts = [] {
  CastTable table;
  link<int64_t>(table, NarrowIntegers::Plus<Bool>());
  link<float>(table, MiniFloats());
  link<double>(table, MiniFloats::Plus<float>());
  link<double>(table, Integers::Plus<Bool>());
  link<long double>(table, Types<double, int64_t, uint64_t>());
  // Narrowing takes the same bits from a signed and an unsigned integer.
  NarrowIntegers::Plus<Bool>::forEach([&]<class T> {
    table.convert[kTypeOf<uint64_t>][kTypeOf<T>] = table.convert[kTypeOf<int64_t>][kTypeOf<T>];
  });

  addSaturating<int64_t>(table, Types<uint64_t>());
  addSaturating<uint64_t>(table, Types<int64_t>());
  addSaturating<float>(table, MiniFloats::Plus<float>());
  addSaturating<double>(table, MiniFloats::Plus<float, double>());
  addSaturating<long double>(table, Types<double, long double>());

  table.toOddDouble[kTypeOf<int64_t>] = cast<int64_t, double, ToOddDouble>;
  table.toOddDouble[kTypeOf<uint64_t>] = cast<uint64_t, double, ToOddDouble>;
  table.toOddDouble[kTypeOf<long double>] = cast<long double, double, ToOddDouble>;
  return table;
}();

}  // namespace

const CastTable& castTable() { return kCasts; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
