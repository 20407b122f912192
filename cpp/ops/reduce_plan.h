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
  kFarRuns,    // Several runs abreast, where they lie in the memory of a large input.
  kSweptRuns,  // Several runs abreast, gathered together with their mask.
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
  [[nodiscard]] bool goesAbreast() const { return feed != Feed::kPanels && feed != Feed::kRun; }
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
};

// One block of a tile at one value of `outer`: the rows [begin, end), where row 0 is at `origin`.
struct Band {
  size_t origin;
  size_t width;
  size_t begin;
  size_t end;

  Band(const Plan& plan, const Tile& tile, size_t line, size_t block)
      : origin(((tile.outer + line) * plan.lines.length * plan.lines.inner) + tile.column),
        width(tile.width),
        begin(block * plan.blockLength),
        end(std::min(plan.lines.length, begin + plan.blockLength)) {}
};

Plan makePlan(const ReduceOp& op, const ReduceRequest& request);

}  // namespace ndmask
