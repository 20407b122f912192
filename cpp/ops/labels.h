// The operations that sort keys into groups. Each file of the same name in
// lib/backend/fallback/groups gives the meaning of the fields.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "cpp/ops/ops.h"

namespace ndmask {

// Codes and positions have 32 bits, and one value is kept for "none".
inline constexpr size_t kMostKeys = UINT32_MAX - 1;

struct KeyColumn {
  Collation collation;
  View items;
};

struct LabelRequest {
  std::vector<KeyColumn> columns;
  View mask;
  size_t span;
  View codes;
  View firsts;
  View count;
};

void label(const Context& context, const LabelRequest& request);

struct BinRequest {
  MaskedView input;
  View edges;
  View codes;
};

void bin(const Context& context, const BinRequest& request);

struct SegmentRequest {
  View codes;
  View order;
  View bounds;
};

void segment(const Context& context, const SegmentRequest& request);

}  // namespace ndmask
