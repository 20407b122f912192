// Gathers the elements of a view. If they are asked for in order, but memory holds them column by
// column, it fetches a band of rows at once, so that each cache line and page is visited once.
#pragma once

#include <cstddef>

#include "cpp/runtime/scratch.h"
#include "cpp/stream/view.h"

namespace ndmask {

class Gatherer {
 public:
  // As View::gather. Every call must name the same view.
  void gather(const View& view, size_t start, size_t count, std::byte* packed);

 private:
  static constexpr size_t kBandBytes = size_t{1} << 20;

  static size_t rowsInBand(const View& view);
  void fetchBand(const View& view, size_t row, size_t mostRows);

  Scratch band_{kBandBytes};
  // The elements that the band holds.
  size_t begin_ = 0;
  size_t end_ = 0;
  // The latest run of elements that were asked for in order.
  size_t runBegin_ = 0;
  size_t runEnd_ = 0;
};

}  // namespace ndmask
