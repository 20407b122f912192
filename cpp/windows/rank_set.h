// A set of small integers that finds the neighbour of one in a few steps, however far away it is.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "cpp/runtime/thread_pool.h"

namespace ndmask::windows {

// A bit for each integer, and above those, level by level, one for each word that is not 0.
class RankSet {
 public:
  // Empties it, for integers below `size`, which is from 1 to 2^32.
  void reset(size_t size) {
    size_t words = 0;
    for (levels_ = 0; levels_ == 0 || size > 1; ++levels_) {
      starts_[levels_] = words;
      size = divideUp(size, kBits);
      words += size;
    }
    words_.assign(words, 0);
  }

  void insert(size_t rank) {
    for (size_t level = 0; level < levels_; ++level, rank /= kBits) {
      word(level, rank) |= bitOf(rank);
    }
  }

  void erase(size_t rank) {
    uint64_t isEmpty = 1;
    for (size_t level = 0; level < levels_; ++level, rank /= kBits) {
      isEmpty = (word(level, rank) &= ~(isEmpty << (rank % kBits))) == 0 ? 1 : 0;
    }
  }

  // The nearest member above `rank`, or below it. There must be one.
  template <bool kIsAbove>
  size_t neighbour(size_t rank) {
    const auto nearest = [](uint64_t bits) {
      return static_cast<size_t>(kIsAbove ? std::countr_zero(bits) : 63 - std::countl_zero(bits));
    };
    const auto beyond = [&](size_t level) {
      return word(level, rank) & (kIsAbove ? 0 - (bitOf(rank) << 1) : bitOf(rank) - 1);
    };
    size_t level = 0;
    for (; beyond(level) == 0; ++level) rank /= kBits;
    rank = (rank / kBits * kBits) + nearest(beyond(level));
    while (level-- > 0) rank = (rank * kBits) + nearest(word(level, rank * kBits));
    return rank;
  }

 private:
  static constexpr size_t kBits = 64;

  static uint64_t bitOf(size_t rank) { return uint64_t{1} << (rank % kBits); }
  uint64_t& word(size_t level, size_t rank) { return words_[starts_[level] + (rank / kBits)]; }

  std::vector<uint64_t> words_;
  std::array<size_t, 6> starts_{};
  size_t levels_ = 0;
};

}  // namespace ndmask::windows
