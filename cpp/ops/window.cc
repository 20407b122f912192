#include "cpp/ops/window.h"

#include "cpp/ops/require.h"
#include "cpp/stream/writer.h"
#include "cpp/windows/kernels.h"

namespace ndmask {
namespace {

void requireReals(Type type) {
  require(type != kBytes && kTypeInfo[widened(type)].size == sizeof(uint64_t) && !hasPadding(type),
          "a window takes real numbers of at most 64 bits");
}

void requireOptional(const View& view, size_t size) {
  if (!view.present) return;
  requireValues(view, size);
  requireReals(view.type);
}

}  // namespace

void window(const Context& context, const WindowRequest& request) {
  const size_t size = checkedSize(request.lines);
  requireNumbers(request.input, size);
  requireNumbers(request.out, size);
  for (const Type type : {request.type, request.input.data.type, request.out.data.type}) {
    requireReals(type);
  }
  if (size == 0) return;
  requireOptional(request.order, request.lines.length);
  requireOptional(request.bounds, request.bounds.size);
  requireOptional(request.spans, request.lines.outer * request.lines.length);
  requireOptional(request.parameters, request.parameters.size);
  require(!request.spans.present || request.after == 0, "a window with spans ends at its place");

  const windows::Series series(context, request);
  if (request.kernel <= WindowKernel::kMax) {
    windows::slide(series);
  } else if (request.kernel <= WindowKernel::kQuantile) {
    windows::slideRanks(series);
  } else if (request.kernel <= WindowKernel::kEwmStd) {
    windows::fade(series);
  } else {
    windows::scanTimes(series);
  }
}

}  // namespace ndmask
