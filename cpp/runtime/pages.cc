#include "cpp/runtime/pages.h"

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>

#include <memory>
#include <span>
#endif

namespace ndmask {

#ifdef __linux__
namespace {

// MADV_POPULATE_WRITE, which older headers lack. Kernels before 5.14 refuse it.
constexpr int kPopulateWrite = 23;

size_t pageSize() { return static_cast<size_t>(sysconf(_SC_PAGESIZE)); }

std::span<std::byte> wholePagesIn(std::byte* data, size_t bytes) {
  void* start = data;
  if (std::align(pageSize(), pageSize(), start, bytes) == nullptr) return {};
  return {static_cast<std::byte*>(start), bytes - (bytes % pageSize())};
}

}  // namespace

void preferHugePages(std::byte* data, size_t bytes) {
  const std::span pages = wholePagesIn(data, bytes);
  if (!pages.empty()) madvise(pages.data(), pages.size(), MADV_HUGEPAGE);
}

void fetchPages(std::byte* data, size_t bytes) {
  const std::span pages = wholePagesIn(data, bytes);
  // A heap grows at its end, so a block whose last page is there has been used before.
  unsigned char state = 0;
  if (pages.empty() || mincore(pages.last(pageSize()).data(), 1, &state) != 0) return;
  if ((state & 1) == 0) madvise(pages.data(), pages.size(), kPopulateWrite);
}
#else
void preferHugePages(std::byte* /*data*/, size_t /*bytes*/) {}
void fetchPages(std::byte* /*data*/, size_t /*bytes*/) {}
#endif

}  // namespace ndmask
