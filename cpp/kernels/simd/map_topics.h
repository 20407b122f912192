// The parts of the elementwise table. Rows of one name, for different types, make one operation.
#pragma once

#include "cpp/kernels/kernels.h"

namespace ndmask::NDMASK_SIMD {

std::span<const MapOp> arithmeticMaps();
std::span<const MapOp> logicMaps();
std::span<const MapOp> roundingMaps();
std::span<const MapOp> transcendentalMaps();

}  // namespace ndmask::NDMASK_SIMD
