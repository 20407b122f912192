#include "cpp/kernels/simd/tables.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <limits>

#include "cpp/kernels/simd/transform.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

// With no more than these in a chunk, most of its cache lines hold none.
constexpr size_t kFewItems = 64;

void uniteFlags(const uint8_t* a, const uint8_t* b, bool invert, uint8_t* out, size_t count) {
  using L = Vector<uint8_t>;
  const auto flip = L::splat(invert ? 1 : 0);
  const void* const in[] = {a, b};
  transform<uint8_t, uint8_t, 2>(in, out, count, [flip](auto x, auto y) HWY_ATTR {
    const auto one = L::splat(1);
    return Or(Min(x, one), Xor(Min(y, one), flip));
  });
}

// Calls body with an unsigned integer of the item's size, if there is one.
template <class Body>
HWY_INLINE void withWord(size_t itemsize, const Body& body) {
  if (itemsize == 1) body(uint8_t{});
  if (itemsize == 2) body(uint16_t{});
  if (itemsize == 4) body(uint32_t{});
  if (itemsize == 8) body(uint64_t{});
}

void choose(const uint8_t* flags, const std::byte* flagged, const std::byte* clear, std::byte* out,
            size_t count, size_t itemsize, Stores stores) {
  size_t at = 0;
  withWord(itemsize, [&]<class Word>(Word) HWY_ATTR {
    using L = Vector<Word>;
    const auto* a = reinterpret_cast<const Word*>(flagged);
    const auto* b = reinterpret_cast<const Word*>(clear);
    auto* to = reinterpret_cast<Word*>(out);
    const uint8_t* mask = flags;
    const size_t whole = count - (count % (2 * L::kCount));
    for (size_t pair = 0; pair < whole; pair += 2 * L::kCount) {
      prefetch(a + pair);
      prefetch(b + pair);
      prefetch(mask + pair);
      for (const size_t i : {pair, pair + L::kCount}) {
        L::store(IfThenElse(L::unmasked(mask + i), L::load(b + i), L::load(a + i)), to + i, stores);
      }
    }
    at = whole;
  });
  for (; at < count; ++at) {
    const std::byte* from = flags[at] != 0 ? flagged : clear;
    std::memmove(out + (at * itemsize), from + (at * itemsize), itemsize);
  }
}

size_t storeUnflagged(const std::byte* from, const uint8_t* flags, std::byte* to, size_t count,
                      size_t itemsize) {
  size_t at = 0;
  withWord(itemsize, [&]<class Word>(Word) HWY_ATTR {
    using L = Vector<Word>;
    for (; kStoresSingleLanes<Word> && at + L::kCount <= count; at += L::kCount) {
      const Word* source = reinterpret_cast<const Word*>(from) + at;
      Word* target = reinterpret_cast<Word*>(to) + at;
      prefetch(target);
      hn::BlendedStore(L::load(source), L::unmasked(flags + at), typename L::Tag(), target);
    }
  });
  return at;
}

size_t countClear(const uint8_t* flags, size_t count) {
  using L = Vector<uint8_t>;
  size_t clear = 0;
  size_t at = 0;
  for (; at + L::kCount <= count; at += L::kCount) {
    prefetch(flags + at);
    clear += L::countOf(L::unmasked(flags + at));
  }
  for (; at < count; ++at) clear += flags[at] == 0 ? 1 : 0;
  return clear;
}

// Reads only the items that it keeps, and asks for them all before it waits for any.
size_t compactFew(const std::byte* from, const uint8_t* flags, std::byte* to, size_t count,
                  size_t itemsize) {
  using L = Vector<uint8_t>;
  size_t places[kFewItems];
  size_t kept = 0;
  // Another thread may have cleared more flags since they were counted.
  const auto keep = [&](size_t at) HWY_ATTR {
    prefetch(from + (at * itemsize), 0);
    if (kept < kFewItems) places[kept++] = at;
  };
  size_t at = 0;
  for (; at + L::kCount <= count; at += L::kCount) {
    for (uint64_t bits = L::bitsOf(L::unmasked(flags + at)); bits != 0; bits &= bits - 1) {
      keep(at + static_cast<size_t>(std::countr_zero(bits)));
    }
  }
  for (; at < count; ++at) {
    if (flags[at] == 0) keep(at);
  }
  for (size_t i = 0; i < kept; ++i) {
    std::memmove(to + (i * itemsize), from + (places[i] * itemsize), itemsize);
  }
  return kept;
}

size_t compact(const std::byte* from, const uint8_t* flags, std::byte* to, size_t count,
               size_t itemsize) {
  if (count >= 8 * kFewItems && countClear(flags, count) <= kFewItems) {
    return compactFew(from, flags, to, count, itemsize);
  }
  size_t at = 0;
  size_t kept = 0;
  withWord(itemsize, [&]<class Word>(Word) HWY_ATTR {
    using L = Vector<Word>;
    if constexpr (sizeof(Word) >= 4 && kCompressesQuickly) {
      for (; at + L::kCount <= count; at += L::kCount) {
        prefetch(from + (at * sizeof(Word)));
        const auto items = L::load(reinterpret_cast<const Word*>(from) + at);
        kept += L::storeChosen(items, L::unmasked(flags + at), reinterpret_cast<Word*>(to) + kept);
      }
    }
    // Every item is stored and only the valid ones advance, so there is no branch to mispredict.
    for (; at < count; ++at) {
      std::memmove(to + (kept * sizeof(Word)), from + (at * sizeof(Word)), sizeof(Word));
      kept += flags[at] == 0 ? 1 : 0;
    }
  });
  for (; at < count; ++at) {
    if (flags[at] == 0) std::memmove(to + (kept++ * itemsize), from + (at * itemsize), itemsize);
  }
  return kept;
}

template <class T>
void widenRange(const void* values, const uint8_t* flags, size_t count, IntegerRange& range) {
  using L = Vector<T>;
  constexpr T kLowest = std::numeric_limits<T>::lowest();
  const auto* from = static_cast<const T*>(values);
  const auto take = [&](T x) HWY_ATTR {
    const uint64_t distance = wrapping(x) - wrapping(kLowest);
    range = {std::min(range.least, distance), std::max(range.greatest, distance)};
  };
  const auto isValid = [=](size_t i) HWY_ATTR { return flags == nullptr || flags[i] == 0; };
  size_t at = 0;
  while (at < count && !isValid(at)) ++at;
  if (at == count) return;
  const auto first = L::splat(from[at]);
  auto least = first;
  auto greatest = first;
  for (; at + (2 * L::kCount) <= count; at += 2 * L::kCount) {
    prefetch(from + at);
    auto x = L::load(from + at);
    auto y = L::load(from + at + L::kCount);
    if (flags != nullptr) {
      x = IfThenElse(L::unmasked(flags + at), x, first);
      y = IfThenElse(L::unmasked(flags + at + L::kCount), y, first);
    }
    least = Min(least, Min(x, y));
    greatest = Max(greatest, Max(x, y));
  }
  take(hn::ReduceMin(typename L::Tag(), least));
  take(hn::ReduceMax(typename L::Tag(), greatest));
  for (; at < count; ++at) {
    if (isValid(at)) take(from[at]);
  }
}

template <class... Ts>
constexpr PerType<RangeKernel> rangeKernels(Types<Ts...> /*types*/) {
  PerType<RangeKernel> table{};
  ((table[kTypeOf<Ts>] = widenRange<Ts>), ...);
  return table;
}

}  // namespace

const Kernels& kernels() {
  static const Kernels kSet{NDMASK_SIMD_NAME, castTable(),      mapOps(),
                            reduceOps(),      scanOps(),        keyKernels(),
                            sieveKernels(),   productKernels(), rangeKernels(Integers()),
                            uniteFlags,       choose,           storeUnflagged,
                            countClear,       compact};
  return kSet;
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
