// Loops that keep only the values near a rank. They compare the values themselves, which costs far
// less than making a key of each, and let NaN through.
#include <bit>

#include "cpp/kernels/simd/lanes.h"
#include "cpp/kernels/simd/tables.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

template <class L, class T>
HWY_INLINE void siftStep(const T* values, const uint8_t* mask, T low, T high, T* kept,
                         Sifted& sifted) {
  const auto x = L::load(values);
  const auto valid = L::unmasked(mask);
  const auto isBelow = And(valid, Lt(x, L::splat(low)));
  const auto isAbove = And(valid, Lt(L::splat(high), x));
  const auto isKept = And(valid, Not(Or(isBelow, isAbove)));
  sifted.below += L::countOf(isBelow);
  sifted.above += L::countOf(isAbove);
  sifted.kept += L::storeChosen(x, isKept, kept + sifted.kept);
}

template <class T>
Sifted siftLine(const void* in, const uint8_t* mask, size_t count, uint64_t lowBits,
                uint64_t highBits, uint64_t* out) {
  using L = std::conditional_t<kCompressesQuickly, Vector<T>, Scalar<T>>;
  const auto* values = static_cast<const T*>(in);
  const auto low = std::bit_cast<T>(lowBits);
  const auto high = std::bit_cast<T>(highBits);
  auto* kept = reinterpret_cast<T*>(out);
  constexpr size_t kLine = kCacheLine / sizeof(T);
  Sifted sifted{};
  size_t at = 0;
  for (; at + kLine <= count; at += kLine) {
    prefetch(values + at);
    for (size_t i = at; i < at + kLine; i += L::kCount) {
      siftStep<L>(values + i, mask + i, low, high, kept, sifted);
    }
  }
  for (; at < count; ++at) siftStep<Scalar<T>>(values + at, mask + at, low, high, kept, sifted);
  return sifted;
}

// Counts the values below their columns' bounds, and returns a bit for each that is within them.
template <class L, class T>
HWY_INLINE uint64_t compareColumns(const T* values, const uint8_t* mask, const T* low,
                                   const T* high, uint64_t* below) {
  const auto x = L::load(values);
  const auto valid = L::unmasked(mask);
  const auto isBelow = Lt(x, L::load(low));
  if constexpr (L::kCount == 1) {
    *below += valid && isBelow ? 1 : 0;
  } else {
    using Counts = Vector<uint64_t>;
    const auto minusOnes = hn::VecFromMask(typename L::Tag(), And(valid, isBelow));
    Counts::store(Sub(Counts::load(below), hn::BitCast(Counts::Tag(), minusOnes)), below);
  }
  return L::bitsOf(And(valid, Not(Or(isBelow, Lt(L::load(high), x)))));
}

template <class T>
void siftRow(const void* in, const uint8_t* mask, const ColumnSieves& shared) {
  using L = Vector<T>;
  constexpr size_t kLine = kCacheLine / sizeof(T);
  const ColumnSieves sieves = shared;  // A copy, which the stores cannot alias.
  const auto* low = reinterpret_cast<const T*>(sieves.low);
  const auto* high = reinterpret_cast<const T*>(sieves.high);
  const auto* values = static_cast<const T*>(in);
  // A word of columns at a time, so that the loop over its few hits mispredicts only once.
  for (size_t first = 0; first < sieves.width; first += 64) {
    const size_t end = std::min(first + 64, sieves.width);
    prefetch(mask + first, sieves.maskAhead);
    uint64_t within = 0;
    size_t at = first;
    for (; at + kLine <= end; at += kLine) {
      prefetch(values + at, sieves.valuesAhead);
      for (size_t i = at; i < at + kLine; i += L::kCount) {
        within |= compareColumns<L>(values + i, mask + i, low + i, high + i, sieves.below + i)
                  << (i - first);
      }
    }
    for (; at < end; ++at) {
      within |=
          compareColumns<Scalar<T>>(values + at, mask + at, low + at, high + at, sieves.below + at)
          << (at - first);
    }
    for (; within != 0; within &= within - 1) {
      const size_t column = first + static_cast<size_t>(std::countr_zero(within));
      const T x = values[column];
      ColumnSieves::Catch& caught = sieves.catches[column];
      if (x == low[column]) {
        ++caught.atLow;
      } else if (x == high[column]) {
        ++caught.atHigh;
      } else if (caught.between++ < sieves.room) {
        sieves.kept[(column * sieves.room) + caught.between - 1] = std::bit_cast<uint64_t>(x);
      }
    }
  }
}

constexpr PerType<SieveKernels> kSieves = [] {
  PerType<SieveKernels> table;
  Types<int64_t, uint64_t, double>::forEach(
      [&]<class T> { table[kTypeOf<T>] = {siftLine<T>, siftRow<T>}; });
  return table;
}();

}  // namespace

const PerType<SieveKernels>& sieveKernels() { return kSieves; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
