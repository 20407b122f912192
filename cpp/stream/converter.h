// Any cast as a short chain of kernels through a hub type, so that the number of kernels grows
// with the number of types and not with its square. No chain rounds twice.
#pragma once

#include <array>
#include <cstddef>

#include "cpp/kernels/kernels.h"
#include "cpp/runtime/scratch.h"

namespace ndmask {

// The most elements that pass through a kernel at once: a few such buffers fit the L1 cache.
inline constexpr size_t kChunk = 2048;

// What a value beyond the target's range becomes.
enum class Overflow : uint8_t {
  kDefault,   // As kSpill, but float8_e4m3fn saturates, as it does in PyTorch.
  kSaturate,  // The nearest finite value.
  kSpill,     // Floats give infinity, or NaN if they have none. Integers wrap.
};

class Converter {
 public:
  explicit Converter(const Kernels& kernels) : casts_(kernels.casts) {}

  // Extends the chain by one cast. There is room for two.
  void append(Type from, Type to, Overflow overflow = Overflow::kDefault);

  [[nodiscard]] bool isIdentity() const { return length_ == 0; }

  // Converts at most kChunk elements. Must not be called on the identity.
  void run(const std::byte* in, std::byte* out, size_t count);

 private:
  struct Stage {
    CastKernel kernel;
    size_t parts;  // 2 when a real kernel handles both parts of complex numbers.
  };

  void appendReal(Type from, Type to, Overflow overflow, size_t parts);
  void push(CastKernel kernel, size_t parts);

  const CastTable& casts_;
  std::array<Stage, 12> stages_;
  size_t length_ = 0;
  Scratch between_{2 * kChunk * kLargestNumber};
};

}  // namespace ndmask
