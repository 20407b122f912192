#pragma once

#include <cstddef>

namespace ndmask {

// Asks the OS to back untouched memory with huge pages, which makes its first write about ten
// times faster. A hint: it does nothing where the OS has no such request.
void preferHugePages(std::byte* data, size_t bytes);

}  // namespace ndmask
