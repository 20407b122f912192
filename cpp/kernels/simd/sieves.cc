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

constexpr size_t kStripWidth = ColumnSieves::kStripWidth;

template <class L>
using CountsBeside = std::conditional_t<L::kCount == 1, Scalar<uint64_t>, Vector<uint64_t>>;

template <class L>
HWY_INLINE auto counted(typename CountsBeside<L>::Value counts, typename L::Flags flags) {
  if constexpr (L::kCount == 1) {
    return counts + L::countOf(flags);
  } else {
    return Sub(counts, hn::BitCast(Vector<uint64_t>::Tag(), VecFromMask(typename L::Tag(), flags)));
  }
}

// Counts the values below their columns' bounds, and returns a bit for each that is within them.
template <class L, size_t kVectors>
HWY_INLINE uint64_t compareStrip(const Panel& panel, const ColumnSieves& sieves, size_t first) {
  using T = typename L::Element;
  const T* low = reinterpret_cast<const T*>(sieves.low) + first;
  const T* high = reinterpret_cast<const T*>(sieves.high) + first;
  typename CountsBeside<L>::Value below[kVectors];
  HWY_UNROLL(8)
  for (size_t v = 0; v < kVectors; ++v) {
    below[v] = CountsBeside<L>::load(sieves.below + first + (v * L::kCount));
  }
  uint64_t within = 0;
  for (size_t row = 0; row < panel.rows; ++row) {
    const T* values = panel.values.row<T>(row) + first;
    const uint8_t* mask = panel.mask.row<uint8_t>(row) + first;
    prefetch(mask, panel.ahead.mask);
    prefetchEach<kVectors * L::kCount>(values, panel.ahead.values);
    uint64_t bits = 0;
    HWY_UNROLL(8)
    for (size_t v = 0; v < kVectors; ++v) {
      const size_t at = v * L::kCount;
      const auto x = L::load(values + at);
      const auto valid = L::unmasked(mask + at);
      const auto isBelow = Lt(x, L::load(low + at));
      below[v] = counted<L>(below[v], And(valid, isBelow));
      bits |= L::bitsOf(AndNot(Or(isBelow, Lt(L::load(high + at), x)), valid)) << at;
    }
    within |= bits << (row * kStripWidth);
  }
  HWY_UNROLL(8)
  for (size_t v = 0; v < kVectors; ++v) {
    CountsBeside<L>::store(below[v], sieves.below + first + (v * L::kCount));
  }
  return within;
}

template <class T>
HWY_INLINE void catchValue(T x, const ColumnSieves& sieves, size_t column) {
  ColumnSieves::Catch& caught = sieves.catches[column];
  if (x == std::bit_cast<T>(sieves.low[column])) {
    ++caught.atLow;
  } else if (x == std::bit_cast<T>(sieves.high[column])) {
    ++caught.atHigh;
  } else if (caught.between++ < sieves.room) {
    uint64_t* place = sieves.kept + (column * sieves.room) + caught.between - 1;
    prefetch(place, kCacheLine);
    *place = std::bit_cast<uint64_t>(x);
  }
}

template <class T>
void siftRows(const Panel& sharedPanel, const ColumnSieves& sharedSieves) {
  using L = Vector<T>;
  // Copies, which the stores cannot alias.
  const Panel panel = sharedPanel;
  const ColumnSieves sieves = sharedSieves;
  for (size_t first = 0; first < panel.columns; first += kStripWidth) {
    uint64_t within = 0;
    if (first + kStripWidth <= panel.columns) {
      within = compareStrip<L, kStripWidth / L::kCount>(panel, sieves, first);
    } else {
      for (size_t at = first; at < panel.columns; ++at) {
        within |= compareStrip<Scalar<T>, 1>(panel, sieves, at) << (at - first);
      }
    }
    for (; within != 0; within &= within - 1) {
      const auto bit = static_cast<size_t>(std::countr_zero(within));
      const size_t column = first + (bit % kStripWidth);
      catchValue(panel.values.row<T>(bit / kStripWidth)[column], sieves, column);
    }
  }
}

constexpr PerType<SieveKernels> kSieves = [] {
  PerType<SieveKernels> table;
  Types<int64_t, uint64_t, double>::forEach(
      [&]<class T> { table[kTypeOf<T>] = {siftLine<T>, siftRows<T>}; });
  return table;
}();

}  // namespace

const PerType<SieveKernels>& sieveKernels() { return kSieves; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
