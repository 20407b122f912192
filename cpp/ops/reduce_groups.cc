// A statistic of each group. Threads share tiles of columns, slabs of rows and bands of groups. Of
// these only the slabs show in a result, and the request fixes them.
#include "cpp/ops/reduce_groups.h"

#include <algorithm>

#include "cpp/groups/code_streams.h"
#include "cpp/ops/require.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

constexpr size_t kWidestTile = 512;
constexpr size_t kMostSlabs = 1024;
// So that a route fits 32 bits.
constexpr size_t kMostCells = (size_t{1} << 32) - kChunk;
// Elements that do not count go to these cells by turns. A branch around them would mispredict.
constexpr uint32_t kSpareCells = 8;
// Where runs of one code are this long on average, each is added up in registers.
constexpr size_t kLongRun = 32;
constexpr size_t kCachedCells = 4096;

struct Range {
  size_t begin;
  size_t end;

  [[nodiscard]] size_t size() const { return end - begin; }
  [[nodiscard]] bool has(size_t i) const { return i >= begin && i < end; }
};

Range shareOf(size_t total, size_t parts, size_t part) {
  const size_t length = divideUp(total, parts);
  return {std::min(total, part * length), std::min(total, (part + 1) * length)};
}

// The cell of each element of some rows: first come the spare ones, and then [groups][width].
void route(const uint32_t* codes, const uint8_t* mask, size_t rows, size_t width, Range band,
           uint32_t* routes) {
  const auto first = static_cast<uint32_t>(band.begin);
  const auto groups = static_cast<uint32_t>(band.size());
  const auto choose = [](bool isMember, uint8_t flag, uint32_t cell, uint32_t turn) {
    const uint32_t counts =
        0U - (static_cast<uint32_t>(isMember) & static_cast<uint32_t>(flag == 0));
    return ((kSpareCells + cell) & counts) | ((turn % kSpareCells) & ~counts);
  };
  if (width == 1) {
    for (uint32_t i = 0, count = static_cast<uint32_t>(rows); i < count; ++i) {
      const uint32_t group = codes[i] - first;
      routes[i] = choose(group < groups, mask[i], group, i);
    }
    return;
  }
  const auto columns = static_cast<uint32_t>(width);
  for (size_t row = 0; row < rows; ++row, mask += width, routes += width) {
    const uint32_t group = codes[row] - first;
    for (uint32_t i = 0; i < columns; ++i) {
      routes[i] = choose(group < groups, mask[i], (group * columns) + i, i);
    }
  }
}

bool hasLongRuns(const uint32_t* codes, size_t count) {
  // The start of a chunk tells enough.
  const size_t sample = std::min(count, 4 * kLongRun);
  uint32_t changes = 0;
  for (size_t i = 1; i < sample; ++i) changes += codes[i] != codes[i - 1] ? 1 : 0;
  return changes < sample / kLongRun;
}

// Where the run of `code` that is under way at `at` ends.
size_t endOfRun(const uint32_t* codes, size_t at, size_t count, uint32_t code) {
  constexpr size_t kStep = 16;
  for (; at + kStep <= count; at += kStep) {
    uint32_t others = 0;
    for (size_t i = 0; i < kStep; ++i) others |= codes[at + i] ^ code;
    if (others != 0) break;
  }
  while (at < count && codes[at] == code) ++at;
  return at;
}

// Some columns of one outer index. Each slab of each band has its own table of cells.
class Tile {
 public:
  Tile(const Context& context, const ReduceGroupsRequest& request, size_t outer, Range columns)
      : context_(context),
        request_(request),
        statistic_(groupStatistic(request.kernel, request.type)),
        outer_(outer),
        column_(columns.begin),
        width_(columns.size()) {}

  void reduce() const {
    const size_t slabs = request_.slabs;
    const size_t bands = std::min(divideUp(context_.threads, slabs), request_.groups);
    const size_t cells = kSpareCells + (divideUp(request_.groups, bands) * width_);
    // Tables share no cache line.
    const size_t bytes = divideUp(cells * statistic_.cellSize, kCacheLine) * kCacheLine;
    Scratch memory(checkedProduct(bytes, slabs * bands));
    std::byte* tables = memory.data();
    parallelEach(slabs * bands, context_.threads, [&](size_t task) {
      const Table table{tables + (task * bytes), shareOf(request_.groups, bands, task / slabs)};
      reset(table);
      consume(table, shareOf(request_.lines.length, slabs, task % slabs));
    });
    for (size_t band = 0; band < bands; ++band) {
      const Table table{tables + (band * slabs * bytes), shareOf(request_.groups, bands, band)};
      const size_t first = table.band.begin;
      parallelRanges(
          table.band.size(), divideUp(kChunk, width_), context_.threads,
          [&](size_t begin, size_t end) { finalize(table, bytes, {first + begin, first + end}); });
    }
  }

 private:
  struct Table {
    std::byte* cells;
    Range band;
  };

  [[nodiscard]] std::byte* cellsOf(const Table& table, size_t group) const {
    return table.cells +
           ((kSpareCells + ((group - table.band.begin) * width_)) * statistic_.cellSize);
  }

  [[nodiscard]] Reader readerOf(const View& view, Type through) const {
    return {context_.kernels, view, through, statistic_.reads};
  }

  // Calls visit(row, rows, flat index) for chunks of an operand that is [outer][length][inner].
  template <class Visit>
  void forEachChunk(Range rows, size_t length, const Visit& visit) const {
    const size_t inner = request_.lines.inner;
    const size_t step = width_ == inner ? kChunk / inner : 1;
    for (size_t row = rows.begin; row < rows.end; row += step) {
      stopIfCancelled();
      visit(row, std::min(step, rows.end - row), (((outer_ * length) + row) * inner) + column_);
    }
  }

  void reset(const Table& table) const {
    statistic_.reset(table.cells, kSpareCells, nullptr);
    Reader centers = readerOf(request_.centers, statistic_.reads);
    forEachChunk(table.band, request_.groups, [&](size_t group, size_t groups, size_t start) {
      const size_t count = groups * width_;
      statistic_.reset(cellsOf(table, group), count,
                       request_.centers.present ? centers.read(start, count) : nullptr);
    });
  }

  void consume(const Table& table, Range slab) const {
    CodeReader codes(context_.kernels, request_.codes);
    Reader values = readerOf(request_.values, request_.type);
    Reader weights = readerOf(request_.weights, request_.type);
    MaskReader mask(context_.kernels);
    for (const View& view : request_.masks) mask.exclude(view);
    Scratch routes((kChunk + kRoutesAhead) * sizeof(uint32_t));
    Scratch products(kChunk * kLargestNumber);
    Scratch valid(kChunk * kLargestNumber);
    const bool isScattered = table.band.size() * width_ > kCachedCells && width_ < kCacheLine;
    forEachChunk(slab, request_.lines.length, [&](size_t row, size_t rows, size_t start) {
      const uint32_t* groups = codes.read(row, rows);
      if (rows == 1 && !table.band.has(groups[0])) return;
      const size_t count = rows * width_;
      const uint8_t* flags = mask.read(start, count);
      for (size_t at = 0; at < count; at += kCacheLine) prefetch(flags + at, kChunk);
      const std::byte* terms = values.read(start, count);
      if (request_.weights.present) {
        statistic_.weigh(terms, weights.read(start, count), products.data(), count);
        terms = products.data();
      }
      if (width_ == 1 && !statistic_.givesPlaces && hasLongRuns(groups, count)) {
        consumeRuns(table, groups, terms, flags, count, valid.data());
        return;
      }
      route(groups, flags, rows, width_, table.band, routes.data<uint32_t>());
      std::fill_n(routes.data<uint32_t>() + count, kRoutesAhead, 0);
      statistic_.consume(table.cells, routes.data<uint32_t>(), terms, count, start, isScattered);
    });
  }

  void consumeRuns(const Table& table, const uint32_t* codes, const std::byte* terms,
                   const uint8_t* mask, size_t count, std::byte* valid) const {
    const size_t itemsize = kTypeInfo[statistic_.reads].size;
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
      // Volatile, so that the code that is used is the one that was checked.
      const uint32_t group = static_cast<const volatile uint32_t*>(codes)[begin];
      end = endOfRun(codes, begin + 1, count, group);
      if (!table.band.has(group)) continue;
      const size_t kept = context_.kernels.compact(terms + (begin * itemsize), mask + begin, valid,
                                                   end - begin, itemsize);
      statistic_.consumeRun(cellsOf(table, group), valid, kept);
    }
  }

  // The tables of later slabs follow the first, `step` bytes apart.
  void finalize(const Table& table, size_t step, Range share) const {
    Writer values(context_.kernels, request_.out.data, statistic_.writes);
    Writer mask(context_.kernels, request_.out.mask, kTypeOf<Bool>);
    const Lines lines = request_.lines;
    forEachChunk(share, request_.groups, [&](size_t group, size_t groups, size_t start) {
      const size_t count = groups * width_;
      std::byte* cells = cellsOf(table, group);
      for (size_t slab = 1; slab < request_.slabs; ++slab) {
        statistic_.merge(cells, cells + (slab * step), count);
      }
      statistic_.finalize(cells, count, request_.ddof, values.buffer(),
                          reinterpret_cast<uint8_t*>(mask.buffer()));
      if (statistic_.givesPlaces && lines.length > 0) {
        for (uint64_t& place : std::span(reinterpret_cast<uint64_t*>(values.buffer()), count)) {
          place = place / lines.inner % lines.length;
        }
      }
      values.write(start, count, values.buffer());
      mask.write(start, count, mask.buffer());
    });
  }

  const Context& context_;
  const ReduceGroupsRequest& request_;
  const GroupStatistic& statistic_;
  size_t outer_;
  size_t column_;
  size_t width_;
};

}  // namespace

void reduceGroups(const Context& context, const ReduceGroupsRequest& request) {
  const Lines lines = request.lines;
  const size_t size = checkedSize(lines);
  const size_t results = checkedSize({lines.outer, request.groups, lines.inner});
  require(request.type != kBytes, "raw bytes cannot be reduced");
  require(request.slabs > 0 && request.slabs <= kMostSlabs, "the number of slabs is out of range");
  require(request.groups <= kMostCells, "there are too many groups");
  requireNumbers(request.codes, lines.length);
  requireNumbers(request.values, size);
  if (request.weights.present) requireNumbers(request.weights, size);
  for (const View& mask : request.masks) requireFlags(mask, size);
  if (request.centers.present) requireNumbers(request.centers, results);
  requireNumbers(request.out, results);
  if (results == 0) return;

  const size_t tilesPerRow =
      divideUp(lines.inner, std::min(kWidestTile, kMostCells / request.groups));
  const size_t tiles = lines.outer * tilesPerRow;
  const size_t threads = usefulThreads(size + results, context.threads);
  const bool sharesTiles = tiles >= threads;
  const Context each{context.kernels, sharesTiles ? 1 : threads};
  parallelRanges(tiles, 1, sharesTiles ? threads : 1, [&](size_t begin, size_t end) {
    for (size_t tile = begin; tile < end; ++tile) {
      const Range columns = shareOf(lines.inner, tilesPerRow, tile % tilesPerRow);
      Tile(each, request, tile / tilesPerRow, columns).reduce();
    }
  });
}

}  // namespace ndmask
