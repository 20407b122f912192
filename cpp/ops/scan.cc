// Running totals along lines. Threads share out the lines, since each line is sequential.
#include <algorithm>

#include "cpp/ops/require.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {

void scan(const Context& context, const ScanRequest& request) {
  const ScanOp& op = requireOp(context.kernels.scans, request.op);
  const Lines lines = request.lines;
  const size_t size = checkedSize(lines);
  require(request.type != kBytes, "raw bytes cannot be scanned");
  requireNumbers(request.input, size);
  requireNumbers(request.out, size);
  if (size == 0) return;

  constexpr size_t kTileWidth = 512;
  const Type type = widened(request.type);
  const size_t tilesPerRow = divideUp(lines.inner, kTileWidth);
  // Whole rows follow each other in the input, so several make one chunk.
  const size_t rowsPerChunk = tilesPerRow == 1 ? kChunk / lines.inner : 1;

  const auto scanTiles = [&](size_t begin, size_t end) {
    Reader values(context.kernels, request.input.data, request.type, type);
    MaskReader mask(context.kernels, request.input.mask);
    Writer writer(context.kernels, request.out, type);
    Scratch running(kTileWidth * kLargestNumber);
    for (size_t tile = begin; tile < end; ++tile) {
      const size_t column = tile % tilesPerRow * kTileWidth;
      const size_t width = std::min(kTileWidth, lines.inner - column);
      const size_t origin = (tile / tilesPerRow * lines.length * lines.inner) + column;
      for (size_t row = 0; row < lines.length; row += rowsPerChunk) {
        stopIfCancelled();
        const size_t rows = std::min(rowsPerChunk, lines.length - row);
        const size_t start = origin + (row * lines.inner);
        const size_t count = rows * width;
        std::byte* results = writer.landing(start, count);
        op.kernels[type](values.read(start, count), mask.read(start, count), results, rows, width,
                         running.data(), row == 0);
        writer.write(start, count, results);
      }
    }
  };
  parallelRanges(lines.outer * tilesPerRow, 1, usefulThreads(size, context.threads), scanTiles);
}

}  // namespace ndmask
