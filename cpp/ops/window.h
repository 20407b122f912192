// Statistics that move along series; lib/backend/fallback/windows/request.ts explains each field.
#pragma once

#include "cpp/ops/ops.h"

namespace ndmask {

enum class WindowKernel : uint8_t {
  kCount,
  kSum,
  kMean,
  kVar,
  kStd,
  kMin,
  kMax,
  kMedian,
  kQuantile,
  kEwmMean,
  kEwmVar,
  kEwmStd,
  kSpans,
};

struct WindowRequest {
  WindowKernel kernel;
  Type type;
  bool hasNaT;
  Lines lines;
  size_t before;
  size_t after;
  size_t minCount;
  size_t months;
  double ddof;
  MaskedView input;
  View order;
  View bounds;
  View spans;
  View parameters;
  MaskedView out;
};

void window(const Context& context, const WindowRequest& request);

}  // namespace ndmask
