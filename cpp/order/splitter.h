// Cuts the range of keys into buckets that hold about equal shares of a sample.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "cpp/kernels/kernels.h"

namespace ndmask {

// A grid of equal cells covers the sample, and a table joins neighbouring cells into buckets.
// Masked elements, zeros and NaNs each get a bucket to themselves.
class Splitter {
 public:
  // Sampled keys for each bucket.
  static constexpr size_t kQuota = 16;

  Splitter(const Kernels& kernels, const KeyFormat& format, bool maskedFirst,
           std::span<const uint64_t> sample);

  void classify(const uint64_t* keys, const uint8_t* mask, uint16_t* ids, size_t count) const;

  [[nodiscard]] size_t buckets() const { return size_t{table_.back()} + 1; }
  [[nodiscard]] size_t maskedBucket() const { return table_[grid_.maskedCell]; }

  // Whether all elements of the bucket are equal, and so must keep their order.
  [[nodiscard]] bool isTied(size_t bucket) const {
    return bucket == maskedBucket() || bucket == table_[lastKeyCell_] ||
           bucket == table_[zeroCell_];
  }

 private:
  [[nodiscard]] uint16_t cellOf(uint64_t key) const;

  const Kernels& kernels_;
  KeyGrid grid_;
  uint16_t zeroCell_ = 0;
  uint16_t lastKeyCell_ = 0;
  std::vector<uint16_t> table_;
};

}  // namespace ndmask
