// libc++'s operators new and delete are weak and visible, and Zig's linker for macOS ignores the
// list of exports. These take their place, and are compiled as hidden.
#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <new>

using std::align_val_t;
using std::size_t;

void* operator new(size_t bytes, align_val_t alignment) {
  void* block = nullptr;
  const size_t boundary = std::max(static_cast<size_t>(alignment), sizeof(void*));
  if (posix_memalign(&block, boundary, std::max<size_t>(bytes, 1)) != 0) throw std::bad_alloc();
  return block;
}

void* operator new(size_t bytes) {
  return operator new(bytes, align_val_t{alignof(std::max_align_t)});
}

void* operator new[](size_t bytes) { return operator new(bytes); }
void* operator new[](size_t bytes, align_val_t alignment) { return operator new(bytes, alignment); }

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, size_t /*bytes*/) noexcept { std::free(block); }
void operator delete(void* block, align_val_t /*alignment*/) noexcept { std::free(block); }
void operator delete(void* block, size_t /*bytes*/, align_val_t /*alignment*/) noexcept {
  std::free(block);
}
void operator delete[](void* block) noexcept { std::free(block); }
void operator delete[](void* block, size_t /*bytes*/) noexcept { std::free(block); }
void operator delete[](void* block, align_val_t /*alignment*/) noexcept { std::free(block); }
void operator delete[](void* block, size_t /*bytes*/, align_val_t /*alignment*/) noexcept {
  std::free(block);
}
