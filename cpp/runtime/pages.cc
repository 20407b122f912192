#include "cpp/runtime/pages.h"

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>

#include <memory>
#endif

namespace ndmask {

void preferHugePages([[maybe_unused]] std::byte* data, [[maybe_unused]] size_t bytes) {
#ifdef __linux__
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  void* start = data;
  if (std::align(page, page, start, bytes) != nullptr) {
    madvise(start, bytes - (bytes % page), MADV_HUGEPAGE);
  }
#endif
}

}  // namespace ndmask
