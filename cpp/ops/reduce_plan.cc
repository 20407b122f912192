#include "cpp/ops/reduce_plan.h"

#include <bit>
#include <span>

#include "cpp/stream/sweep.h"

namespace ndmask {
namespace {

// This much of each row is read at once, which is enough for the hardware prefetcher to get going.
constexpr size_t kTileBytes = 8192;
// An input of this many elements comes from memory, and not from a cache.
constexpr size_t kFarElements = size_t{1} << 20;
// Shorter lines keep the CPU busier than memory, and going abreast would add to that.
constexpr size_t kShortestFarLine = 256;

size_t lanesFor(const Reducer& reducer, const Lines& lines, size_t tileWidth) {
  if (reducer.sequential || lines.length < kShortLine) return 1;
  // Reductions that round nothing need lanes in a wide tile only to read rows that are far apart.
  const bool isRowByRow = tileWidth < lines.inner || lines.length < kBlock / 2;
  return reducer.isExact && lines.inner >= kLanes && isRowByRow ? 1 : kLanes;
}

// Whether View::direct has an address for any part of any line.
bool hasDirectLines(const View& view, const Lines& lines) {
  if (view.direct(0, lines.length) == nullptr || view.ndim == 0) return false;
  const std::span axes(view.axes.data(), view.ndim);
  const auto alignment = static_cast<ptrdiff_t>(kTypeInfo[view.type].alignment);
  return axes.back().extent % lines.length == 0 &&
         std::ranges::all_of(axes, [&](Axis axis) { return axis.stride % alignment == 0; });
}

Feed feedFor(const ReduceRequest& request, const Reducer& reducer, Type computed, size_t lanes) {
  static_assert(kBlock <= kChunk, "a run is read at once");
  if (request.lines.inner > 1 || lanes < kLanes || reducer.reduceRun == nullptr) {
    return Feed::kPanels;
  }
  if (request.where.present || request.program != nullptr) return Feed::kRun;
  const auto& [data, mask] = request.input;
  const bool needsNoCast = data.type == computed && request.type == computed;
  if (isSweepable(request.input)) return Feed::kSweptRuns;
  const bool isFar = data.size >= kFarElements && request.lines.length >= kShortestFarLine &&
                     needsNoCast && hasDirectLines(data, request.lines) &&
                     (!mask.present || hasDirectLines(mask, request.lines));
  return isFar ? Feed::kFarRuns : Feed::kRun;
}

}  // namespace

Plan makePlan(const ReduceOp& op, const ReduceRequest& request) {
  // Means and variances of integers are computed in doubles.
  const Type wide = widened(request.type);
  const Type type = op.reducers[wide] != nullptr ? wide : kTypeOf<double>;
  const Reducer& reducer = *op.reducers[type];
  const Lines lines = request.lines;
  const size_t length = std::max<size_t>(lines.length, 1);
  const size_t widest = kTileBytes / kTypeInfo[type].size;
  const size_t tilesPerRow = divideUp(lines.inner, widest);
  // Whole vectors, in all tiles but the last of a row.
  const size_t tileWidth =
      std::min(lines.inner, divideUp(lines.inner, tilesPerRow * kLanes) * kLanes);
  // Short lines share a tile, to spread the cost of writing results; long ones must not, or there
  // would be too few tiles for the threads.
  const size_t mostLines = std::clamp<size_t>(widest / lines.inner, 1, lines.outer);
  const size_t fitting = std::bit_floor(64 * kBlock / (length * lines.inner));
  const size_t tileLines = std::clamp<size_t>(fitting, 1, mostLines);
  const size_t lanes = lanesFor(reducer, lines, tileWidth);
  // Where the bits allow it, shorter blocks of wide rows share out more evenly.
  const size_t usualLength = reducer.isExact && lanes < kLanes ? kBlock / 4 : kBlock;
  const size_t blockLength = reducer.sequential ? length : usualLength;
  return {.type = type,
          .format = {reducer, kTypeInfo[type].size},
          .lines = lines,
          .lanes = lanes,
          .blockLength = blockLength,
          .blocks = divideUp(length, blockLength),
          .tileLines = tileLines,
          .tileWidth = tileWidth,
          .tilesPerRow = divideUp(lines.inner, tileWidth),
          .feed = feedFor(request, reducer, type, lanes)};
}

}  // namespace ndmask
