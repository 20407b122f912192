#include "cpp/ops/constant_sum.h"

#include <atomic>
#include <vector>

#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {

bool sumIfConstant(const Context& context, const ReduceOp& op, const ReduceRequest& request) {
  constexpr Type kType = kTypeOf<int64_t>;
  const size_t length = request.lines.length;
  if (length < kChunk || request.lines.inner != 1 || request.type != kType ||
      !request.input.data.isConstant() || request.seeds.present || op.name != "sum") {
    return false;
  }
  const Kernels& kernels = context.kernels;
  const size_t size = request.input.data.size;
  std::vector<std::atomic<uint64_t>> counts(request.lines.outer);
  // A flag is an eighth of the usual element.
  parallelRanges(size, kChunk, usefulThreads(size / 8, context.threads),
                 [&](size_t at, size_t end) {
                   MaskReader mask(kernels, request.input.mask);
                   mask.includeOnly(request.where);
                   while (at < end) {
                     const size_t line = at / length;
                     const size_t next = std::min(end, (line + 1) * length);
                     counts[line] += mask.countIncluded(std::exchange(at, next), next);
                   }
                 });

  Reader input(kernels, request.input.data, kType, kType);
  const uint64_t term = *reinterpret_cast<const uint64_t*>(input.read(0, 1));
  Writer values(kernels, request.out.data, kType);
  Writer mask(kernels, request.out.mask, kTypeOf<Bool>);
  for (size_t line = 0; line < counts.size(); ++line) {
    const uint64_t total = term * counts[line];
    const uint8_t isEmpty = counts[line] == 0 ? 1 : 0;
    values.write(line, 1, &total);
    mask.write(line, 1, &isEmpty);
  }
  return true;
}

}  // namespace ndmask
