// Matrix products, a tile of the result at a time. Each sum goes in blocks that merge in a fixed
// tree, as lib/backend/summation.ts defines, so threads may share out tiles and subtrees alike.
#include <algorithm>
#include <bit>

#include "cpp/ops/cell_tree.h"
#include "cpp/ops/require.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// The most values in a tile or in a packed slice of a factor. All three fit the L2 cache.
constexpr size_t kPanel = size_t{1} << 15;

struct Tile {
  size_t matrix;
  size_t row;
  size_t rows;
  size_t column;
  size_t columns;

  [[nodiscard]] size_t size() const { return rows * columns; }
};

struct Plan {
  Plan(const Kernels& set, const MatmulRequest& asked)
      : kernels(set),
        request(asked),
        type(widened(asked.type)),
        products(set.products[type]),
        format{products.sums, kTypeInfo[type].size},
        usesLanes(asked.columns == 1 && asked.depth >= kShortLine),
        tileRows(std::min<size_t>(asked.rows, usesLanes ? 16 : 128)),
        // Wide, if few rows leave memory as the limit. Not a power of two, which the cache
        // dislikes.
        tileColumns(std::min<size_t>(asked.columns, tileRows < 8 ? 1056 : 224)),
        sliceDepth(std::clamp<size_t>(asked.depth, 1,
                                      std::min(kBlock, kPanel / std::max(tileRows, tileColumns)))),
        down(divideUp(asked.rows, tileRows)),
        across(divideUp(asked.columns, tileColumns)),
        blocks(std::max<size_t>(divideUp(asked.depth, kBlock), 1)) {}

  [[nodiscard]] size_t tiles() const { return request.matrices * down * across; }
  [[nodiscard]] size_t tileSize() const { return tileRows * tileColumns; }

  [[nodiscard]] Tile tile(size_t index) const {
    const size_t row = index / across % down * tileRows;
    const size_t column = index % across * tileColumns;
    return {index / across / down, row, std::min(tileRows, request.rows - row), column,
            std::min(tileColumns, request.columns - column)};
  }

  const Kernels& kernels;
  const MatmulRequest& request;
  Type type;
  const ProductKernels& products;
  CellFormat format;
  bool usesLanes;
  size_t tileRows;
  size_t tileColumns;
  size_t sliceDepth;
  size_t down;
  size_t across;
  size_t blocks;
};

// Calls visit(start, count, done) for chunks that cover the grid, row after row.
template <class Visit>
void forEachChunk(const Grid& grid, const Visit& visit) {
  const bool isWhole = grid.step == grid.columns;
  const size_t length = isWhole ? grid.rows * grid.columns : grid.columns;
  for (size_t row = 0; row < (isWhole ? 1 : grid.rows); ++row) {
    for (size_t at = 0; at < length; at += kChunk) {
      visit(grid.first + (row * grid.step) + at, std::min(kChunk, length - at),
            (row * length) + at);
    }
  }
}

class Factor {
 public:
  Factor(const Plan& plan, const MaskedView& view, size_t capacity)
      : values(plan.kernels, view.data, plan.request.type, plan.type),
        mask(plan.kernels, view.mask),
        itemsize_(plan.format.itemsize),
        packed_((capacity * itemsize_) + Cells::kSlack),
        flags_(capacity + Cells::kSlack) {
    std::fill_n(flags(), capacity + Cells::kSlack, 0);
  }

  std::byte* pack(const Grid& grid) {
    forEachChunk(grid, [&](size_t start, size_t count, size_t done) {
      std::byte* landing = packed_.data() + (done * itemsize_);
      const std::byte* chunk = values.read(start, count, landing);
      if (chunk != landing) std::copy_n(chunk, count * itemsize_, landing);
      if (!mask.isEmpty()) mask.read(start, count, flags() + done);
    });
    return packed_.data();
  }

  uint8_t* flags() { return flags_.data<uint8_t>(); }

  Reader values;
  MaskReader mask;

 private:
  size_t itemsize_;
  Scratch packed_;
  Scratch flags_;
};

class Worker {
 public:
  explicit Worker(const Plan& plan)
      : plan_(plan),
        request_(plan.request),
        a_(plan, request_.a, plan.tileRows * plan.sliceDepth),
        b_(plan, request_.b, plan.sliceDepth * plan.tileColumns),
        writer_(plan.kernels, request_.out, plan.type),
        leaf_(plan.format, plan.tileSize()),
        tree_(plan.format, plan.tileSize(), plan.blocks) {}

  // The sums over blocks [first, end), valid until the next call.
  Cells sum(const Tile& tile, size_t first, size_t end) {
    for (size_t block = first; block < end; ++block) {
      stopIfCancelled();
      const size_t start = block * kBlock;
      const size_t depth = std::min(kBlock, request_.depth - start);
      if (plan_.usesLanes) {
        sumAlongRows(tile, start, depth);
      } else {
        sumAcrossColumns(tile, start, depth);
      }
      if (end - first == 1) return leaf_[0];
      tree_.push(leaf_[0], tile.size());
    }
    return tree_.take(tile.size());
  }

  void write(const Tile& tile, Cells sums) {
    const size_t first = (firstRow(tile) * request_.columns) + tile.column;
    forEachChunk({first, request_.columns, tile.rows, tile.columns},
                 [&](size_t start, size_t count, size_t done) {
                   writer_.write(start, count, plan_.format.advance(sums, done).planes);
                 });
  }

 private:
  [[nodiscard]] size_t firstRow(const Tile& tile) const {
    return (tile.matrix * request_.rows) + tile.row;
  }

  void sumAlongRows(const Tile& tile, size_t start, size_t depth) {
    const size_t inB = (tile.matrix * request_.depth) + start;
    const std::byte* b = b_.values.read(inB, depth);
    const uint8_t* bMask = b_.mask.read(inB, depth);
    for (size_t row = 0; row < tile.rows; ++row) {
      const size_t inA = ((firstRow(tile) + row) * request_.depth) + start;
      const uint8_t* mask = a_.mask.read(inA, depth);
      if (!b_.mask.isEmpty()) {
        plan_.kernels.uniteFlags(mask, bMask, false, united_.data<uint8_t>(), depth);
        mask = united_.data<uint8_t>();
      }
      plan_.products.dot(a_.values.read(inA, depth), b, mask, depth,
                         plan_.format.advance(leaf_[0], row).planes);
    }
  }

  void sumAcrossColumns(const Tile& tile, size_t start, size_t depth) {
    std::fill_n(leaf_[0].planes, tile.size() * plan_.format.itemsize, std::byte{0});
    for (size_t at = start; at < start + depth; at += plan_.sliceDepth) {
      const size_t slice = std::min(plan_.sliceDepth, start + depth - at);
      const size_t inA = (firstRow(tile) * request_.depth) + at;
      const size_t inB = (((tile.matrix * request_.depth) + at) * request_.columns) + tile.column;
      plan_.products.multiply({.a = a_.pack({inA, request_.depth, tile.rows, slice}),
                               .b = b_.pack({inB, request_.columns, slice, tile.columns}),
                               .aMask = a_.flags(),
                               .bMask = b_.flags(),
                               .isMasked = !a_.mask.isEmpty() || !b_.mask.isEmpty(),
                               .sums = leaf_[0].planes,
                               .rows = tile.rows,
                               .depth = slice,
                               .columns = tile.columns});
    }
  }

  const Plan& plan_;
  const MatmulRequest& request_;
  Factor a_;
  Factor b_;
  Writer writer_;
  CellStore leaf_;
  CellTree tree_;
  Scratch united_{kBlock};
};

// For too few tiles to go round: threads take subtrees of the blocks of one tile.
void shareBlocks(const Plan& plan, const Tile& tile, size_t threads) {
  const size_t run = std::bit_ceil(divideUp(plan.blocks, threads * kTasksPerThread));
  const size_t runs = divideUp(plan.blocks, run);
  CellStore store(plan.format, tile.size(), runs);
  static_cast<void>(store[0]);  // Takes the memory before the threads ask for it.
  parallelEach(runs, threads, [&](size_t i) {
    Worker worker(plan);
    const Cells sums = worker.sum(tile, i * run, std::min(plan.blocks, (i + 1) * run));
    plan.format.copy(sums, store[i], tile.size());
  });
  CellTree tree(plan.format, tile.size(), runs);
  for (size_t i = 0; i < runs; ++i) tree.push(store[i], tile.size());
  Worker(plan).write(tile, tree.take(tile.size()));
}

}  // namespace

void matmul(const Context& context, const MatmulRequest& request) {
  const size_t allRows = checkedProduct(request.matrices, request.rows);
  require(request.type != kBytes, "raw bytes cannot be multiplied");
  requireNumbers(request.a, checkedProduct(allRows, request.depth));
  requireNumbers(request.b, checkedSize({request.matrices, request.depth, request.columns}));
  requireNumbers(request.out, checkedProduct(allRows, request.columns));
  if (request.out.size == 0) return;

  const Plan plan(context.kernels, request);
  // A term whose factors are in the cache costs a small part of a value that comes from memory.
  const size_t terms =
      std::min(request.out.size, kMaxElements / (request.depth + 1)) * request.depth;
  const size_t work = request.a.data.size + request.b.data.size + request.out.size + (terms / 16);
  const size_t threads = usefulThreads(work, context.threads);
  if (plan.tiles() < std::min(threads, plan.blocks)) {
    for (size_t i = 0; i < plan.tiles(); ++i) shareBlocks(plan, plan.tile(i), threads);
    return;
  }
  parallelRanges(plan.tiles(), 1, threads, [&](size_t begin, size_t end) {
    Worker worker(plan);
    for (size_t i = begin; i < end; ++i) {
      const Tile tile = plan.tile(i);
      worker.write(tile, worker.sum(tile, 0, plan.blocks));
    }
  });
}

}  // namespace ndmask
