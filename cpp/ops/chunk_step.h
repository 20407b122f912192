// `map` and `copy` a chunk at a time, for a program that takes turns between several.
#pragma once

#include <memory>

#include "cpp/ops/ops.h"

namespace ndmask {

// It refers to its request, which must outlive it.
class ChunkStep {
 public:
  ChunkStep() = default;
  ChunkStep(const ChunkStep&) = delete;
  ChunkStep& operator=(const ChunkStep&) = delete;
  virtual ~ChunkStep() = default;

  virtual void run(size_t start, size_t count) = 0;
};

void requireValid(const Kernels& kernels, const MapRequest& request);
void requireValid(const Transfer& transfer);

std::unique_ptr<ChunkStep> stepOf(const Kernels& kernels, const MapRequest& request);
std::unique_ptr<ChunkStep> stepOf(const Kernels& kernels, const Transfer& transfer,
                                  Overflow overflow);

}  // namespace ndmask
