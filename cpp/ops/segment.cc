// A counting sort of positions by their codes. Each part of the input is counted first, so that
// every thread knows where its positions go.
#include <algorithm>
#include <utility>
#include <vector>

#include "cpp/groups/code_streams.h"
#include "cpp/ops/labels.h"
#include "cpp/ops/require.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {

void segment(const Context& context, const SegmentRequest& request) {
  const size_t size = request.codes.size;
  const size_t buckets = request.bounds.size;
  requireNumbers(request.codes, size);
  requireNumbers(request.bounds, buckets);
  require(size <= kMostKeys && buckets >= 1 && buckets - 1 <= kMostKeys, "there are too many keys");
  uint32_t* order = nullptr;
  if (request.order.present && size > 0) {
    requireNumbers(request.order, size);
    order = reinterpret_cast<uint32_t*>(request.order.direct(0, size));
    require(order != nullptr && request.order.type == kTypeOf<uint32_t>,
            "the order must be packed, and of type uint32");
  }

  // Beyond one part, the counts take at most two bytes for each element.
  const size_t parts =
      std::clamp<size_t>(size / (2 * buckets), 1, usefulThreads(size, context.threads));
  const size_t pitch = buckets + kCacheLine;
  std::vector<uint32_t> places(parts * pitch);
  const auto forEachChunk = [&](const auto& visit) {
    parallelEach(parts, parts, [&](size_t part) {
      forEachCodeChunk(context.kernels, request.codes, part * size / parts,
                       (part + 1) * size / parts, static_cast<uint32_t>(buckets - 1),
                       [&](size_t start, std::span<uint32_t> codes) {
                         visit(&places[part * pitch], static_cast<uint32_t>(start), codes);
                       });
    });
  };

  forEachChunk([](uint32_t* counts, uint32_t, std::span<uint32_t> codes) {
    for (const uint32_t code : codes) ++counts[code];
  });
  uint32_t total = 0;
  for (size_t code = 0; code < buckets; ++code) {
    for (size_t part = 0; part < parts; ++part) {
      total += std::exchange(places[(part * pitch) + code], total);
    }
  }
  writeCodes(context.kernels, request.bounds, std::span(places).first(buckets));
  if (order == nullptr) return;
  forEachChunk([order, size](uint32_t* next, uint32_t position, std::span<uint32_t> codes) {
    for (const uint32_t code : codes) {
      // Another thread may have changed the codes since they were counted.
      uint32_t* place = order + std::min<size_t>(next[code]++, size - 1);
      prefetch(place, kCacheLine);
      *place = position++;
    }
  });
}

}  // namespace ndmask
