// Gathers strided values and their strided mask in one loop, as those of one field of many records.
// In separate loops, memory would idle while the mask is gathered.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cpp/stream/view.h"

namespace ndmask {

// Whether both have gaps and one axis, and the values visit every cache line of some megabytes.
bool isSweepable(const MaskedView& view);

// As View::gather on each, for a sweepable view that is read from start to end.
void sweep(const MaskedView& view, size_t start, size_t count, std::byte* values, uint8_t* flags);

}  // namespace ndmask
