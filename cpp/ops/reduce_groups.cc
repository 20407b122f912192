// A statistic of each group. Threads share tiles of columns, slabs of rows and bands of groups. Of
// these only the slabs show in a result, and the request fixes them.
#include "cpp/ops/reduce_groups.h"

#include <algorithm>

#include "cpp/ops/require.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

constexpr size_t kWidestTile = 512;
constexpr size_t kMostSlabs = 1024;

struct Range {
  size_t begin;
  size_t end;

  [[nodiscard]] size_t size() const { return end - begin; }
};

Range shareOf(size_t total, size_t parts, size_t part) {
  const size_t length = divideUp(total, parts);
  return {std::min(total, part * length), std::min(total, (part + 1) * length)};
}

// Some columns of one outer index. Its table of cells is [slabs][groups][columns].
class Tile {
 public:
  Tile(const Context& context, const ReduceGroupsRequest& request, size_t outer, Range columns)
      : context_(context),
        request_(request),
        statistic_(groupStatistic(request.kernel, request.type)),
        outer_(outer),
        column_(columns.begin),
        width_(columns.size()),
        cells_(request.groups * width_),
        memory_(checkedProduct(checkedProduct(cells_, request.slabs), statistic_.cellSize)),
        table_(memory_.data()) {}

  void reduce() const {
    const size_t slabs = request_.slabs;
    const size_t bands = std::min(divideUp(context_.threads, slabs), request_.groups);
    parallelEach(slabs * bands, context_.threads, [&](size_t task) {
      const Range band = shareOf(request_.groups, bands, task % bands);
      reset(task / bands, band);
      consume(task / bands, band);
    });
    parallelRanges(request_.groups, divideUp(kChunk, width_), context_.threads,
                   [&](size_t begin, size_t end) { finalize({begin, end}); });
  }

 private:
  [[nodiscard]] std::byte* cellsOf(size_t slab, size_t group) const {
    return table_ + (((slab * cells_) + (group * width_)) * statistic_.cellSize);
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

  void reset(size_t slab, Range band) const {
    Reader centers = readerOf(request_.centers, statistic_.reads);
    forEachChunk(band, request_.groups, [&](size_t group, size_t groups, size_t start) {
      const size_t count = groups * width_;
      statistic_.reset(cellsOf(slab, group), count,
                       request_.centers.present ? centers.read(start, count) : nullptr);
    });
  }

  // Lists the members of a band, with no branch that a random mask would mispredict.
  size_t list(const uint32_t* codes, const uint8_t* mask, size_t rows, Range band, uint16_t* places,
              size_t* cells) const {
    const size_t width = width_;
    size_t count = 0;
    const auto offer = [&](size_t place, size_t cell, bool isMember) {
      places[count] = static_cast<uint16_t>(place);
      cells[count] = cell;
      count += static_cast<size_t>(isMember) & static_cast<size_t>(mask[place] == 0);
    };
    if (width == 1) {
      for (size_t row = 0; row < rows; ++row) {
        const size_t group = codes[row] - band.begin;
        offer(row, group, group < band.size());
      }
      return count;
    }
    for (size_t row = 0; row < rows; ++row) {
      const size_t group = codes[row] - band.begin;
      if (group >= band.size()) continue;
      for (size_t i = 0; i < width; ++i) offer((row * width) + i, (group * width) + i, true);
    }
    return count;
  }

  void consume(size_t slab, Range band) const {
    Reader codes(context_.kernels, request_.codes, kTypeOf<uint32_t>, kTypeOf<uint32_t>);
    Reader values = readerOf(request_.values, request_.type);
    Reader weights = readerOf(request_.weights, request_.type);
    MaskReader mask(context_.kernels);
    for (const View& view : request_.masks) mask.exclude(view);
    Scratch places(kChunk * sizeof(uint16_t));
    Scratch cells((kChunk + Members::kLookahead) * sizeof(size_t));
    Scratch products(kChunk * kLargestNumber);
    const size_t length = request_.lines.length;
    const Range share = shareOf(length, request_.slabs, slab);
    forEachChunk(share, length, [&](size_t row, size_t rows, size_t start) {
      const size_t size = rows * width_;
      const size_t count =
          list(reinterpret_cast<const uint32_t*>(codes.read(row, rows)), mask.read(start, size),
               rows, band, places.data<uint16_t>(), cells.data<size_t>());
      if (count == 0) return;
      std::fill_n(cells.data<size_t>() + count, Members::kLookahead, 0);
      const std::byte* terms = values.read(start, size);
      if (request_.weights.present) {
        statistic_.weigh(terms, weights.read(start, size), products.data(), size);
        terms = products.data();
      }
      statistic_.consume(cellsOf(slab, band.begin),
                         {start, count, places.data<uint16_t>(), cells.data<size_t>()}, terms);
    });
  }

  void finalize(Range band) const {
    Writer values(context_.kernels, request_.out.data, statistic_.writes);
    Writer mask(context_.kernels, request_.out.mask, kTypeOf<Bool>);
    const Lines lines = request_.lines;
    forEachChunk(band, request_.groups, [&](size_t group, size_t groups, size_t start) {
      const size_t count = groups * width_;
      for (size_t slab = 1; slab < request_.slabs; ++slab) {
        statistic_.merge(cellsOf(0, group), cellsOf(slab, group), count);
      }
      statistic_.finalize(cellsOf(0, group), count, request_.ddof, values.buffer(),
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
  size_t cells_;
  Scratch memory_;
  std::byte* table_;
};

}  // namespace

void reduceGroups(const Context& context, const ReduceGroupsRequest& request) {
  const Lines lines = request.lines;
  const size_t size = checkedSize(lines);
  const size_t results = checkedSize({lines.outer, request.groups, lines.inner});
  require(request.type != kBytes, "raw bytes cannot be reduced");
  require(request.slabs > 0 && request.slabs <= kMostSlabs, "the number of slabs is out of range");
  requireNumbers(request.codes, lines.length);
  requireNumbers(request.values, size);
  if (request.weights.present) requireNumbers(request.weights, size);
  for (const View& mask : request.masks) requireFlags(mask, size);
  if (request.centers.present) requireNumbers(request.centers, results);
  requireNumbers(request.out, results);
  if (results == 0) return;

  const size_t tilesPerRow = divideUp(lines.inner, kWidestTile);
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
