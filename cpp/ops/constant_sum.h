// The sum of a broadcast integer, which is how valid elements are counted, needs only the mask.
#pragma once

#include "cpp/ops/ops.h"

namespace ndmask {

// Does the reduction and returns true, if it is such a sum along long lines. `reduce` checks it.
bool sumIfConstant(const Context& context, const ReduceOp& op, const ReduceRequest& request);

}  // namespace ndmask
