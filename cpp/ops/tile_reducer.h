// Walks the input of a reduction in cache order while keeping the order of additions that
// lib/backend/summation.ts defines. That order depends on the length of a line and on nothing else.
#pragma once

#include <atomic>

#include "cpp/ops/program.h"
#include "cpp/ops/reduce_plan.h"
#include "cpp/stream/reader.h"

namespace ndmask {

// Threads can take a block in this many shares, each with some of its lanes.
inline constexpr size_t kShares = 4;

// Where the shares of one block meet.
struct SharedBlock {
  explicit SharedBlock(const Plan& plan) : store(plan.format, kLanes * plan.tileWidth) {}

  CellStore store;
  Cells lanes = store[0];
  std::atomic<size_t> sharesDone{0};
};

// One thread's means to reduce any blocks of any tile.
class TileReducer {
 public:
  TileReducer(const Kernels& kernels, const ReduceRequest& request, const Plan& plan);

  // Gives each result of the tile the merged state of these blocks.
  void run(const Tile& tile, size_t firstBlock, size_t endBlock, Cells out);

  // Does one pass over one share of a block. The share that ends last folds them all into `out`,
  // where a second pass finds the result of the first.
  void runShare(const Reducer& reducer, const Band& band, size_t share, SharedBlock& shared,
                Cells out);

 private:
  // The bands of a tile for some blocks, numbered in the order in which they lie in the input.
  struct Leaves {
    const Tile& tile;
    size_t firstBlock;
    size_t blocks;
  };
  using Bands = std::array<Band, kStreams>;

  void reduceLeaves(const Leaves& leaves, size_t first, size_t count, Cells out);
  void reduceFarRuns(const Bands& bands, Cells out, size_t distance);
  void reduceSweptRuns(const Bands& bands, Cells out, size_t distance);
  void reduceBand(const Band& band, Cells out);
  Run readRun(const Band& band);
  std::pair<Rows, Rows> readRows(const Grid& grid);
  void accumulate(const Reducer& reducer, const Band& band, size_t first, size_t taken,
                  Cells prior);

  const Plan& plan_;
  std::unique_ptr<ProgramRunner> runner_;
  const MaskedView& input_;
  Reader values_;
  MaskReader mask_;
  Scratch swept_;
  Scratch computed_;
  CellStore lanes_;
  CellStore batch_;
  CellTree tree_;
};

}  // namespace ndmask
