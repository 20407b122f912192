// Loops that keep only the values near a rank. They compare the values themselves, which costs far
// less than making a key of each, and let NaN through.
#include <bit>

#include "cpp/kernels/simd/lanes.h"
#include "cpp/kernels/simd/tables.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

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

template <class L>
HWY_INLINE size_t totalOf(typename CountsBeside<L>::Value counts) {
  if constexpr (L::kCount == 1) {
    return counts;
  } else {
    return ReduceSum(Vector<uint64_t>::Tag(), counts);
  }
}

template <class T>
struct LineSieve {
  const T* values;
  const uint8_t* mask;
  T low;
  T high;
  T* kept;
  ptrdiff_t ahead;
};

// Adds the values [begin, end) to `sifted`, kStep at a time.
template <class L, size_t kStep, class T>
HWY_INLINE Sifted siftSteps(const LineSieve<T> sieve, size_t begin, size_t end, Sifted sifted) {
  auto below = CountsBeside<L>::splat(0);
  auto above = below;
  size_t kept = sifted.kept;
  for (size_t step = begin; step < end; step += kStep) {
    prefetch(sieve.values + step, sieve.ahead);
    HWY_UNROLL(2)
    for (size_t i = 0; i < kStep; i += L::kCount) {
      const auto x = L::load(sieve.values + step + i);
      const auto valid = L::unmasked(sieve.mask + step + i);
      const auto isBelow = Lt(x, L::splat(sieve.low));
      const auto isAbove = Lt(L::splat(sieve.high), x);
      below = counted<L>(below, And(valid, isBelow));
      above = counted<L>(above, And(valid, isAbove));
      kept += L::storeChosen(x, AndNot(Or(isBelow, isAbove), valid), sieve.kept + kept);
    }
  }
  return {sifted.below + totalOf<L>(below), kept, sifted.above + totalOf<L>(above)};
}

template <class T>
Sifted siftLine(const void* values, const uint8_t* mask, size_t count, uint64_t low, uint64_t high,
                uint64_t* kept, ptrdiff_t ahead) {
  using L = std::conditional_t<kCompressesQuickly, Vector<T>, Scalar<T>>;
  constexpr size_t kLine = kCacheLine / sizeof(T);
  auto* keptValues = reinterpret_cast<T*>(kept);
  const LineSieve<T> sieve{.values = static_cast<const T*>(values),
                           .mask = mask,
                           .low = std::bit_cast<T>(low),
                           .high = std::bit_cast<T>(high),
                           .kept = keptValues,
                           .ahead = ahead};
  const size_t whole = count / kLine * kLine;
  return siftSteps<Scalar<T>, 1>(sieve, whole, count, siftSteps<L, kLine>(sieve, 0, whole, {}));
}

constexpr size_t kStripWidth = ColumnSieves::kStripWidth;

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
  } else if (caught.next != caught.end) {
    prefetch(caught.next, kCacheLine);
    *caught.next++ = std::bit_cast<uint64_t>(x);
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
