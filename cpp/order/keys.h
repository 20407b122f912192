// Turns the items of any view into keys: one or more 64-bit words that compare as a sort must
// compare the items. Everything else in this folder sees only keys.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cpp/ops/ops.h"
#include "cpp/stream/reader.h"

namespace ndmask {

// The same places, with each item read as an unsigned integer. It must have the size of one.
View asUnsigned(const View& view);

// How the items of one view become keys. Threads share it.
struct Keys {
  // If `widens`, numbers get the keys of their widened type.
  Keys(const View& items, Collation meaning, bool widens = false);

  [[nodiscard]] bool isFloat() const { return format.signBit != 0; }

  View view;
  Collation collation;
  Type readAs;
  size_t words = 1;
  KeyFormat format;
  // Whether an item can be rebuilt from its exact key, bit for bit.
  bool isReversible = false;
};

// Whether items that are equal but differ in their bits, as -0 and 0 do, get one key.
enum class Ties : uint8_t { kMerged, kExact };

class KeyReader {
 public:
  KeyReader(const Kernels& kernels, const Keys& keys, Ties ties = Ties::kMerged)
      : kernels_(kernels),
        keys_(keys),
        ties_(ties),
        reader_(kernels, keys.view, keys.readAs, keys.readAs) {}

  // Writes the words of items [start, start + count), however many, one item after another.
  void read(size_t start, size_t count, uint64_t* out);

 private:
  void encode(const std::byte* items, size_t count, uint64_t* out);

  const Kernels& kernels_;
  const Keys& keys_;
  Ties ties_;
  Reader reader_;
  Scratch parts_{2 * kChunk * sizeof(uint64_t)};
};

}  // namespace ndmask
