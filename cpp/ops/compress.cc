// Packs the unmasked items together. Each part of the input is counted first, so that every thread
// knows where its items go.
#include <algorithm>
#include <numeric>
#include <vector>

#include "cpp/ops/require.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

size_t countValid(MaskReader& mask, size_t begin, size_t end) {
  size_t valid = 0;
  for (size_t start = begin; start < end; start += kChunk) {
    const size_t count = std::min(kChunk, end - start);
    const uint8_t* flags = mask.read(start, count);
    uint16_t zeros = 0;  // Narrow, so that the loop vectorises well.
    for (size_t i = 0; i < count; ++i) zeros += flags[i] == 0 ? 1 : 0;
    valid += zeros;
  }
  return valid;
}

}  // namespace

void compress(const Context& context, const MaskedView& input, const View& out) {
  const size_t size = input.data.size;
  requireValues(input.data, size);
  requireFlags(input.mask, size);
  require(out.present && out.type == input.data.type && out.itemsize == input.data.itemsize,
          "the output must have the type of the input");

  const size_t threads = usefulThreads(size, context.threads);
  const size_t parts = threads == 1 ? 1 : threads * kTasksPerThread;
  const auto boundary = [&](size_t part) { return std::min(size, part * divideUp(size, parts)); };
  const auto forEachPart = [&](const auto& body) {
    parallelRanges(parts, 1, threads, [&](size_t begin, size_t end) {
      MaskReader mask(context.kernels, input.mask);
      for (size_t part = begin; part < end; ++part) body(mask, part);
    });
  };

  std::vector<size_t> offsets(parts + 1);
  forEachPart([&](MaskReader& mask, size_t part) {
    offsets[part + 1] = countValid(mask, boundary(part), boundary(part + 1));
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  require(offsets.back() == out.size, "the output must have one item for each valid one");

  forEachPart([&](MaskReader& mask, size_t part) {
    Reader values(context.kernels, input.data);
    Writer writer(context.kernels, out, out.type);
    const size_t chunk = chunkLength(out);
    size_t written = offsets[part];
    for (size_t start = boundary(part); start < boundary(part + 1); start += chunk) {
      const size_t count = std::min(chunk, boundary(part + 1) - start);
      const size_t kept = context.kernels.compact(
          values.read(start, count), mask.read(start, count), writer.buffer(), count, out.itemsize);
      require(written + kept <= offsets[part + 1], "the mask changed during the operation");
      if (kept > 0) writer.write(written, kept, writer.buffer());
      written += kept;
    }
    require(written == offsets[part + 1], "the mask changed during the operation");
  });
}

}  // namespace ndmask
