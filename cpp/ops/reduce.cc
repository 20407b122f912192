// Shares out the tiles of a reduction among threads, and writes its results.
#include <algorithm>
#include <bit>
#include <deque>

#include "cpp/ops/constant_sum.h"
#include "cpp/ops/reduce_plan.h"
#include "cpp/ops/require.h"
#include "cpp/ops/tile_reducer.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// A block of rows this wide is too long a task to end on, so threads take shares of its lanes.
// Shares of its columns would read a piece of each row, which is slower by half or more.
constexpr size_t kNarrowestShared = 128;
// Each takes a megabyte or two for its lanes.
constexpr size_t kMostShared = 8;
// Runs that go abreast take several blocks each to get going.
constexpr size_t kShortestFarSpan = 4 * kStreams;
// One thread's last task keeps the others waiting, and a reduction's tasks cost little to start.
constexpr size_t kSpansPerThread = 4 * kTasksPerThread;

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

bool canShareBlocks(const Plan& plan) {
  return plan.lanes == kLanes && plan.tileLines == 1 && plan.tileWidth >= kNarrowestShared &&
         plan.lines.length >= kBlock / 2;
}

// For too few tiles to share out: threads take runs of `spanLength` blocks, a power of two.
void reduceInSpans(const Kernels& kernels, const ReduceRequest& request, const Plan& plan,
                   size_t threads, size_t spanLength) {
  const size_t spans = divideUp(plan.blocks, spanLength);
  const size_t allSpans = plan.tiles() * spans;
  CellStore store(plan.format, plan.tileSize(), allSpans);
  static_cast<void>(store[0]);  // Takes the memory before the threads ask for it.
  // The first blocks are left to the end and taken in shares, so that no thread is left idle.
  std::deque<SharedBlock> shared;
  if (spanLength == 1 && canShareBlocks(plan)) {
    const size_t count = std::clamp<size_t>(allSpans % threads, 1, kMostShared);
    while (shared.size() < count) shared.emplace_back(plan);
  }
  size_t whole = allSpans - shared.size();
  for (const Reducer* pass : {plan.format.reducer.firstPass, &plan.format.reducer}) {
    if (pass == nullptr) continue;
    parallelEach(whole + (shared.size() * kShares), threads, [&](size_t task) {
      TileReducer reducer(kernels, request, plan);
      const size_t span = task < whole ? shared.size() + task : (task - whole) / kShares;
      const Tile tile(plan, span / spans);
      const size_t first = span % spans * spanLength;
      if (task < whole) {
        reducer.run(tile, first, std::min(plan.blocks, first + spanLength), store[span]);
      } else {
        reducer.runShare(*pass, Band(plan, tile, 0, first), (task - whole) % kShares, shared[span],
                         store[span]);
      }
    });
    whole = 0;  // A whole span does both passes in its one task.
  }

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
  if (results == 0 || (request.program == nullptr && sumIfConstant(context, op, request))) return;

  const size_t threads = usefulThreads(size, context.threads);
  const Plan plan = makePlan(op, request);
  const size_t spansWanted = divideUp(threads * kSpansPerThread, plan.tiles());
  if (threads == 1 || spansWanted == 1 || (plan.blocks == 1 && !canShareBlocks(plan))) {
    reduceWholeTiles(context.kernels, request, plan, threads);
  } else {
    const size_t span = std::bit_floor(divideUp(plan.blocks, spansWanted));
    reduceInSpans(context.kernels, request, plan, threads,
                  std::max(span, plan.goesAbreast() ? kShortestFarSpan : 1));
  }
}

}  // namespace ndmask
