// The reverse of Reader: takes packed chunks from a kernel and stores them in any view.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "cpp/stream/converter.h"
#include "cpp/stream/view.h"

namespace ndmask {

// Whether its items have bytes that hold no value, which a Writer sets to zero.
bool hasPadding(Type type);

class Writer {
 public:
  // Takes values of type `from`. Ignores them if the view is absent.
  Writer(const Kernels& kernels, const View& view, Type from);
  ~Writer();

  // Where a kernel should put this chunk: the view's own memory if it can, which saves a copy.
  std::byte* landing(size_t start, size_t count);

  // How a kernel that makes a chunk from `inputs`, in one loop, should store it at its landing.
  Stores storesTo(const std::byte* landing, std::span<const void* const> inputs);

  // A buffer for one chunk that is never the view's own memory.
  std::byte* buffer() { return chunk_.data(); }

  // Stores at most one chunk, leaving out the elements whose byte in `skip` is not 0.
  void write(size_t start, size_t count, const void* chunk, const uint8_t* skip = nullptr);

 private:
  const Kernels& kernels_;
  const View& view_;
  Converter converter_;
  Scratch chunk_;
  Scratch converted_{kChunk * kLargestNumber};
  bool hasStreamed_ = false;
};

}  // namespace ndmask
