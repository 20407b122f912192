// Finds ranks in lines that fit the cache. Where it pays, a bracket first narrows them down.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "cpp/order/rank_finder.h"

namespace ndmask {

class LineFinder {
 public:
  // A line's values, of the type that its keys read, and the flags that mask them.
  struct Values {
    const uint64_t* values;
    const uint8_t* flags;  // 0 or 1, and out of the reach of other threads.
    size_t valid;
  };

  // The keys have one word.
  LineFinder(const Kernels& kernels, const Keys& keys, size_t length);

  // As findRanksInLongLine.
  bool find(const Values& line, Ranks ranks);

 private:
  [[nodiscard]] bool isWorthBracketing(const Values& line, Ranks ranks) const;
  std::optional<bool> findInBracket(const Values& line, Ranks ranks);

  const Kernels& kernels_;
  const Keys& keys_;
  size_t length_;
  size_t sampleSize_;
  Scratch kept_;
  Scratch spare_;
};

}  // namespace ndmask
