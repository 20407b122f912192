#include "cpp/runtime/scratch.h"

#include <algorithm>
#include <array>
#include <bit>
#include <new>
#include <utility>

#include "cpp/runtime/pages.h"

namespace ndmask {
namespace {

constexpr std::align_val_t kAlignment{64};

// Blocks come in powers of two from 4 kB to 2 MB. Larger ones are not kept.
constexpr size_t kSmallestBlock = 4096;
constexpr size_t kSizeClasses = 10;

struct Shelf {
  std::array<Scratch::Block, 12> blocks;
  size_t count = 0;
};

thread_local std::array<Shelf, kSizeClasses> shelves;

size_t sizeClass(size_t bytes) {
  return static_cast<size_t>(std::bit_width((std::max<size_t>(bytes, 1) - 1) / kSmallestBlock));
}

}  // namespace

void Scratch::Free::operator()(std::byte* block) const { ::operator delete(block, kAlignment); }

void Scratch::acquire() {
  const size_t index = sizeClass(bytes_);
  const bool kept = index < kSizeClasses;
  if (kept && shelves[index].count > 0) {
    block_ = std::move(shelves[index].blocks[--shelves[index].count]);
    return;
  }
  const size_t size = kept ? kSmallestBlock << index : bytes_;
  block_.reset(static_cast<std::byte*>(::operator new(size, kAlignment)));
  if (!kept) preferHugePages(block_.get(), size);
}

void Scratch::release() noexcept {
  const size_t index = sizeClass(bytes_);
  if (index >= kSizeClasses) return;
  Shelf& shelf = shelves[index];
  if (shelf.count < shelf.blocks.size()) shelf.blocks[shelf.count++] = std::move(block_);
}

}  // namespace ndmask
