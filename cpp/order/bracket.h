// Two values that a sample puts on either side of some ranks. One pass of comparisons then leaves
// only the few values between them to be ordered.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "cpp/kernels/kernels.h"

namespace ndmask {

// Where the ends of a bracket lie in the sorted sample. Either may be beyond it.
struct Reach {
  // The ends lie `margin * sqrt(sampled)` places beyond the rising `ranks` of `valid` values. A
  // rank's place in a sample has a standard deviation of at most `sqrt(sampled) / 2`.
  Reach(size_t sampled, size_t valid, std::span<const size_t> ranks, double margin);

  double low;
  double high;
  double share;  // The part of the valid values to expect between the ends.
};

// The bits of two values, not their keys.
struct Bracket {
  static Bracket widest(const Kernels& kernels, const KeyFormat& format);

  // The sample holds values. It and as many words of `spare` are spoilt.
  static Bracket of(const Kernels& kernels, const KeyFormat& format, std::span<uint64_t> sample,
                    uint64_t* spare, const Reach& reach);

  uint64_t low;
  uint64_t high;
};

}  // namespace ndmask
