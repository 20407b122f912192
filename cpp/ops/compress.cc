// Packs the unmasked items together, or the positions of true flags. Each part of the input is
// counted first, so that every thread knows where its items go.
#include <algorithm>
#include <numeric>
#include <vector>

#include "cpp/ops/require.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// Reads as the sequence 0, 1, 2 and so on.
class Positions {
 public:
  const std::byte* read(size_t start, size_t count) {
    std::iota(chunk_.data<uint64_t>(), chunk_.data<uint64_t>() + count, uint64_t{start});
    return chunk_.data();
  }

 private:
  Scratch chunk_{kChunk * sizeof(uint64_t)};
};

// Keeps those of `size` items whose flag is `keptFlag`. openItems() gives a reader of them.
template <class OpenItems>
void keep(const Context& context, size_t size, const View& flags, bool keptFlag, const View& out,
          const OpenItems& openItems) {
  const size_t threads = usefulThreads(size, context.threads);
  const size_t parts = threads == 1 ? 1 : threads * kTasksPerThread;
  const auto boundary = [&](size_t part) { return std::min(size, part * divideUp(size, parts)); };
  const auto forEachPart = [&](const auto& body) {
    parallelEach(parts, threads, [&](size_t part) {
      MaskReader mask(context.kernels);
      keptFlag ? mask.includeOnly(flags) : mask.exclude(flags);
      body(mask, part);
    });
  };

  std::vector<size_t> offsets(parts + 1);
  forEachPart([&](MaskReader& mask, size_t part) {
    offsets[part + 1] = mask.countIncluded(boundary(part), boundary(part + 1));
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  require(offsets.back() == out.size, "the output must have one item for each that is kept");

  forEachPart([&](MaskReader& mask, size_t part) {
    auto values = openItems();
    Writer writer(context.kernels, out, out.type);
    const size_t chunk = chunkLength(out);
    size_t written = offsets[part];
    for (size_t start = boundary(part); start < boundary(part + 1); start += chunk) {
      const size_t count = std::min(chunk, boundary(part + 1) - start);
      // The kernel needs room for every item, which near the end of a part is the next part's.
      const bool hasRoom = written + count <= offsets[part + 1];
      std::byte* landing = hasRoom ? writer.landing(written, count) : writer.buffer();
      const size_t kept = context.kernels.compact(
          values.read(start, count), mask.read(start, count), landing, count, out.itemsize);
      require(written + kept <= offsets[part + 1], "the mask changed during the operation");
      if (kept > 0) writer.write(written, kept, landing);
      written += kept;
    }
    require(written == offsets[part + 1], "the mask changed during the operation");
  });
}

}  // namespace

void compress(const Context& context, const MaskedView& input, const View& out) {
  const size_t size = input.data.size;
  requireValues(input.data, size);
  requireFlags(input.mask, size);
  requireItemsOf(input.data, out, out.size);
  keep(context, size, input.mask, false, out, [&] { return Reader(context.kernels, input.data); });
}

void nonzero(const Context& context, const View& flags, const View& out) {
  requireValues(flags, flags.size);
  requireFlags(flags, flags.size);
  require(out.present && out.type == kTypeOf<int64_t>, "positions must be of type int64");
  keep(context, flags.size, flags, true, out, [] { return Positions(); });
}

}  // namespace ndmask
