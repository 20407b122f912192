#include "cpp/stream/gatherer.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "cpp/runtime/prefetch.h"
#include "cpp/stream/converter.h"
#include "cpp/stream/movers.h"

namespace ndmask {
namespace {

// Each row of a band is a stream of stores, and a cache serves only so many at once.
constexpr size_t kLongRowsAbreast = 16;
constexpr ptrdiff_t kColumnsAhead = 16;

size_t distanceOf(Axis axis) { return static_cast<size_t>(std::abs(axis.stride)); }

}  // namespace

// Below 2 if the view gains nothing from bands.
size_t Gatherer::rowsInBand(const View& view) {
  if (view.ndim < 2 || view.size <= kChunk || view.itemsize == 0) return 0;
  const Axis down = view.axes[view.ndim - 2];
  const Axis along = view.axes[view.ndim - 1];
  if (distanceOf(down) >= kCacheLine || distanceOf(along) < kCacheLine) return 0;
  return std::min(std::max(kLongRowsAbreast, kChunk / along.extent),
                  kBandBytes / view.itemsize / along.extent);
}

void Gatherer::fetchBand(const View& view, size_t row, size_t mostRows) {
  const Axis down = view.axes[view.ndim - 2];
  const Axis along = view.axes[view.ndim - 1];
  const size_t rows = std::min(mostRows, down.extent - (row % down.extent));
  begin_ = row * along.extent;
  end_ = begin_ + (rows * along.extent);
  std::byte* corner = nullptr;
  view.locate(begin_, 1, &corner);
  std::byte* band = band_.data();
  withMover(view.itemsize, view.swapUnit, [=](auto move) {
    for (size_t column = 0; column < along.extent; ++column) {
      const std::byte* top = corner + (static_cast<ptrdiff_t>(column) * along.stride);
      for (const size_t each : {size_t{0}, rows / 2, rows - 1}) {
        prefetch(top + (static_cast<ptrdiff_t>(each) * down.stride), kColumnsAhead * along.stride);
      }
      for (size_t i = 0; i < rows; ++i) {
        move(band + (((i * along.extent) + column) * move.size()),
             top + (static_cast<ptrdiff_t>(i) * down.stride));
      }
    }
  });
}

void Gatherer::gather(const View& view, size_t start, size_t count, std::byte* packed) {
  if (start != runEnd_) runBegin_ = start;
  runEnd_ = start + count;
  const size_t rows = rowsInBand(view);
  const size_t length = rows < 2 ? 0 : view.axes[view.ndim - 1].extent;
  // A caller who jumps about would pay for a whole band each time.
  if (length == 0 || runEnd_ - runBegin_ <= std::max(length, kChunk)) {
    view.gather(start, count, packed);
    return;
  }
  for (size_t at = start; at < runEnd_;) {
    if (at < begin_ || at >= end_) fetchBand(view, at / length, rows);
    const size_t taken = std::min(runEnd_, end_) - at;
    std::memcpy(packed + ((at - start) * view.itemsize),
                band_.data() + ((at - begin_) * view.itemsize), taken * view.itemsize);
    at += taken;
  }
}

}  // namespace ndmask
