// Finds ranks in lines that lie side by side in memory, without taking them apart. A sample of rows
// gives each column two bounds, and one pass over the rows keeps the few values between them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cpp/order/rank_finder.h"

namespace ndmask {

class ColumnFinder {
 public:
  // How many columns to take at once, or 0 if such lines are better taken one by one.
  static size_t widthFor(const Lines& lines, size_t threads);

  // The views are read as `lines` says, and the keys have one word.
  ColumnFinder(const Kernels& kernels, const Keys& keys, const View& mask, const Lines& lines,
               size_t mostColumns);

  // Counts and samples some lines that have the same `outer`. Columns count from the first.
  void open(size_t firstLine, size_t columns);
  [[nodiscard]] size_t valid(size_t column) const { return valid_[column]; }

  // Sets the bounds of a column around these ranks. Each column needs it before `sift`.
  void aim(size_t column, std::span<const size_t> ranks);
  void sift();

  // As findRanksInLongLine, or nothing if the bounds have missed. It can be called once a column.
  std::optional<bool> find(size_t column, Ranks ranks);

 private:
  void countValid();
  void sample();
  [[nodiscard]] Ahead aheadBy(size_t rows) const;
  uint64_t* keptOf(size_t column) { return kept_.data<uint64_t>() + (column * room_); }
  [[nodiscard]] size_t startOf(size_t row) const { return origin_ + (row * lines_.inner); }

  const Kernels& kernels_;
  const Keys& keys_;
  const View& maskView_;
  Lines lines_;
  size_t room_;
  Reader values_;
  MaskReader mask_;
  Scratch kept_;  // First the sample of each column, and then what is sifted from it.
  Scratch spare_;
  size_t origin_ = 0;
  size_t width_ = 0;
  bool isAnyAimed_ = false;
  std::vector<size_t> valid_;
  std::vector<size_t> sampled_;
  std::vector<uint64_t> low_;
  std::vector<uint64_t> high_;
  std::vector<uint64_t> below_;
  std::vector<ColumnSieves::Catch> catches_;
};

}  // namespace ndmask
