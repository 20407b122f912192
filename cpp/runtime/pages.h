// Hints that make the first write to memory cheaper. They do nothing where the OS has no such
// request, and never change a byte.
#pragma once

#include <cstddef>

namespace ndmask {

// Untouched memory in huge pages is about ten times faster to write.
void preferHugePages(std::byte* data, size_t bytes);

// For memory that is about to be written whole. Getting all its pages in one request takes half as
// long as a fault on each.
void fetchPages(std::byte* data, size_t bytes);

}  // namespace ndmask
