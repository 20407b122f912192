// Casts, assignments, and packing and unpacking of records: all are lists of transfers.
#include <algorithm>
#include <array>
#include <bit>

#include "cpp/ops/chunk_step.h"
#include "cpp/ops/require.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// Every field visits a block of records before the next block starts, so each record crosses the
// memory bus once. The block and its columns stay within the L2 cache.
constexpr size_t kBlockBytes = size_t{96} << 10;
// Plain moves cost little to start. In blocks this short, memory works on the next one meanwhile.
constexpr size_t kMovedRows = 128;

class Copier final : public ChunkStep {
 public:
  Copier(const Kernels& kernels, const Transfer& transfer, Overflow overflow)
      : kernels_(kernels),
        transfer_(transfer),
        reader_(kernels, transfer.from, transfer.to.type, transfer.to.type, overflow),
        writer_(kernels, transfer.to, transfer.to.type),
        skipped_(kernels) {
    skipped_.includeOnly(transfer.where);
  }

  void run(size_t start, size_t count) override {
    if (!skipped_.isEmpty()) {
      writer_.write(start, count, reader_.read(start, count), skipped_.read(start, count));
      return;
    }
    if (transfer_.from.isConstant()) {
      writer_.write(start, count, reader_.read(start, count));
      return;
    }
    const size_t itemsize = transfer_.to.itemsize;
    std::byte* landing = writer_.landing(start, count);
    const std::byte* values = reader_.read(start, count, landing);
    // `choose` is the kernel that can stream, and with no flag set it copies.
    if (std::has_single_bit(itemsize) && itemsize <= 8 &&
        writer_.storesTo(landing, std::array<const void*, 1>{values}) == Stores::kStreamed) {
      kernels_.choose(kNothingMasked.data(), values, values, landing, count, itemsize,
                      Stores::kStreamed);
      values = landing;
    }
    writer_.write(start, count, values);
  }

 private:
  const Kernels& kernels_;
  const Transfer& transfer_;
  Reader reader_;
  Writer writer_;
  MaskReader skipped_;
};

void transferRange(const Kernels& kernels, const Transfer& transfer, Overflow overflow,
                   size_t begin, size_t end) {
  Copier copier(kernels, transfer, overflow);
  const size_t chunk = chunkLength(transfer.to);
  for (size_t start = begin; start < end; start += chunk) {
    copier.run(start, std::min(chunk, end - start));
  }
}

// Whether `second` only replaces some of what `first` has just written.
bool overlays(const Transfer& second, const Transfer& first) {
  return !first.where.present && second.where.present && second.to.hasPlacesOf(first.to);
}

// Both transfers in one loop, which writes each element once.
void blendRange(const Kernels& kernels, const Transfer& first, const Transfer& second,
                Overflow overflow, size_t begin, size_t end) {
  const View& to = first.to;
  Reader clear(kernels, first.from, to.type, to.type, overflow);
  Reader flagged(kernels, second.from, to.type, to.type, overflow);
  MaskReader flags(kernels, second.where);
  Writer writer(kernels, to, to.type);
  const size_t chunk = chunkLength(to);
  for (size_t start = begin; start < end; start += chunk) {
    const size_t count = std::min(chunk, end - start);
    std::byte* landing = writer.landing(start, count);
    const std::byte* ifFlagged = flagged.read(start, count);
    const std::byte* ifClear = clear.read(start, count);
    kernels.choose(flags.read(start, count), ifFlagged, ifClear, landing, count, to.itemsize,
                   writer.storesTo(landing, std::array<const void*, 2>{ifFlagged, ifClear}));
    writer.write(start, count, landing);
  }
}

// Whether it only moves one item of each row, between a packed column and a field of records.
bool isFieldMove(const Transfer& transfer, size_t rows) {
  const auto& [from, to, where] = transfer;
  return !where.present && from.type == to.type && !hasPadding(to.type) && to.size == rows &&
         to.ndim == 1 && from.ndim == 1 &&
         (to.direct(0, rows) == nullptr) != (from.direct(0, rows) == nullptr);
}

void moveFields(std::span<const Transfer> transfers, size_t row, size_t count) {
  for (const auto& [from, to, where] : transfers) {
    if (std::byte* column = to.direct(row, count)) {
      from.gather(row, count, column);
    } else {
      to.scatter(row, count, from.direct(row, count), nullptr);
    }
  }
}

void transferRows(const Kernels& kernels, std::span<const Transfer> transfers, size_t rows,
                  Overflow overflow, size_t firstRow, size_t endRow) {
  for (size_t i = 0; i < transfers.size(); ++i) {
    const Transfer& transfer = transfers[i];
    const size_t perRow = transfer.to.size / rows;
    if (i + 1 < transfers.size() && overlays(transfers[i + 1], transfer)) {
      blendRange(kernels, transfer, transfers[++i], overflow, firstRow * perRow, endRow * perRow);
    } else {
      transferRange(kernels, transfer, overflow, firstRow * perRow, endRow * perRow);
    }
  }
}

}  // namespace

void requireValid(const Transfer& transfer) {
  const auto& [from, to, where] = transfer;
  requireValues(from, to.size);
  requireValues(to, from.size);
  requireFlags(where, to.size);
  require((from.type == kBytes) == (to.type == kBytes), "raw bytes cannot be cast");
  require(to.type != kBytes || from.itemsize == to.itemsize, "raw items differ in size");
}

std::unique_ptr<ChunkStep> stepOf(const Kernels& kernels, const Transfer& transfer,
                                  Overflow overflow) {
  return std::make_unique<Copier>(kernels, transfer, overflow);
}

void copy(const Context& context, std::span<const Transfer> transfers, size_t rows,
          Overflow overflow) {
  size_t elements = 0;
  size_t rowBytes = 1;
  for (const Transfer& transfer : transfers) {
    const auto& [from, to, where] = transfer;
    requireValid(transfer);
    require(rows == 0 ? to.size == 0 : to.size % rows == 0, "a transfer has no whole rows");
    elements += to.size;
    if (rows > 0) rowBytes += to.size / rows * std::max(from.itemsize, to.itemsize);
  }
  if (elements == 0) return;

  const bool isOneLoop =
      transfers.size() == 1 || (transfers.size() == 2 && overlays(transfers[1], transfers[0]));
  const bool onlyMoves =
      !isOneLoop && overflow != Overflow::kSaturate &&
      std::ranges::all_of(transfers, [&](const Transfer& each) { return isFieldMove(each, rows); });
  // Every block of a packed output starts as aligned as the first.
  const size_t block =
      std::max<size_t>(kBlockBytes / std::max<size_t>(rowBytes, 1) / kStreamAlignment, 1) *
      kStreamAlignment;
  const size_t rowsAtOnce = onlyMoves ? std::min(block, kMovedRows) : block;
  parallelRanges(rows, block, usefulThreads(elements, context.threads),
                 [&](size_t begin, size_t end) {
                   const size_t step = isOneLoop ? end - begin : rowsAtOnce;
                   for (size_t row = begin; row < end; row += step) {
                     const size_t next = std::min(end, row + step);
                     if (onlyMoves) {
                       moveFields(transfers, row, next - row);
                     } else {
                       transferRows(context.kernels, transfers, rows, overflow, row, next);
                     }
                   }
                 });
}

}  // namespace ndmask
