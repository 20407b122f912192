// Finds the keys that a sort would put at given ranks, without sorting.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "cpp/order/keys.h"

namespace ndmask {

// Rising ranks, and a place for the key at each.
struct Ranks {
  std::span<const size_t> wanted;
  uint64_t* found;

  // Those from `begin` up to `end`.
  [[nodiscard]] Ranks within(size_t begin, size_t end) const;
  [[nodiscard]] bool areWithin(size_t begin, size_t end) const {
    return wanted.empty() || (wanted.front() >= begin && wanted.back() < end);
  }
  void fill(uint64_t key) const { std::fill_n(found, wanted.size(), key); }
};

// `keys` are those of the ranks from `origin` on. They and as many words of `spare` are spoilt.
void findRanks(const Kernels& kernels, std::span<uint64_t> keys, uint64_t* spare, size_t origin,
               Ranks ranks);

// As findRanks, for values of the type that `keys` reads. Returns true, with nothing found, if one
// of them is NaN.
bool findRanksOrNaN(const Kernels& kernels, const Keys& keys, std::span<uint64_t> values,
                    uint64_t* spare, size_t origin, Ranks ranks);

// `size` items from flat index `origin` on, whose keys have one word.
struct Line {
  const Keys& keys;
  const View& mask;
  size_t origin;
  size_t size;
};

// As findRanks, for the `valid` unmasked keys of a line too long for the cache. It reads them once,
// and keeps only those that a sample shows to be near a rank. Returns whether it has NaN.
bool findRanksInLongLine(const Context& context, const Line& line, size_t valid, Ranks ranks);

}  // namespace ndmask
