// Where the window of each row lies.
#pragma once

#include <hwy/base.h>

#include <algorithm>
#include <bit>

#include "cpp/windows/rows.h"

namespace ndmask::windows {

// The windows of some rows that follow each other. The first is [start, stop).
struct Frame {
  size_t rows;
  size_t start;
  size_t stop;
  // Where all of them are split. It follows from the window alone, so no cut of the work shows.
  size_t pivot;
  // Whether `start`, and whether `stop`, moves on by one with each row.
  bool slides;
  bool grows;
};

class Frames {
 public:
  explicit Frames(const Series& series)
      : before_(series.request.before),
        after_(series.request.after),
        hasSpans_(series.request.spans.present),
        spans_(series, series.request.spans) {}

  void aim(const Piece& piece) { spans_.aim({piece.begin, piece.end, 0, 1}); }

  // For the rows from `row` on, and before `limit`.
  HWY_INLINE Frame at(size_t row, size_t limit, const Segment& segment) {
    const size_t place = row - segment.begin;
    Frame frame = hasSpans_ ? spanned(row, place) : counted(place, segment.end - segment.begin);
    frame.rows = std::min(frame.rows, limit - row);
    frame.start += segment.begin;
    frame.stop += segment.begin;
    frame.pivot += segment.begin;
    return frame;
  }

 private:
  // Split at multiples of the window's length.
  [[nodiscard]] Frame counted(size_t place, size_t length) const {
    const size_t n = before_ + after_ + 1;
    const bool slides = place > before_;
    const bool grows = place + after_ < length;
    const size_t start = slides ? place - before_ : 0;
    const size_t pivot = slides ? std::min(divideUp(start, n) * n, length) : 0;
    const size_t rows = 1 + (slides ? pivot - start : before_ - place);
    if (!grows) return {rows, start, length, pivot, slides, false};
    return {
        std::min(rows, length - after_ - place), start, place + after_ + 1, pivot, slides, true};
  }

  // Split at the place with the most trailing zeros, which stays for a good part of a window.
  Frame spanned(size_t row, size_t place) {
    spans_.hold(row);
    const size_t* spans = spans_.values<size_t>(row);
    const size_t start = place - std::min({spans[0] - 1, before_, place});
    if (start == 0) return {1, 0, place + 1, 0, false, true};
    const size_t unit = std::bit_floor((start - 1) ^ place);
    const size_t pivot = place & ~(unit - 1);
    // Regular times give runs of equal spans.
    const size_t most = std::min({pivot - start + 1, pivot + unit - place, spans_.end() - row});
    size_t rows = 1;
    while (rows < most && spans[rows] == spans[0]) ++rows;
    return {rows, start, place + 1, pivot, true, true};
  }

  size_t before_;
  size_t after_;
  bool hasSpans_;
  RowReader spans_;
};

}  // namespace ndmask::windows
