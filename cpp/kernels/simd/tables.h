// The files of this folder are compiled once for each instruction set, into namespace NDMASK_SIMD.
// They get no -mavx flags. Highway's HWY_BEFORE_NAMESPACE widens only the functions that follow
// it, so inline functions of shared headers stay at the baseline whichever copy the linker keeps.
#pragma once

#include "cpp/kernels/kernels.h"

namespace ndmask::NDMASK_SIMD {

const CastTable& castTable();
std::span<const MapOp> mapOps();
std::span<const ReduceOp> reduceOps();
std::span<const ScanOp> scanOps();
KeyKernels keyKernels();
const PerType<SieveKernels>& sieveKernels();
const PerType<ProductKernels>& productKernels();
const Kernels& kernels();

}  // namespace ndmask::NDMASK_SIMD
