// How the input of a reduction is cut into tiles of results, and their lines into blocks and lanes.
#pragma once

#include <algorithm>
#include <cstddef>

#include "cpp/ops/cell_tree.h"
#include "cpp/ops/ops.h"

namespace ndmask {

// How a block reaches the kernels.
enum class Feed : uint8_t {
  kPanels,
  kRun,
  kFarRun,    // A run in the memory of a large input.
  kSweptRun,  // A run that is gathered together with its mask.
};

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
  Feed feed;

  [[nodiscard]] size_t tiles() const { return divideUp(lines.outer, tileLines) * tilesPerRow; }
  [[nodiscard]] size_t tileSize() const { return tileLines * tileWidth; }
};

// A run of results that are computed together.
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

  // Keeps one of some slices of the columns, which may be empty. Returns how many precede it.
  size_t narrowTo(size_t slice, size_t slices) {
    const size_t most = divideUp(width, slices * kLanes) * kLanes;
    const size_t skipped = std::min(slice * most, width);
    column += skipped;
    width = std::min(most, width - skipped);
    return skipped;
  }
};

Plan makePlan(const ReduceOp& op, const ReduceRequest& request);

}  // namespace ndmask
