// Working memory for kernels. Thread stacks are too small for it (128 kB on musl), and malloc
// would map and fault the larger blocks on every call, so each thread keeps its blocks for reuse.
#pragma once

#include <cstddef>
#include <memory>

namespace ndmask {

class Scratch {
 public:
  // Takes no memory until data() is called.
  explicit Scratch(size_t bytes) : bytes_(bytes) {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    if (block_) release();
  }

  // Uninitialised, and aligned for any vector.
  template <class T = std::byte>
  T* data() {
    if (!block_) acquire();
    return reinterpret_cast<T*>(block_.get());
  }

  struct Free {
    void operator()(std::byte* block) const;
  };
  using Block = std::unique_ptr<std::byte, Free>;

 private:
  void acquire();
  void release() noexcept;

  size_t bytes_;
  Block block_;
};

}  // namespace ndmask
