#pragma once

#include <span>

#include "cpp/kernels/kernels.h"

namespace ndmask {

// The transcendental functions of long doubles and complex numbers. Vectors would not speed these
// up, so every instruction set shares them.
std::span<const MapOp> libmMaps();

}  // namespace ndmask
