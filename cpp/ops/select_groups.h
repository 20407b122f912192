// lib/backend/fallback/groups/select.ts gives the meaning of each field.
#pragma once

#include "cpp/ops/ops.h"

namespace ndmask {

struct SelectGroupsRequest {
  View order;
  View bounds;
  // Its input has the first element of each line, and its ranks are [groups][lines][ranks].
  SelectRequest selection;
  Axis dataAxis;
  Axis maskAxis;
};

void selectGroups(const Context& context, const SelectGroupsRequest& request);

}  // namespace ndmask
