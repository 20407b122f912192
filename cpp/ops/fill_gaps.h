// lib/backend/fallback/fill-gaps.ts gives the meaning of each field.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cpp/ops/ops.h"

namespace ndmask {

enum class FillMethod : uint8_t { kForward, kBackward, kLinear };

struct FillGapsRequest {
  FillMethod method;
  size_t limit;
  Lines lines;
  MaskedView series;
  MaskedView source;
  View order;
  View bounds;
  View x;
};

void fillGaps(const Context& context, const FillGapsRequest& request);

}  // namespace ndmask
