// Turns the bits of widened values into unsigned keys of their order, and back.
#pragma once

#include <cstdint>

#include "cpp/ops/window.h"

namespace ndmask::windows {

// The keys are rotated until NaN and NaT come last, whether the other values rise or fall.
class Ranking {
 public:
  explicit Ranking(const WindowRequest& request, bool falls = false)
      : magnitude_(isInexact(request.type) ? ~kSign : 0),
        flip_((request.type == kTypeOf<uint64_t> ? 0 : kSign) ^ (falls ? ~uint64_t{0} : 0)) {
    if (isFloat()) {
      rotation_ = kNaNs;
      last_ -= 2 * kNaNs;
    } else if (request.hasNaT) {
      rotation_ = falls ? 0 : 1;
      last_ -= 1;
    }
  }

  [[nodiscard]] bool isFloat() const { return magnitude_ != 0; }
  [[nodiscard]] uint64_t keyOf(uint64_t bits) const { return (unfolded(bits) ^ flip_) - rotation_; }
  [[nodiscard]] uint64_t bitsOf(uint64_t key) const { return unfolded((key + rotation_) ^ flip_); }
  // Whether it is the key of NaN or NaT.
  [[nodiscard]] bool isVoid(uint64_t key) const { return key > last_; }

  // As keyOf, but -0 counts as 0.
  [[nodiscard]] uint64_t mergedKeyOf(uint64_t bits) const {
    return keyOf(isFloat() && bits == kSign ? 0 : bits);
  }

 private:
  static constexpr uint64_t kSign = uint64_t{1} << 63;
  // Of each sign.
  static constexpr uint64_t kNaNs = (uint64_t{1} << 52) - 1;

  [[nodiscard]] uint64_t unfolded(uint64_t bits) const {
    return bits ^ ((0 - (bits >> 63)) & magnitude_);
  }

  uint64_t magnitude_;
  uint64_t flip_;
  uint64_t rotation_ = 0;
  uint64_t last_ = ~uint64_t{0};
};

}  // namespace ndmask::windows
