// Loading and storing, for one value at a time (Scalar) or a full register (Vector), and the few
// operations that both need beyond Highway's.
#pragma once

#include <hwy/highway.h>

#include <limits>
#include <utility>

#include "cpp/kernels/kernels.h"
#include "cpp/kernels/simd/scalar_ops.h"
#include "cpp/runtime/prefetch.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
concept HasVectors = std::integral<T> || std::same_as<T, float> || std::same_as<T, double>;

// With fewer lanes, or words narrower than 32 bits, Highway's Compress is no quicker than a loop.
inline constexpr bool kCompressesQuickly = HWY_MAX_BYTES >= 32;

// Whether one instruction stores some lanes of a vector and leaves the memory of the others alone.
template <class T>
inline constexpr bool kStoresSingleLanes =
    HWY_TARGET == HWY_AVX3 || (HWY_TARGET == HWY_AVX2 && sizeof(T) >= 4);

// Converts unsigned lanes to the width of D, dropping or adding high bits.
template <class D, class V>
HWY_INLINE hn::Vec<D> resized(D d, V lanes) {
  if constexpr (sizeof(hn::TFromD<D>) < sizeof(hn::TFromV<V>)) {
    return hn::TruncateTo(d, lanes);
  } else if constexpr (sizeof(hn::TFromD<D>) > sizeof(hn::TFromV<V>)) {
    return hn::PromoteTo(d, lanes);
  } else {
    return lanes;
  }
}

template <class T>
struct Scalar {
  using Element = T;
  using Value = T;
  using Flags = bool;
  static constexpr size_t kCount = 1;

  static HWY_INLINE T splat(T value) { return value; }
  static HWY_INLINE T load(const T* from) { return *from; }
  static HWY_INLINE void store(T value, T* to, Stores /*stores*/ = Stores::kCached) { *to = value; }
  static HWY_INLINE bool unmasked(const uint8_t* mask) { return *mask == 0; }
  static HWY_INLINE bool unmasked(const uint8_t* mask, T veto) {
    return And(unmasked(mask), Eq(veto, T{}));
  }
  static HWY_INLINE void storeFlags(bool flag, uint8_t* to) { *to = flag ? 1 : 0; }
  static HWY_INLINE uint64_t bitsOf(bool flag) { return flag ? 1 : 0; }
  static HWY_INLINE size_t countOf(bool flag) { return flag ? 1 : 0; }
  static HWY_INLINE size_t storeChosen(T value, bool chosen, T* to) {
    *to = value;
    return countOf(chosen);
  }
};

// Lanes of T, as many as a register holds of Widest.
template <class T, class Widest = T>
struct Vector {
  using Element = T;
  using Tag = hn::Rebind<T, hn::ScalableTag<Widest>>;
  using Value = hn::Vec<Tag>;
  using Flags = hn::Mask<Tag>;
  static constexpr size_t kCount = hn::MaxLanes(Tag());

  static HWY_INLINE Value splat(T value) { return hn::Set(Tag(), value); }
  static HWY_INLINE Value load(const T* from) { return hn::LoadU(Tag(), from); }
  static HWY_INLINE void store(Value value, T* to) { hn::StoreU(value, Tag(), to); }

  static HWY_INLINE void store(Value value, T* to, Stores stores) {
    if (stores == Stores::kCached) return store(value, to);
    stream(value, to, std::make_index_sequence<kCount * sizeof(T) / kStreamAlignment>());
  }

  static HWY_INLINE Flags unmasked(const uint8_t* mask) {
    const auto bytes = hn::LoadU(Bytes(), mask);
    // AVX2 widens as it loads. Elsewhere it is cheaper to widen the outcome.
    if constexpr (sizeof(T) == 1 || HWY_TARGET == HWY_AVX2) {
      return hn::RebindMask(Tag(), hn::Eq(resized(Unsigned(), bytes), hn::Zero(Unsigned())));
    } else {
      return hn::PromoteMaskTo(Tag(), Bytes(), hn::Eq(bytes, hn::Zero(Bytes())));
    }
  }

  // False, too, where `veto` has any bit set.
  static HWY_INLINE Flags unmasked(const uint8_t* mask, Value veto) {
    const auto words = resized(Unsigned(), hn::LoadU(Bytes(), mask));
    const auto either = hn::Or(words, hn::BitCast(Unsigned(), veto));
    return hn::RebindMask(Tag(), hn::Eq(either, hn::Zero(Unsigned())));
  }

  static HWY_INLINE void storeFlags(Flags flags, uint8_t* to) {
    const auto ones = hn::IfThenElseZero(hn::RebindMask(Unsigned(), flags), hn::Set(Unsigned(), 1));
    hn::StoreU(resized(Bytes(), ones), Bytes(), to);
  }

  // Bit i is that of lane i.
  static HWY_INLINE uint64_t bitsOf(Flags flags) { return hn::BitsFromMask(Tag(), flags); }
  static HWY_INLINE size_t countOf(Flags flags) { return hn::CountTrue(Tag(), flags); }

  // Stores a whole vector that starts with the chosen lanes, and returns their number.
  static HWY_INLINE size_t storeChosen(Value value, Flags chosen, T* to) {
    store(hn::Compress(value, chosen), to);
    return countOf(chosen);
  }

 private:
  using Unsigned = hn::RebindToUnsigned<Tag>;
  using Bytes = hn::Rebind<uint8_t, Tag>;

  // In blocks, since malloc aligns for no wider vector.
  template <size_t... kBlocks>
  static HWY_INLINE void stream(Value value, T* to, std::index_sequence<kBlocks...> /*blocks*/) {
    constexpr size_t kStep = kStreamAlignment / sizeof(T);
    (hn::Stream(hn::ExtractBlock<kBlocks>(value), hn::Full128<T>(), to + (kBlocks * kStep)), ...);
  }
};

template <class V>
struct LanesFor {
  using type = Vector<hn::TFromV<V>>;
};
template <Single V>
struct LanesFor<V> {
  using type = Scalar<V>;
};
// The Scalar or full Vector whose Value is V.
template <class V>
using LanesOf = typename LanesFor<V>::type;
template <class V>
using ElementOf = typename LanesOf<V>::Element;

// `value` in every lane, and in both parts of a complex number.
template <class V>
HWY_INLINE V everywhere(PartOf<ElementOf<V>> value) {
  if constexpr (IsComplex<V>) {
    return {value, value};
  } else {
    return LanesOf<V>::splat(value);
  }
}

template <class V>
HWY_INLINE auto isZero(V x) {
  return Eq(x, everywhere<V>(0));
}

template <class V>
HWY_INLINE auto isNaN(V x) {
  if constexpr (std::integral<ElementOf<V>>) {
    return Lt(x, x);
  } else {
    return IsNaN(x);
  }
}

// The smaller of the two, with NaN winning and -0 below +0, so that order does not matter.
template <class V>
HWY_INLINE V lesser(V a, V b) {
  if constexpr (std::integral<ElementOf<V>>) {
    return Min(a, b);
  } else if constexpr (IsComplex<V>) {
    return IsNaN(a) || Le(a, b) ? a : b;
  } else if constexpr (Single<V>) {
    return IsNaN(a) || a < b || (a == b && IsNegative(a)) ? a : b;
  } else {
    // Unordered or equal lanes meet in the Or, which keeps both a NaN and a minus sign. Of such
    // lanes, x86's Min takes the second.
    if constexpr (HWY_ARCH_X86) return Or(Min(a, b), Min(b, a));
    return Or(IfThenElse(Lt(a, b), a, b), IfThenElse(Lt(b, a), b, a));
  }
}

template <class V>
HWY_INLINE V greater(V a, V b) {
  if constexpr (std::integral<ElementOf<V>>) {
    return Max(a, b);
  } else {
    return Neg(lesser(Neg(a), Neg(b)));
  }
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
