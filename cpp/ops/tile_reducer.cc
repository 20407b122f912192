#include "cpp/ops/tile_reducer.h"

#include <algorithm>
#include <bit>

#include "cpp/runtime/prefetch.h"
#include "cpp/stream/sweep.h"

namespace ndmask {
namespace {

constexpr size_t kShareLanes = kLanes / kShares;
// Runs that are reduced before any is merged. Those that go abreast are a quarter of these apart.
constexpr size_t kBatch = 256;

size_t batchOf(const Plan& plan) { return plan.goesAbreast() ? kBatch : 1; }

}  // namespace

TileReducer::TileReducer(const Kernels& kernels, const ReduceRequest& request, const Plan& plan)
    : plan_(plan),
      runner_(request.program != nullptr
                  ? std::make_unique<ProgramRunner>(kernels, *request.program)
                  : nullptr),
      input_(runner_ ? runner_->result() : request.input),
      values_(kernels, input_.data, request.type, plan.type),
      mask_(kernels, input_.mask),
      swept_(kStreams * sizeof(Swept)),
      computed_(Reader::kMaxRows * kChunk * (plan.format.itemsize + 1)),
      lanes_(plan.format, plan.lanes * plan.tileWidth),
      batch_(plan.format, batchOf(plan) * plan.tileWidth),
      tree_(plan.format, plan.tileWidth, plan.blocks) {
  mask_.includeOnly(request.where);
}

void TileReducer::run(const Tile& tile, size_t firstBlock, size_t endBlock, Cells out) {
  const Leaves leaves{tile, firstBlock, endBlock - firstBlock};
  if (leaves.blocks == 1) {
    reduceLeaves(leaves, 0, tile.lines, out);
    return;
  }
  const CellFormat& format = plan_.format;
  const size_t count = tile.lines * leaves.blocks;
  const size_t batch = batchOf(plan_);
  for (size_t first = 0, merged = 0; first < count; first += batch) {
    stopIfCancelled();
    const size_t taken = std::min(batch, count - first);
    reduceLeaves(leaves, first, taken, batch_[0]);
    for (size_t i = 0; i < taken; ++i) {
      tree_.push(format.advance(batch_[0], i * tile.width), tile.width);
      if (++merged < leaves.blocks) continue;
      format.copy(tree_.take(tile.width), out, tile.width);
      out = format.advance(out, tile.width);
      merged = 0;
    }
  }
}

void TileReducer::runShare(const Reducer& reducer, const Band& band, size_t share,
                           SharedBlock& shared, Cells out) {
  const CellFormat format{reducer, plan_.format.itemsize};
  const size_t first = share * kShareLanes;
  accumulate(reducer, band, first, kShareLanes, out);
  format.copy(lanes_[0], format.advance(shared.lanes, first * band.width),
              kShareLanes * band.width);
  if (++shared.sharesDone % kShares != 0) return;
  reducer.fold({shared.lanes, kLanes, band.width});
  format.copy(shared.lanes, out, band.width);
}

// Stores the state of each of the leaves [first, first + count), one after the other.
void TileReducer::reduceLeaves(const Leaves& leaves, size_t first, size_t count, Cells out) {
  const auto band = [&](size_t i) {
    if (leaves.blocks == 1) return Band(plan_, leaves.tile, first + i, leaves.firstBlock);
    const size_t leaf = first + i;
    return Band(plan_, leaves.tile, leaf / leaves.blocks,
                leaves.firstBlock + (leaf % leaves.blocks));
  };
  const size_t distance = plan_.goesAbreast() ? count / kStreams : 0;
  for (size_t i = 0; i < distance; ++i) {
    const Bands bands{band(i), band(i + distance), band(i + (2 * distance)),
                      band(i + (3 * distance))};
    if (plan_.feed == Feed::kFarRuns) {
      reduceFarRuns(bands, plan_.format.advance(out, i), distance);
    } else {
      reduceSweptRuns(bands, plan_.format.advance(out, i), distance);
    }
  }
  for (size_t i = kStreams * distance; i < count; ++i) {
    reduceBand(band(i), plan_.format.advance(out, i * leaves.tile.width));
  }
}

// The plan has made sure that the readers copy nothing, or each run would replace the one before.
void TileReducer::reduceFarRuns(const Bands& bands, Cells out, size_t distance) {
  std::array<Run, kStreams> runs{};
  std::ranges::transform(bands, runs.begin(), [&](const Band& band) { return readRun(band); });
  plan_.format.reducer.reduceAbreast(runs, out, distance);
}

void TileReducer::reduceSweptRuns(const Bands& bands, Cells out, size_t distance) {
  std::array<Stretch, kStreams> stretches{};
  std::ranges::transform(bands, stretches.begin(), [](const Band& band) {
    return Stretch{band.origin + band.begin, band.end - band.begin};
  });
  auto* swept = swept_.data<Swept>();
  sweep(input_, stretches, swept);
  for (size_t k = 0; k < kStreams; ++k) {
    const size_t count = stretches[k].count;
    const Run run{values_.converted(swept[k].values.data(), count), swept[k].flags.data(), count,
                  bands[k].begin};
    plan_.format.reducer.reduceRun(run, plan_.format.advance(out, k * distance));
  }
}

void TileReducer::reduceBand(const Band& band, Cells out) {
  const Reducer& reducer = plan_.format.reducer;
  if (plan_.feed != Feed::kPanels) {
    reducer.reduceRun(readRun(band), out);
    return;
  }
  // A second pass finds the result of the first in `out`.
  for (const Reducer* pass : {reducer.firstPass, &reducer}) {
    if (pass == nullptr) continue;
    accumulate(*pass, band, 0, plan_.lanes, out);
    if (plan_.lanes > 1) pass->fold({lanes_[0], plan_.lanes, band.width});
    CellFormat{*pass, plan_.format.itemsize}.copy(lanes_[0], out, band.width);
  }
}

Run TileReducer::readRun(const Band& band) {
  const size_t start = band.origin + band.begin;
  const size_t count = band.end - band.begin;
  if (runner_) runner_->run(start, count);
  return {values_.read(start, count), mask_.read(start, count), count, band.begin};
}

// The values and the mask of a grid.
std::pair<Rows, Rows> TileReducer::readRows(const Grid& grid) {
  if (runner_ && grid.isOneChunk()) runner_->run(grid.first, grid.rows * grid.columns);
  if (!runner_ || grid.isOneChunk()) return {values_.read(grid), mask_.read(grid)};
  // A program holds one row at a time.
  const size_t rowBytes = grid.columns * plan_.format.itemsize;
  std::byte* values = computed_.data();
  std::byte* flags = values + (grid.rows * rowBytes);
  for (size_t row = 0; row < grid.rows; ++row) {
    const size_t start = grid.first + (row * grid.step);
    runner_->run(start, grid.columns);
    std::copy_n(values_.read(start, grid.columns), rowBytes, values + (row * rowBytes));
    mask_.read(start, grid.columns, reinterpret_cast<uint8_t*>(flags) + (row * grid.columns));
  }
  return {{values, static_cast<ptrdiff_t>(rowBytes)},
          {flags, static_cast<ptrdiff_t>(grid.columns)}};
}

// Leaves the states of `taken` lanes, from lane `first` on, at the start of lanes_.
void TileReducer::accumulate(const Reducer& reducer, const Band& band, size_t first, size_t taken,
                             Cells prior) {
  const size_t inner = plan_.lines.inner;
  const size_t lanes = plan_.lanes;
  const Cells cells = lanes_[0];
  // Whole rows of neighbouring lanes follow each other in the input, so they are fed as one.
  const size_t together = band.width == inner ? std::min(std::bit_floor(kChunk / inner), taken) : 1;
  const bool isNarrow = together == lanes && band.width == inner;
  // Gives `rows` elements to each of some lanes, starting beside element `at` of lane 0.
  const auto feed = [&](size_t at, size_t rows, size_t lane, size_t lanesWide) {
    if (rows == 0) return;
    const Grid grid{band.origin + ((at + lane) * inner), lanes * inner, rows,
                    lanesWide * band.width};
    const auto [values, mask] = readRows(grid);
    Panel panel{values, mask, rows, grid.columns, at};
    if (isNarrow) {
      // The kernel goes down the columns of the panel, so only the next panel is ahead of it.
      const auto height = static_cast<ptrdiff_t>(rows);
      panel.ahead = {height * panel.values.stride, height * panel.mask.stride};
    }
    reducer.accumulate(plan_.format.advance(cells, (lane - first) * band.width), panel, lanes);
  };

  reducer.start({cells, taken, band.width}, prior);
  const size_t rows = isNarrow ? std::max(Reader::kMaxRows, kChunk / (lanes * inner)) : kStreams;
  for (size_t at = band.begin; at < band.end; at += rows * lanes) {
    const size_t count = std::min(band.end - at, rows * lanes);
    const size_t rest = count % lanes;
    for (size_t lane = first; lane < first + taken; lane += together) {
      feed(at, count / lanes, lane, together);
      if (lane < rest) feed(at + count - rest, 1, lane, std::min(rest - lane, together));
    }
  }
}

}  // namespace ndmask
