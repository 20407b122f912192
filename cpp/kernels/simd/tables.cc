#include "cpp/kernels/simd/tables.h"

#include <cstring>

#include "cpp/kernels/simd/transform.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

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

void blend(const std::byte* from, const uint8_t* flags, std::byte* to, size_t count,
           size_t itemsize) {
  size_t at = 0;
  withWord(itemsize, [&]<class Word>(Word) HWY_ATTR {
    using L = Vector<Word>;
    for (; at + L::kCount <= count; at += L::kCount) {
      Word* target = reinterpret_cast<Word*>(to) + at;
      const auto source = L::load(reinterpret_cast<const Word*>(from) + at);
      L::store(IfThenElse(L::unmasked(flags + at), L::load(target), source), target);
    }
  });
  for (; at < count; ++at) {
    if (flags[at] != 0) std::memmove(to + (at * itemsize), from + (at * itemsize), itemsize);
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

size_t compact(const std::byte* from, const uint8_t* flags, std::byte* to, size_t count,
               size_t itemsize) {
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

}  // namespace

const Kernels& kernels() {
  static const Kernels kSet{
      NDMASK_SIMD_NAME, castTable(), mapOps(), reduceOps(),    scanOps(), keyKernels(),
      productKernels(), uniteFlags,  blend,    storeUnflagged, compact};
  return kSet;
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
