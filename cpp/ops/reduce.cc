// Walks the input of a reduction in cache order while keeping the order of additions that
// lib/backend/summation.ts defines. That order depends on the length of a line and on nothing else.
#include <algorithm>
#include <bit>

#include "cpp/ops/cell_tree.h"
#include "cpp/ops/require.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// A tile is a run of results that are computed together. This much of each row is read at once,
// which is enough for the hardware prefetcher to get going.
constexpr size_t kTileBytes = 8192;
// A kernel loads and stores each state once for a panel of rows. More rows save on that, but memory
// delivers one row after another faster than several abreast.
constexpr size_t kPanelBytesPerPlane = 4096;
// A block that is read twice should still be in a near cache the second time.
constexpr size_t kRereadBytes = size_t{2} << 20;
// One thread's last task keeps the others waiting, and a reduction's tasks cost little to start.
constexpr size_t kSpansPerThread = 4 * kTasksPerThread;

struct Plan {
  Type type;
  CellFormat format;
  Lines lines;
  size_t lanes;
  size_t blockLength;
  size_t blocks;
  size_t tileLines;  // How many values of `outer` a tile spans. If more than 1, rows are whole.
  size_t tileWidth;  // How many values of `inner` it spans.
  size_t tilesPerRow;

  [[nodiscard]] size_t tiles() const { return divideUp(lines.outer, tileLines) * tilesPerRow; }
  [[nodiscard]] size_t tileSize() const { return tileLines * tileWidth; }
};

struct Tile {
  size_t outer;
  size_t lines;
  size_t column;
  size_t width;

  Tile(const Plan& plan, size_t index)
      : outer(index / plan.tilesPerRow * plan.tileLines),
        lines(std::min(plan.tileLines, plan.lines.outer - outer)),
        column(index % plan.tilesPerRow * plan.tileWidth),
        width(std::min(plan.tileWidth, plan.lines.inner - column)) {}

  [[nodiscard]] size_t size() const { return lines * width; }
};

size_t tileBytesFor(const Reducer& reducer, const ReduceRequest& request, Type type) {
  const View& data = request.input.data;
  // Short pieces of rows pay only if nothing has to be converted or gathered for each.
  const bool rereadsInPlace = reducer.firstPass != nullptr && data.type == type && data.size > 0 &&
                              data.direct(0, request.lines.inner) != nullptr;
  if (!rereadsInPlace) return kTileBytes;
  return std::min(kTileBytes, kRereadBytes / std::min(request.lines.length, kBlock));
}

Plan makePlan(const ReduceOp& op, const ReduceRequest& request) {
  // Means and variances of integers are computed in doubles.
  const Type wide = widened(request.type);
  const Type type = op.reducers[wide] != nullptr ? wide : kTypeOf<double>;
  const Reducer& reducer = *op.reducers[type];
  const Lines lines = request.lines;
  const size_t length = std::max<size_t>(lines.length, 1);
  const size_t blockLength = reducer.sequential ? length : kBlock;
  const size_t widest = tileBytesFor(reducer, request, type) / kTypeInfo[type].size;
  const size_t tilesPerRow = divideUp(lines.inner, widest);
  // Whole vectors, in all tiles but the last of a row.
  const size_t tileWidth =
      std::min(lines.inner, divideUp(lines.inner, tilesPerRow * kLanes) * kLanes);
  // Short lines share a tile, to spread the cost of writing results; long ones must not, or there
  // would be too few tiles for the threads.
  const size_t mostLines = std::clamp<size_t>(widest / lines.inner, 1, lines.outer);
  const size_t tileLines = std::clamp<size_t>(32 * kBlock / (length * lines.inner), 1, mostLines);
  // Lanes fill vectors and limit rounding. A wide tile does the first by itself.
  const bool needsLanes = !reducer.isExact || lines.inner < kLanes;
  return {.type = type,
          .format = {reducer, kTypeInfo[type].size},
          .lines = lines,
          .lanes = needsLanes && !reducer.sequential && length >= kShortLine ? kLanes : 1,
          .blockLength = blockLength,
          .blocks = divideUp(length, blockLength),
          .tileLines = tileLines,
          .tileWidth = tileWidth,
          .tilesPerRow = divideUp(lines.inner, tileWidth)};
}

// One thread's means to reduce any blocks of any tile.
class TileReducer {
 public:
  TileReducer(const Kernels& kernels, const ReduceRequest& request, const Plan& plan)
      : plan_(plan),
        values_(kernels, request.input.data, request.type, plan.type),
        mask_(kernels, request.input.mask),
        lanes_(plan.format, plan.lanes * plan.tileWidth),
        firstPass_(plan.format, plan.tileWidth),
        tree_(plan.format, plan.tileWidth, plan.blocks) {
    mask_.includeOnly(request.where);
  }

  void run(const Tile& tile, size_t firstBlock, size_t endBlock, Cells out) {
    for (size_t line = 0; line < tile.lines; ++line) {
      const size_t origin =
          ((tile.outer + line) * plan_.lines.length * plan_.lines.inner) + tile.column;
      const Block block{lanes_[0], plan_.lanes, tile.width};
      const bool merges = endBlock - firstBlock > 1;
      for (size_t index = firstBlock; index < endBlock; ++index) {
        if (merges) stopIfCancelled();
        reduceBlock(block, origin, index);
        if (merges) tree_.push(block.cells, tile.width);
      }
      plan_.format.copy(merges ? tree_.take(tile.width) : block.cells,
                        plan_.format.advance(out, line * tile.width), tile.width);
    }
  }

 private:
  void reduceBlock(const Block& block, size_t origin, size_t index) {
    const Reducer& reducer = plan_.format.reducer;
    Cells prior{};
    if (reducer.firstPass != nullptr) {
      pass(*reducer.firstPass, block, origin, index, prior);
      prior = firstPass_[0];
      CellFormat{*reducer.firstPass, plan_.format.itemsize}.copy(block.cells, prior, block.width);
    }
    pass(reducer, block, origin, index, prior);
  }

  [[nodiscard]] size_t rowsAbreast(const Block& block) const {
    if (block.lanes == 1) return Reader::kMaxRows;
    const size_t panelBytes = kPanelBytesPerPlane * plan_.format.reducer.planes;
    return std::clamp<size_t>(panelBytes / (block.width * plan_.format.itemsize), 1,
                              Reader::kMaxRows);
  }

  void pass(const Reducer& reducer, const Block& block, size_t origin, size_t index, Cells prior) {
    const size_t inner = plan_.lines.inner;
    const size_t begin = index * plan_.blockLength;
    const size_t end = std::min(plan_.lines.length, begin + plan_.blockLength);
    // Narrow rows are fed a row of every lane at once, since those follow each other in the input.
    const bool isNarrow = block.width == inner && block.lanes * inner <= kChunk;
    // Wide rows go a lane at a time, so the next to be read is the one below.
    const auto lookingAhead = [&](Rows rows) {
      const bool goesAlong = isNarrow || block.lanes == 1;
      rows.ahead = goesAlong ? kLookahead : rows.stride / ptrdiff_t{kLanes};
      return rows;
    };
    const auto feed = [&](size_t lane, size_t position, size_t rows, size_t lanesWide) {
      if (rows == 0 || lanesWide == 0) return;
      const Grid grid{origin + (position * inner), block.lanes * inner, rows,
                      lanesWide * block.width};
      const Panel panel{lookingAhead(values_.read(grid)), lookingAhead(mask_.read(grid)), rows,
                        grid.columns};
      reducer.accumulate(plan_.format.advance(block.cells, lane * block.width), panel, block.lanes);
    };

    reducer.start(block, begin, prior);
    const size_t rows = std::max(rowsAbreast(block), isNarrow ? kChunk / (block.lanes * inner) : 0);
    for (size_t at = begin; at < end; at += rows * block.lanes) {
      const size_t count = std::min(end - at, rows * block.lanes);
      if (isNarrow) {
        const size_t ragged = count % block.lanes;
        feed(0, at, count / block.lanes, block.lanes);
        feed(0, at + count - ragged, 1, ragged);
      } else {
        for (size_t lane = 0; lane < std::min(block.lanes, count); ++lane) {
          feed(lane, at + lane, divideUp(count - lane, block.lanes), 1);
        }
      }
    }
    if (block.lanes > 1) reducer.fold(block);
  }

  const Plan& plan_;
  Reader values_;
  MaskReader mask_;
  CellStore lanes_;
  CellStore firstPass_;
  CellTree tree_;
};

// Turns the final states of a tile into results, and stores them.
class TileWriter {
 public:
  TileWriter(const Kernels& kernels, const ReduceRequest& request, const Plan& plan)
      : request_(request),
        plan_(plan),
        seeds_(kernels, request.seeds, plan.type, plan.type),
        values_(kernels, request.out.data, plan.type),
        mask_(kernels, request.out.mask, kTypeOf<Bool>) {}

  void write(const Tile& tile, Cells cells) {
    const size_t start = (tile.outer * plan_.lines.inner) + tile.column;
    const size_t count = tile.size();
    const Results results{.values = values_.landing(start, count),
                          .mask = reinterpret_cast<uint8_t*>(mask_.landing(start, count)),
                          .seeds = request_.seeds.present ? seeds_.read(start, count) : nullptr,
                          .ddof = request_.ddof,
                          .count = count};
    plan_.format.reducer.finish(cells, results);
    values_.write(start, count, results.values);
    mask_.write(start, count, results.mask);
  }

 private:
  const ReduceRequest& request_;
  const Plan& plan_;
  Reader seeds_;
  Writer values_;
  Writer mask_;
};

void reduceWholeTiles(const Kernels& kernels, const ReduceRequest& request, const Plan& plan,
                      size_t threads) {
  parallelRanges(plan.tiles(), 1, threads, [&](size_t begin, size_t end) {
    TileReducer reducer(kernels, request, plan);
    TileWriter writer(kernels, request, plan);
    CellStore states(plan.format, plan.tileSize());
    for (size_t index = begin; index < end; ++index) {
      const Tile tile(plan, index);
      reducer.run(tile, 0, plan.blocks, states[0]);
      writer.write(tile, states[0]);
    }
  });
}

// For too few tiles to share out: threads take runs of `span` blocks, a power of two.
void reduceInSpans(const Kernels& kernels, const ReduceRequest& request, const Plan& plan,
                   size_t threads, size_t span) {
  const size_t spans = divideUp(plan.blocks, span);
  CellStore store(plan.format, plan.tileSize(), plan.tiles() * spans);
  static_cast<void>(store[0]);  // Takes the memory before the threads ask for it.
  parallelRanges(plan.tiles() * spans, 1, threads, [&](size_t begin, size_t end) {
    TileReducer reducer(kernels, request, plan);
    for (size_t task = begin; task < end; ++task) {
      const size_t first = task % spans * span;
      reducer.run(Tile(plan, task / spans), first, std::min(plan.blocks, first + span),
                  store[task]);
    }
  });

  TileWriter writer(kernels, request, plan);
  CellTree tree(plan.format, plan.tileSize(), spans);
  for (size_t index = 0; index < plan.tiles(); ++index) {
    const Tile tile(plan, index);
    for (size_t part = 0; part < spans; ++part) {
      tree.push(store[(index * spans) + part], tile.size());
    }
    writer.write(tile, tree.take(tile.size()));
  }
}

}  // namespace

void reduce(const Context& context, const ReduceRequest& request) {
  const ReduceOp& op = requireOp(context.kernels.reductions, request.op);
  const size_t size = checkedSize(request.lines);
  const size_t results = request.lines.outer * request.lines.inner;
  require(request.type != kBytes, "raw bytes cannot be reduced");
  requireNumbers(request.input, size);
  requireFlags(request.where, size);
  requireNumbers(request.out, results);
  if (request.seeds.present) requireNumbers(request.seeds, results);
  if (results == 0) return;

  const size_t threads = usefulThreads(size, context.threads);
  const Plan plan = makePlan(op, request);
  const size_t spansWanted = divideUp(threads * kSpansPerThread, plan.tiles());
  if (threads == 1 || spansWanted == 1 || plan.blocks == 1) {
    reduceWholeTiles(context.kernels, request, plan, threads);
  } else {
    const size_t span = std::bit_floor(divideUp(plan.blocks, spansWanted));
    reduceInSpans(context.kernels, request, plan, threads, span);
  }
}

}  // namespace ndmask
