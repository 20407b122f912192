// Walks the input of a reduction in cache order while keeping the order of additions that
// lib/backend/summation.ts defines. That order depends on the length of a line and on nothing else.
#include <algorithm>
#include <bit>

#include "cpp/ops/constant_sum.h"
#include "cpp/ops/reduce_plan.h"
#include "cpp/ops/require.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/sweep.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// Bytes to prefetch ahead in each of the rows that go abreast. A longer reach is slower.
constexpr size_t kAbreastLookahead = kLookahead / 2;
// Narrower pieces of rows than this take too long to get going.
constexpr size_t kNarrowestSlice = 128;
// One thread's last task keeps the others waiting, and a reduction's tasks cost little to start.
constexpr size_t kSpansPerThread = 4 * kTasksPerThread;

// One thread's means to reduce any blocks of any tile.
class TileReducer {
 public:
  TileReducer(const Kernels& kernels, const ReduceRequest& request, const Plan& plan)
      : plan_(plan),
        input_(request.input),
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
      const Cells results = plan_.format.advance(out, line * tile.width);
      if (endBlock - firstBlock == 1) {
        reduceBlock(origin, tile.width, firstBlock, results);
        continue;
      }
      for (size_t index = firstBlock; index < endBlock; ++index) {
        stopIfCancelled();
        reduceBlock(origin, tile.width, index, tree_.next());
        tree_.push(tile.width);
      }
      plan_.format.copy(tree_.take(tile.width), results, tile.width);
    }
  }

 private:
  void reduceBlock(size_t origin, size_t width, size_t index, Cells out) {
    const Reducer& reducer = plan_.format.reducer;
    const size_t begin = index * plan_.blockLength;
    const size_t end = std::min(plan_.lines.length, begin + plan_.blockLength);
    if (plan_.feed != Feed::kPanels) {
      reducer.reduceRun(readRun(origin, begin, end - begin), out);
      return;
    }
    const Block block{lanes_[0], plan_.lanes, width};
    Cells prior{};
    if (reducer.firstPass != nullptr) {
      pass(*reducer.firstPass, block, origin, begin, end, prior);
      prior = firstPass_[0];
      CellFormat{*reducer.firstPass, plan_.format.itemsize}.copy(block.cells, prior, width);
    }
    pass(reducer, block, origin, begin, end, prior);
    plan_.format.copy(block.cells, out, width);
  }

  Run readRun(size_t origin, size_t position, size_t count) {
    const size_t start = origin + position;
    if (plan_.feed != Feed::kSweptRun) {
      return {values_.read(start, count), mask_.read(start, count), count, position,
              plan_.feed == Feed::kFarRun};
    }
    auto* flags = swept_.data<uint8_t>();
    std::byte* items = swept_.data() + kChunk;
    sweep(input_, start, count, items, flags);
    return {values_.converted(items, count), flags, count, position, false};
  }

  void pass(const Reducer& reducer, const Block& block, size_t origin, size_t begin, size_t end,
            Cells prior) {
    const size_t inner = plan_.lines.inner;
    const size_t lanes = block.lanes;
    // Narrow rows are fed a row of every lane at once, since those follow each other in the input.
    const bool isSweep = block.width == inner && lanes * inner <= kChunk;
    // Gives `rows` elements to each of some lanes, starting beside element `at` of lane 0.
    const auto feed = [&](size_t at, size_t rows, size_t lane, size_t lanesWide) {
      if (rows == 0 || lanesWide == 0) return;
      const Grid grid{origin + ((at + lane) * inner), lanes * inner, rows, lanesWide * block.width};
      Panel panel{values_.read(grid), mask_.read(grid), rows, grid.columns, at};
      if (!isSweep) aimAbreast(panel);
      reducer.accumulate(plan_.format.advance(block.cells, lane * block.width), panel, lanes);
    };

    reducer.start(block, prior);
    if (isSweep) {
      const size_t rows = std::max(Reader::kMaxRows, kChunk / (lanes * inner));
      for (size_t at = begin; at < end; at += rows * lanes) {
        const size_t count = std::min(end - at, rows * lanes);
        const size_t ragged = count % lanes;
        feed(at, count / lanes, 0, lanes);
        feed(at + count - ragged, 1, 0, ragged);
      }
    } else {
      const size_t rows = lanes == 1 ? 2 * kStreams : kStreams;
      for (size_t at = begin; at < end; at += rows * lanes) {
        const size_t count = std::min(end - at, rows * lanes);
        for (size_t lane = 0; lane < std::min(lanes, count); ++lane) {
          feed(at, divideUp(count - lane, lanes), lane, 1);
        }
      }
    }
    if (lanes > 1) reducer.fold(block);
  }

  // Each row of the panel is a stream, which goes on in the same row of the next panel.
  void aimAbreast(Panel& panel) const {
    const size_t itemsize = plan_.format.itemsize;
    const size_t columns = std::min(kAbreastLookahead / itemsize, panel.columns);
    const auto ahead = [&](const Rows& rows, size_t size, bool turns) {
      const auto within = static_cast<ptrdiff_t>(columns * size);
      // After the whole of a short line, the next tile follows.
      if (!turns || panel.rows == plan_.lines.length) return within;
      const ptrdiff_t next = plan_.lanes == 1 ? rows.stride * static_cast<ptrdiff_t>(panel.rows)
                                              : rows.stride / static_cast<ptrdiff_t>(plan_.lanes);
      return within + next - static_cast<ptrdiff_t>(panel.columns * size);
    };
    panel.turn = panel.columns - columns;
    panel.within = {ahead(panel.values, itemsize, false), ahead(panel.mask, 1, false)};
    panel.beyond = {ahead(panel.values, itemsize, true), ahead(panel.mask, 1, true)};
  }

  const Plan& plan_;
  const MaskedView& input_;
  Reader values_;
  MaskReader mask_;
  Scratch swept_{kChunk * (1 + kLargestNumber)};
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

// For too few tiles to share out: threads take runs of `spanLength` blocks, a power of two.
void reduceInSpans(const Kernels& kernels, const ReduceRequest& request, const Plan& plan,
                   size_t threads, size_t spanLength) {
  const size_t spans = divideUp(plan.blocks, spanLength);
  CellStore store(plan.format, plan.tileSize(), plan.tiles() * spans);
  static_cast<void>(store[0]);  // Takes the memory before the threads ask for it.
  const auto reduceSpan = [&](TileReducer& reducer, size_t span, size_t slice, size_t slices) {
    Tile tile(plan, span / spans);
    const size_t skipped = tile.narrowTo(slice, slices);
    if (tile.width == 0) return;
    const size_t first = span % spans * spanLength;
    reducer.run(tile, first, std::min(plan.blocks, first + spanLength),
                plan.format.advance(store[span], skipped));
  };
  // The spans of a last, incomplete round are sliced by columns, so that no thread is left idle.
  const size_t leftOver = plan.tiles() * spans % threads;
  const size_t whole = (plan.tiles() * spans) - leftOver;
  const size_t mostSlices = plan.tileLines == 1 ? plan.tileWidth / kNarrowestSlice : 1;
  const size_t slices =
      std::max<size_t>(std::min(threads / std::max<size_t>(leftOver, 1), mostSlices), 1);
  parallelRanges(whole + (leftOver * slices), 1, threads, [&](size_t begin, size_t end) {
    TileReducer reducer(kernels, request, plan);
    for (size_t task = begin; task < end; ++task) {
      if (task < whole) {
        reduceSpan(reducer, task, 0, 1);
      } else {
        reduceSpan(reducer, whole + ((task - whole) / slices), (task - whole) % slices, slices);
      }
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
  if (results == 0 || sumIfConstant(context, op, request)) return;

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
