// Fills runs of masked elements from the valid ones beside them. The array is seen as rows of
// `inner` columns: all its lines end to end, each in the order of its groups.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "cpp/ops/fill_gaps.h"
#include "cpp/ops/require.h"
#include "cpp/runtime/scratch.h"

namespace ndmask {

struct RowRange {
  size_t begin;
  size_t end;
};

// Masked rows of one column, with a valid row or an end of the array on each side.
struct Gap {
  RowRange rows;
  size_t column;
};

inline std::byte* addressIn(const View& view, size_t index) {
  if (view.ndim == 1) return view.data + (static_cast<ptrdiff_t>(index) * view.axes[0].stride);
  std::byte* address = nullptr;
  view.locate(index, 1, &address);
  return address;
}

// An element of a view of 4 or 8 bytes an item, which is checked to be at most `most`.
inline size_t countIn(const View& view, size_t index, size_t most) {
  uint64_t count = 0;
  if (view.itemsize == sizeof(uint32_t)) {
    uint32_t narrow = 0;
    std::memcpy(&narrow, addressIn(view, index), sizeof(narrow));
    count = narrow;
  } else {
    std::memcpy(&count, addressIn(view, index), sizeof(count));
  }
  require(count <= most, "a segment leaves its line");
  return count;
}

// How far along its line a row is.
inline size_t placeOf(const Lines& lines, size_t row) {
  return row < lines.length ? row : row % lines.length;
}

// The flat index of a row's first element.
inline size_t startOf(const FillGapsRequest& request, size_t row) {
  const Lines& lines = request.lines;
  if (!request.order.present) return row * lines.inner;
  const size_t place = placeOf(lines, row);
  return (row - place + countIn(request.order, place, lines.length - 1)) * lines.inner;
}

// Finds the elements of the data or the mask. Loops keep a copy, which no store can be taken to
// change.
class RowLocator {
 public:
  RowLocator(const FillGapsRequest& request, const View& view)
      : request_(&request),
        view_(&view),
        first_(view.data),
        inner_(request.lines.inner),
        stride_(view.ndim == 1 && !request.order.present ? view.axes[0].stride : 0) {}

  std::byte* operator()(size_t row, size_t column) const {
    if (stride_ == 0) [[unlikely]] {
      return addressIn(*view_, startOf(*request_, row) + column);
    }
    return first_ + (static_cast<ptrdiff_t>((row * inner_) + column) * stride_);
  }

 private:
  const FillGapsRequest* request_;
  const View* view_;
  std::byte* first_;
  size_t inner_;
  ptrdiff_t stride_;  // 0 unless the elements are equally spaced.
};

class GapFiller {
 public:
  // Writes to the rows of `block` alone, and reads only valid elements, which nobody writes to.
  GapFiller(const Kernels& kernels, const FillGapsRequest& request, RowRange block)
      : kernels_(kernels), request_(request), block_(block) {}

  // The gaps may be filled as late as by flush().
  void add(std::span<const Gap> gaps);
  void flush();

 private:
  // One element to fill, and the rows of its valid neighbours.
  struct Hole {
    size_t row;
    size_t before;
    size_t after;
    size_t column;
  };

  RowRange seriesAround(size_t row);
  void findSeries(size_t row);
  RowRange fillable(size_t begin, size_t end);
  void fill(std::span<const Hole> holes) const;
  void repeat(std::span<const Hole> holes) const;
  template <class T>
  void interpolate(std::span<const Hole> holes) const;

  // Few enough that the cache still holds their lines when they are written to.
  static constexpr size_t kBatch = 512;

  const Kernels& kernels_;
  const FillGapsRequest& request_;
  RowRange block_;
  RowRange series_{};  // The last that was asked for.
  Scratch holes_{kBatch * sizeof(Hole)};
  size_t count_ = 0;
};

}  // namespace ndmask
