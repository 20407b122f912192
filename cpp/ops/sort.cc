// Sorts and partitions. cpp/order finds the order, and this file writes what was asked for.
#include <algorithm>

#include "cpp/ops/require.h"
#include "cpp/order/line_sorter.h"
#include "cpp/stream/movers.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// Writes the items of one view to another in a new order, one batch of lines at a time.
class Permuter {
 public:
  Permuter(const View& from, const View& to, size_t capacity)
      : from_(from), to_(to), copy_(checkedProduct(capacity, from.itemsize)) {}

  void load(size_t origin, size_t size, size_t threads) {
    if (!from_.present || !to_.present) return;
    items_ = from_.direct(origin, size);
    if (items_ != nullptr) return;
    items_ = copy_.data();
    if (threads == 1) {
      gatherer_.gather(from_, origin, size, items_);
      return;
    }
    parallelRanges(size, kChunk, threads, [&](size_t begin, size_t end) {
      Gatherer().gather(from_, origin + begin, end - begin, items_ + (begin * from_.itemsize));
    });
  }

  // At most one chunk.
  void write(size_t start, std::span<const Entry> entries) const {
    if (!to_.present) return;
    Scratch buffer(entries.size() * to_.itemsize);
    std::byte* direct = to_.direct(start, entries.size());
    pack(entries, direct != nullptr ? direct : buffer.data());
    if (direct == nullptr) to_.scatter(start, entries.size(), buffer.data(), nullptr);
  }

  // As write, but as 0 or 1, and all 0 if there is no mask to read.
  void writeFlags(const Kernels& kernels, size_t start, std::span<const Entry> entries) const {
    if (!to_.present) return;
    Scratch buffer(entries.size());
    auto* flags = buffer.data<uint8_t>();
    const uint8_t* none = kNothingMasked.data();
    if (from_.present) pack(entries, buffer.data());
    kernels.uniteFlags(from_.present ? flags : none, none, false, flags, entries.size());
    to_.scatter(start, entries.size(), buffer.data(), nullptr);
  }

 private:
  void pack(std::span<const Entry> entries, std::byte* packed) const {
    withMover(from_.itemsize, 0, [&, items = items_](auto move) {
      std::byte* to = packed;
      for (const Entry& entry : entries) {
        move(std::exchange(to, to + move.size()), items + (entry.index * move.size()));
      }
    });
  }

  const View& from_;
  const View& to_;
  Scratch copy_;
  Gatherer gatherer_;  // Keeps its band of lines from one batch to the next.
  std::byte* items_ = nullptr;
};

// Each entry's position within its line. `position` is where the first of them goes in the batch.
void indicesOf(std::span<const Entry> entries, size_t position, size_t length, uint64_t* indices) {
  size_t lineStart = position / length * length;
  for (size_t i = 0; i < entries.size(); ++i) {
    if (position + i == lineStart + length) lineStart += length;
    indices[i] = entries[i].index - lineStart;
  }
}

void sortEntries(const Context& context, const SortRequest& request, const LineOrder& order,
                 size_t firstLine, size_t endLine) {
  const size_t chunk = chunkLength(request.input.data);
  LineSorter sorter(context, order);
  Permuter data(request.input.data, request.out.data, order.batch() * order.length);
  Permuter mask(request.input.mask, request.out.mask, order.batch() * order.length);
  size_t origin = 0;

  const Sink<Entry> write = [&](size_t position, std::span<const Entry> entries) {
    Writer indexWriter(context.kernels, request.outIndices, kTypeOf<int64_t>);
    for (size_t done = 0; done < entries.size(); done += chunk) {
      const std::span<const Entry> piece =
          entries.subspan(done, std::min(chunk, entries.size() - done));
      const size_t start = origin + position + done;
      data.write(start, piece);
      mask.writeFlags(context.kernels, start, piece);
      if (!request.outIndices.present) continue;
      std::byte* indices = indexWriter.landing(start, piece.size());
      indicesOf(piece, position + done, order.length, reinterpret_cast<uint64_t*>(indices));
      indexWriter.write(start, piece.size(), indices);
    }
  };

  for (size_t line = firstLine; line < endLine; line += order.batch()) {
    const size_t lines = std::min(order.batch(), endLine - line);
    origin = line * order.length;
    data.load(origin, lines * order.length, context.threads);
    mask.load(origin, lines * order.length, context.threads);
    sorter.sort(line, lines, write);
  }
}

void fillFlags(const View& mask, size_t begin, size_t end, bool value) {
  std::array<std::byte, kChunk> flags;
  flags.fill(value ? std::byte{1} : std::byte{0});
  for (size_t start = begin; start < end; start += kChunk) {
    mask.scatter(start, std::min(kChunk, end - start), flags.data(), nullptr);
  }
}

// Sorts the bare keys of one long line and turns them back into items: half the bytes to move, and
// no item to fetch from afar.
template <class Key>
void sortKeys(const Context& context, const SortRequest& request, const Keys& keys, size_t origin) {
  const Kernels& kernels = context.kernels;
  const size_t length = request.length;
  const View out = asUnsigned(request.out.data);
  const auto write = [&](size_t position, std::span<const Key> sorted) {
    Writer writer(kernels, out, kTypeOf<uint64_t>);
    for (size_t done = 0; done < sorted.size(); done += kChunk) {
      const size_t count = std::min(kChunk, sorted.size() - done);
      auto* bits = reinterpret_cast<uint64_t*>(writer.landing(origin + position + done, count));
      const void* words = sorted.data() + done;
      if constexpr (sizeof(Key) < sizeof(uint64_t)) {
        std::copy_n(sorted.data() + done, count, bits);
        words = bits;
      }
      kernels.keys.decode(words, bits, count, keys.format);
      writer.write(origin + position + done, count, bits);
    }
  };
  // The output can hold the buckets, which saves as much fresh memory.
  const bool lendsRoom = out.itemsize == sizeof(Key);
  const size_t masked = sampleSort<Key>(
      context, {.source = sourceOf<Key>(kernels, keys, request.input.mask, origin, Ties::kExact),
                .size = length,
                .sink = write,
                .format = keys.format,
                .maskedFirst = request.maskedFirst,
                .room = lendsRoom ? reinterpret_cast<Key*>(out.direct(origin, length)) : nullptr});

  if (!request.out.mask.present) return;
  const size_t border = origin + (request.maskedFirst ? masked : length - masked);
  fillFlags(request.out.mask, origin, border, request.maskedFirst);
  fillFlags(request.out.mask, border, origin + length, !request.maskedFirst);
}

}  // namespace

void sort(const Context& context, const SortRequest& request) {
  const size_t size = request.input.data.size;
  const size_t length = request.length;
  requireValues(request.input.data, size);
  requireFlags(request.input.mask, size);
  requireFlags(request.out.mask, size);
  if (request.out.data.present) requireItemsOf(request.input.data, request.out.data, size);
  if (request.outIndices.present) requireNumbers(request.outIndices, size);
  if (size == 0) return;
  require(length > 0 && size % length == 0, "the operands have no whole lines");
  require(std::ranges::adjacent_find(request.ranks, std::greater_equal()) == request.ranks.end() &&
              (request.ranks.empty() || request.ranks.back() < length),
          "the ranks must rise, within a line");

  const Keys keys(request.input.data, request.collation);
  const LineOrder order{
      keys, request.input.mask, length, request.maskedFirst, request.partitions, request.ranks};
  const bool needsOnlyKeys = keys.isReversible && length >= kLongLine && !request.partitions &&
                             request.out.data.present && !request.outIndices.present;
  const size_t itemsize = keys.view.itemsize;
  const auto sortWider = itemsize == 4 ? sortKeys<uint32_t> : sortKeys<uint64_t>;
  const auto sortLine = itemsize <= 2 ? sortKeys<uint16_t> : sortWider;
  shareLines(context, size / length, length, [&](const Context& share, size_t begin, size_t end) {
    if (needsOnlyKeys) {
      for (size_t line = begin; line < end; ++line) sortLine(share, request, keys, line * length);
    } else {
      sortEntries(share, request, order, begin, end);
    }
  });
}

}  // namespace ndmask
