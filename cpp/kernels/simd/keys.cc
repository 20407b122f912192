// Between the bits of a number and its sort key, and the ways of telling keys apart.
#include "cpp/kernels/simd/tables.h"
#include "cpp/kernels/simd/transform.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

using L = Vector<uint64_t>;
using V = L::Value;

// What the bits of a number are XORed with. `signs` has the sign bit set where it is negative.
HWY_INLINE V flipsOf(V signs, const KeyFormat& format) {
  return IfThenElse(isZero(And(signs, L::splat(format.signBit))), L::splat(format.flip),
                    L::splat(format.allBits));
}

HWY_INLINE V merged(V key, const KeyFormat& format) {
  const auto isNegativeZero = Eq(key, L::splat(format.negativeZero));
  return Min(IfThenElse(isNegativeZero, L::splat(format.zero), key), L::splat(format.last));
}

void encode(const void* bits, uint64_t* keys, size_t count, KeyFormat format, bool mergesTies) {
  transform<uint64_t, uint64_t, 1>(&bits, keys, count, [=](V x) HWY_ATTR {
    const V rotated = Sub(Xor(x, flipsOf(x, format)), L::splat(format.rotation));
    const V key = And(rotated, L::splat(format.allBits));
    return mergesTies ? merged(key, format) : key;
  });
}

void decode(const void* keys, uint64_t* bits, size_t count, KeyFormat format) {
  transform<uint64_t, uint64_t, 1>(&keys, bits, count, [=](V key) HWY_ATTR {
    const V x = And(Add(key, L::splat(format.rotation)), L::splat(format.allBits));
    return Xor(x, flipsOf(Not(x), format));
  });
}

void findCells(const void* keys, const uint8_t* mask, uint16_t* cells, size_t count, KeyGrid grid) {
  transform<uint64_t, uint16_t, 1>(&keys, cells, count, [=](V exact) HWY_ATTR {
    const V key = merged(exact, grid.format);
    const V offset =
        Sub(Min(Max(key, L::splat(grid.low)), L::splat(grid.high)), L::splat(grid.low));
    const V zero = L::splat(grid.format.zero);
    // A true lane is -1. The three steps give zero and the last key a cell each.
    V cell = Add(ShiftRightSame(offset, grid.shift), L::splat(2));
    cell = Add(cell, VecFromMask(L::Tag(), Lt(key, zero)));
    cell = Sub(cell, VecFromMask(L::Tag(), Lt(zero, key)));
    cell = Sub(cell, VecFromMask(L::Tag(), Eq(key, L::splat(grid.format.last))));
    return resized(Vector<uint16_t, uint64_t>::Tag(), cell);
  });
  using C = Vector<uint16_t>;
  size_t at = 0;
  for (; at + C::kCount <= count; at += C::kCount) {
    C::store(IfThenElse(C::unmasked(mask + at), C::load(cells + at), C::splat(grid.maskedCell)),
             cells + at);
  }
  for (; at < count; ++at) cells[at] = mask[at] == 0 ? cells[at] : grid.maskedCell;
}

template <bool kKeeps>
HWY_INLINE size_t packed(V key, L::Flags chosen, uint64_t* to, size_t at) {
  return kKeeps ? L::storeChosen(key, chosen, to + at) : L::countOf(chosen);
}

template <bool kKeepsBelow, bool kKeepsAbove>
Sides splitKeeping(const uint64_t* keys, size_t count, uint64_t pivot, uint64_t* below,
                   uint64_t* above) {
  Sides sides{};
  size_t at = 0;
  if constexpr (kCompressesQuickly) {
    for (; at + L::kCount <= count; at += L::kCount) {
      const V key = L::load(keys + at);
      sides.below += packed<kKeepsBelow>(key, Lt(key, L::splat(pivot)), below, sides.below);
      sides.above += packed<kKeepsAbove>(key, Lt(L::splat(pivot), key), above, sides.above);
    }
  }
  for (; at < count; ++at) {
    const uint64_t key = keys[at];
    if constexpr (kKeepsBelow) below[sides.below] = key;
    if constexpr (kKeepsAbove) above[sides.above] = key;
    sides.below += key < pivot ? 1 : 0;
    sides.above += key > pivot ? 1 : 0;
  }
  return sides;
}

Sides split(const uint64_t* keys, size_t count, uint64_t pivot, uint64_t* below, uint64_t* above) {
  const auto keepingBelow = above != nullptr ? splitKeeping<true, true> : splitKeeping<true, false>;
  const auto other = above != nullptr ? splitKeeping<false, true> : splitKeeping<false, false>;
  return (below != nullptr ? keepingBelow : other)(keys, count, pivot, below, above);
}

// With narrow vectors, a split is soon the quicker way.
constexpr size_t kShortLength = HWY_MAX_BYTES >= 32 ? 48 : 16;

// Each key counts the smaller ones. No branch depends on a key, so none mispredicts.
void sortShort(uint64_t* keys, size_t count) {
  // AVX2 compares only signed words.
  using S = Vector<int64_t>;
  constexpr uint64_t kSignBit = uint64_t{1} << 63;
  constexpr size_t kGroup = 16;
  constexpr size_t kVectors = kGroup / S::kCount;
  static_assert(kShortLength % kGroup == 0);
  int64_t words[kShortLength];
  int64_t places[kShortLength];
  std::fill_n(words + ((count - 1) / kGroup * kGroup), kGroup, 0);
  for (size_t i = 0; i < count; ++i) {
    words[i] = static_cast<int64_t>(std::exchange(keys[i], 0) ^ kSignBit);
  }
  for (size_t first = 0; first < count; first += kGroup) {
    S::Value smaller[kVectors];
    for (S::Value& counts : smaller) counts = S::splat(0);
    for (size_t i = 0; i < count; ++i) {
      HWY_UNROLL(8)
      for (size_t v = 0; v < kVectors; ++v) {
        const auto isSmaller = Lt(S::splat(words[i]), S::load(words + first + (v * S::kCount)));
        smaller[v] = Sub(smaller[v], VecFromMask(S::Tag(), isSmaller));
      }
    }
    for (size_t v = 0; v < kVectors; ++v) S::store(smaller[v], places + first + (v * S::kCount));
  }
  for (size_t i = 0; i < count; ++i) keys[places[i]] = static_cast<uint64_t>(words[i]) ^ kSignBit;
  // Equal keys have all gone to one place, and left zeros after it.
  uint64_t greatest = 0;
  for (size_t i = 0; i < count; ++i) keys[i] = greatest = std::max(greatest, keys[i]);
}

}  // namespace

KeyKernels keyKernels() { return {encode, decode, findCells, split, sortShort, kShortLength}; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
