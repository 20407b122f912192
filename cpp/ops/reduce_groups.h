// lib/backend/fallback/groups/reduce.ts gives the meaning of each field.
#pragma once

#include <array>

#include "cpp/groups/statistics.h"
#include "cpp/ops/ops.h"

namespace ndmask {

struct ReduceGroupsRequest {
  GroupKernel kernel;
  Type type;
  Lines lines;
  size_t groups;
  size_t slabs;
  double ddof;
  View codes;
  View values;
  View weights;
  std::array<View, 2> masks;
  View centers;
  MaskedView out;
};

void reduceGroups(const Context& context, const ReduceGroupsRequest& request);

}  // namespace ndmask
