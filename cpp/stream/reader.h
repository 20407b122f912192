// Turns any view into chunks that are packed, aligned and of the type that a kernel wants. Data
// that is so already is never copied, and no kernel has to know about strides or byte order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "cpp/stream/converter.h"
#include "cpp/stream/gatherer.h"
#include "cpp/stream/view.h"

namespace ndmask {

alignas(64) inline constexpr std::array<uint8_t, kChunk> kNothingMasked{};

// How many of the view's items make a chunk. Raw items can be far larger than any number.
inline size_t chunkLength(const View& view) {
  return std::clamp<size_t>(kChunk * kLargestNumber / std::max<size_t>(view.itemsize, 1), 1,
                            kChunk);
}

// The flat indices first + row * step + column, for each row and column.
struct Grid {
  size_t first;
  size_t step;
  size_t rows;
  size_t columns;

  [[nodiscard]] bool isOneChunk() const { return step == columns && rows * columns <= kChunk; }
};

class Reader {
 public:
  static constexpr size_t kMaxRows = 8;

  // Yields the view's values cast to `through`, and from there to `to`.
  Reader(const Kernels& kernels, const View& view, Type through, Type to,
         Overflow overflow = Overflow::kDefault);
  Reader(const Kernels& kernels, const View& view) : Reader(kernels, view, view.type, view.type) {}

  // At most one chunk, valid until the next call.
  const std::byte* read(size_t start, size_t count);

  // As read, but any copy that has to be made goes to `landing`.
  const std::byte* read(size_t start, size_t count, std::byte* landing);

  // The same, for any number of elements.
  const std::byte* readAll(size_t start, size_t count, std::byte* landing);

  // At most kMaxRows rows of at most one chunk each, or any number that together are one chunk.
  Rows read(const Grid& grid);

  // Converts at most one chunk that the caller has gathered from the view.
  const std::byte* converted(const std::byte* packed, size_t count);

 private:
  const View& view_;
  Converter converter_;
  size_t itemsize_;
  Gatherer gatherer_;
  Scratch gathered_;
  Scratch chunk_;
  Scratch rows_;
  // What chunk_ holds. Two passes over a block, and broadcast scalars, ask for it again.
  size_t heldStart_ = 0;
  size_t heldCount_ = 0;
};

// The union of up to a few optional masks, some of which may mark what to keep instead.
class MaskReader {
 public:
  static constexpr size_t kMaxMasks = kMaxMapInputs + 2;

  explicit MaskReader(const Kernels& kernels) : kernels_(kernels) {}
  MaskReader(const Kernels& kernels, const View& mask) : kernels_(kernels) { exclude(mask); }

  void exclude(const View& mask) { add(mask, false); }
  void includeOnly(const View& where) { add(where, true); }
  [[nodiscard]] bool isEmpty() const { return count_ == 0; }

  // Not 0 for each excluded element. All zeros if there is no mask.
  const uint8_t* read(size_t start, size_t count);
  Rows read(const Grid& grid);

  // As read, but always into `landing`, and as 0 or 1.
  const uint8_t* read(size_t start, size_t count, uint8_t* landing);

  // The same, for any number of elements.
  void readAll(size_t start, size_t count, uint8_t* landing);

  // How many of the elements [begin, end) are not excluded.
  size_t countIncluded(size_t begin, size_t end);

 private:
  struct Source {
    const View* view = nullptr;
    bool inverted = false;
    Gatherer gatherer;
  };

  void add(const View& view, bool inverted);

  const Kernels& kernels_;
  std::array<Source, kMaxMasks> sources_;
  size_t count_ = 0;
  Scratch gathered_{kChunk};
  Scratch rows_{Reader::kMaxRows * kChunk};
};

}  // namespace ndmask
