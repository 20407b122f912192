// A stable sort by 64-bit keys, on one thread, for memory that no other thread can reach.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "cpp/runtime/scratch.h"

namespace ndmask {

// A key, and the position of the item that it came from.
struct Entry {
  uint64_t key;
  size_t index;
};

inline uint64_t keyOf(uint64_t key) { return key; }
inline uint64_t keyOf(const Entry& entry) { return entry.key; }

// Each element counts those that go before it. No branch depends on a key, so none mispredicts.
template <class Element>
void sortFew(std::span<const Element> from, Element* to) {
  for (size_t i = 0; i < from.size(); ++i) {
    const uint64_t key = keyOf(from[i]);
    size_t place = 0;
    for (size_t j = 0; j < i; ++j) place += keyOf(from[j]) <= key ? 1 : 0;
    for (size_t j = i + 1; j < from.size(); ++j) place += keyOf(from[j]) < key ? 1 : 0;
    to[place] = from[i];
  }
}

// Two counting passes order the elements by the leading bits in which their keys differ. These are
// enough to tell most of them apart; each run that is left out of order is sorted in the same way.
template <class Element>
class RadixSorter {
 public:
  // Up to this many elements, counting the smaller ones is quicker.
  static constexpr size_t kFew = 20;

  explicit RadixSorter(size_t capacity) : spare_(capacity * sizeof(Element)) {}

  // NOLINTNEXTLINE(misc-no-recursion): each level takes 12 bits or more off the range of the keys.
  void sort(std::span<Element> elements) {
    if (elements.size() <= kFew) {
      std::ranges::copy(elements, spare_.data<Element>());
      sortFew<Element>({spare_.data<Element>(), elements.size()}, elements.data());
      return;
    }
    uint64_t low = keyOf(elements[0]);
    uint64_t high = low;
    for (const Element& element : elements) {
      low = std::min(low, keyOf(element));
      high = std::max(high, keyOf(element));
    }
    if (low == high) return;
    const auto bits = static_cast<int>(std::bit_width(high - low));
    const auto affordable = (static_cast<int>(std::bit_width(elements.size())) + 9) / 2;
    const int digitBits = std::min({kMaxDigitBits, affordable, (bits + 1) / 2});
    const int shift = std::max(bits - (2 * digitBits), 0);
    const auto prefix = [=](const Element& element) { return (keyOf(element) - low) >> shift; };
    sortByPrefix(elements, prefix, digitBits);
    if (shift == 0) return;

    for (size_t end = 1; end < elements.size(); ++end) {
      if (keyOf(elements[end - 1]) <= keyOf(elements[end])) continue;
      const uint64_t shared = prefix(elements[end]);
      size_t begin = end - 1;
      while (begin > 0 && prefix(elements[begin - 1]) == shared) --begin;
      while (end < elements.size() && prefix(elements[end]) == shared) ++end;
      sort(elements.subspan(begin, end - begin));
    }
  }

 private:
  static constexpr int kMaxDigitBits = 11;

  template <class Prefix>
  void sortByPrefix(std::span<Element> elements, Prefix prefix, int digitBits) {
    const size_t digits = size_t{1} << digitBits;
    auto* lower = places_.data<size_t>();
    size_t* upper = lower + digits;
    std::fill_n(lower, 2 * digits, 0);
    for (const Element& element : elements) {
      const uint64_t both = prefix(element);
      ++lower[both & (digits - 1)];
      ++upper[both >> digitBits];
    }
    for (size_t digit = 0, lowerSum = 0, upperSum = 0; digit < digits; ++digit) {
      lowerSum += std::exchange(lower[digit], lowerSum);
      upperSum += std::exchange(upper[digit], upperSum);
    }
    const std::span<Element> spare(spare_.data<Element>(), elements.size());
    for (const Element element : elements) spare[lower[prefix(element) & (digits - 1)]++] = element;
    for (const Element element : spare) elements[upper[prefix(element) >> digitBits]++] = element;
  }

  Scratch spare_;
  Scratch places_{(size_t{2} << kMaxDigitBits) * sizeof(size_t)};
};

}  // namespace ndmask
