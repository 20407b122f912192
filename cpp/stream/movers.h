// Moves single items bit for bit, between places of any alignment.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

namespace ndmask {

// Compilers turn this into one bswap instruction.
template <class Word>
Word reversed(Word word) {
  if constexpr (sizeof(Word) == 1) {
    return word;
  } else {
    using Half = std::conditional_t<sizeof(Word) == 8, uint32_t,
                                    std::conditional_t<sizeof(Word) == 4, uint16_t, uint8_t>>;
    constexpr int kShift = 8 * sizeof(Half);
    return static_cast<Word>((Word{reversed(static_cast<Half>(word))} << kShift) |
                             reversed(static_cast<Half>(word >> kShift)));
  }
}

// Moves an item that fits a register.
template <class Word, bool kSwap>
struct WordMover {
  static constexpr size_t kSize = sizeof(Word);
  [[nodiscard]] static size_t size() { return kSize; }
  void operator()(std::byte* to, const std::byte* from) const {
    Word word;
    std::memcpy(&word, from, kSize);
    if constexpr (kSwap) word = reversed(word);
    std::memcpy(to, &word, kSize);
  }
};

// Moves an item of any size.
struct BytesMover {
  size_t itemsize;
  size_t swapUnit;
  [[nodiscard]] size_t size() const { return itemsize; }
  void operator()(std::byte* to, const std::byte* from) const {
    std::memmove(to, from, itemsize);
    if (swapUnit == 0) return;
    for (size_t at = 0; at < itemsize; at += swapUnit) std::reverse(to + at, to + at + swapUnit);
  }
};

// Calls body with the best mover for such items. Bytes are reversed in groups of `swapUnit`.
template <class Body>
void withMover(size_t itemsize, size_t swapUnit, const Body& body) {
  if (itemsize == 0) return;  // Such items may lie in an empty buffer, at a null address.
  const bool swap = swapUnit != 0;
  switch (!swap || swapUnit == itemsize ? itemsize : 0) {
    case 1: return body(WordMover<uint8_t, false>{});
    case 2: return swap ? body(WordMover<uint16_t, true>{}) : body(WordMover<uint16_t, false>{});
    case 4: return swap ? body(WordMover<uint32_t, true>{}) : body(WordMover<uint32_t, false>{});
    case 8: return swap ? body(WordMover<uint64_t, true>{}) : body(WordMover<uint64_t, false>{});
    default: return body(BytesMover{itemsize, swapUnit});
  }
}

}  // namespace ndmask
