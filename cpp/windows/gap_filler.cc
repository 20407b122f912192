#include "cpp/windows/gap_filler.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "cpp/runtime/cancellation.h"
#include "cpp/stream/movers.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// From the valid neighbour before an element to it, to the neighbour after, and between those two.
struct Offsets {
  double own;
  double width;
  double rest;
};

// The steps of NumPy's interp.
template <class T>
T between(T before, T after, Offsets offsets) {
  if (offsets.rest == 0) return after;
  if (offsets.own == 0) return before;
  const T slope = (after - before) / offsets.width;
  T value = (slope * offsets.own) + before;
  if (std::isnan(value)) value = after - (slope * offsets.rest);
  return std::isnan(value) && before == after ? before : value;
}

// The nearest count of time. Only the distance goes through a double, so a late date loses nothing.
int64_t between(int64_t before, int64_t after, Offsets offsets) {
  constexpr int64_t kNaT = std::numeric_limits<int64_t>::min();
  if (offsets.rest == 0) return after;
  if (offsets.own == 0) return before;
  if (before == kNaT || after == kNaT) return kNaT;
  const auto [from, to] = std::pair<uint64_t, uint64_t>(before, after);
  const uint64_t span = before < after ? to - from : from - to;
  const double share = std::round(static_cast<double>(span) * (offsets.own / offsets.width));
  const bool isInside = share >= 0 && share < static_cast<double>(span);
  const uint64_t step = isInside ? static_cast<uint64_t>(share) : span;
  return static_cast<int64_t>(before < after ? from + step : from - step);
}

// Items of the type of `model`, end to end.
View packedLike(const View& model, std::byte* items, size_t count) {
  View view;
  view.present = true;
  view.data = items;
  view.type = model.type;
  view.itemsize = model.itemsize;
  view.swapUnit = model.swapUnit;
  view.addAxis(count, static_cast<ptrdiff_t>(model.itemsize));
  return view;
}

template <class T>
T valueIn(const View& view, size_t index) {
  T value;
  std::memcpy(&value, addressIn(view, index), sizeof(value));
  return value;
}

Offsets offsetsAlong(const View& x, size_t before, size_t place, size_t after) {
  const auto distance = [&](size_t from, size_t to) {
    if (x.type == kTypeOf<double>) return valueIn<double>(x, to) - valueIn<double>(x, from);
    return static_cast<double>(valueIn<uint64_t>(x, to) - valueIn<uint64_t>(x, from));
  };
  return {.own = distance(before, place),
          .width = distance(before, after),
          .rest = distance(place, after)};
}

Offsets equalOffsets(size_t before, size_t row, size_t after) {
  // Signed conversions take one instruction each.
  const auto own = static_cast<double>(static_cast<int64_t>(row - before));
  const auto width = static_cast<double>(static_cast<int64_t>(after - before));
  return {.own = own, .width = width, .rest = width - own};
}

}  // namespace

// The rows of the series that `row` is in. One that is in no group is a series by itself.
inline RowRange GapFiller::seriesAround(size_t row) {
  if (row < series_.begin || row >= series_.end) findSeries(row);
  return series_;
}

void GapFiller::findSeries(size_t row) {
  const View& bounds = request_.bounds;
  const size_t length = request_.lines.length;
  const size_t place = placeOf(request_.lines, row);
  RowRange places{.begin = 0, .end = length};
  if (bounds.present) {
    size_t passed = 0;
    for (size_t high = bounds.size; passed < high;) {
      const size_t middle = (passed + high) / 2;
      const size_t bound = countIn(bounds, middle, length);
      if (bound <= place) {
        passed = middle + 1;
        places.begin = bound;
      } else {
        high = middle;
        places.end = bound;
      }
    }
    if (passed == bounds.size) places = {.begin = place, .end = place + 1};
  }
  series_ = {.begin = row - place + places.begin, .end = row - place + places.end};
}

// The part of a gap that the method reaches, which may be empty.
inline RowRange GapFiller::fillable(size_t begin, size_t end) {
  const size_t reach = std::min(request_.limit, end - begin);
  if (request_.method == FillMethod::kBackward) {
    if (end == request_.lines.outer * request_.lines.length) return {};
    return {.begin = std::max(end - reach, seriesAround(end).begin), .end = end};
  }
  if (begin == 0) return {};
  const size_t stop = seriesAround(begin - 1).end;
  if (request_.method == FillMethod::kForward) {
    return {.begin = begin, .end = std::min(begin + reach, stop)};
  }
  return {.begin = begin, .end = end < stop && reach == end - begin ? end : begin};
}

void GapFiller::add(std::span<const Gap> gaps) {
  auto* holes = holes_.data<Hole>();
  size_t count = count_;
  for (const auto& [rows, column] : gaps) {
    const auto [begin, end] = fillable(rows.begin, rows.end);
    const size_t stop = std::min(end, block_.end);
    for (size_t row = std::max(begin, block_.begin); row < stop; ++row) {
      holes[count] = {.row = row, .before = rows.begin - 1, .after = rows.end, .column = column};
      if (++count == kBatch) fill({holes, std::exchange(count, 0)});
    }
  }
  count_ = count;
}

void GapFiller::flush() {
  if (count_ > 0) fill({holes_.data<Hole>(), std::exchange(count_, 0)});
}

void GapFiller::fill(std::span<const Hole> holes) const {
  stopIfCancelled();
  const Type type = widened(request_.series.data.type);
  if (request_.method != FillMethod::kLinear) {
    repeat(holes);
  } else if (type == kTypeOf<double>) {
    interpolate<double>(holes);
  } else if (type == kTypeOf<long double>) {
    interpolate<long double>(holes);
  } else {
    interpolate<int64_t>(holes);
  }
  const RowLocator flagAt(request_, request_.series.mask);
  for (const Hole& hole : holes) *flagAt(hole.row, hole.column) = std::byte{0};
}

void GapFiller::repeat(std::span<const Hole> holes) const {
  const View& data = request_.series.data;
  const auto source = request_.method == FillMethod::kForward ? &Hole::before : &Hole::after;
  withMover(data.itemsize, 0, [&](auto move) {
    const RowLocator at(request_, data);
    for (const Hole& hole : holes) {
      move(at(hole.row, hole.column), at(hole.*source, hole.column));
    }
  });
}

template <class T>
void GapFiller::interpolate(std::span<const Hole> holes) const {
  const View& data = request_.series.data;
  const size_t count = holes.size();
  Scratch scratch(3 * kBatch * kLargestNumber);
  const View ends = packedLike(data, scratch.data(), 2 * count);
  const View results = packedLike(data, scratch.data() + (2 * kBatch * kLargestNumber), count);
  withMover(data.itemsize, 0, [&](auto move) {
    const RowLocator at(request_, data);
    for (std::byte* to = ends.data; const Hole& hole : holes) {
      move(to, at(hole.before, hole.column));
      move(to + move.size(), at(hole.after, hole.column));
      to += 2 * move.size();
    }
  });

  const View& x = request_.x;
  const Lines lines = request_.lines;
  Reader reader(kernels_, ends, kTypeOf<T>, kTypeOf<T>);
  Writer writer(kernels_, results, kTypeOf<T>);
  const auto* pairs = reinterpret_cast<const T*>(reader.read(0, 2 * count));
  auto* values = reinterpret_cast<T*>(writer.landing(0, count));
  for (size_t i = 0; i < count; ++i) {
    const auto& [row, before, after, column] = holes[i];
    const Offsets offsets = x.present ? offsetsAlong(x, placeOf(lines, before), placeOf(lines, row),
                                                     placeOf(lines, after))
                                      : equalOffsets(before, row, after);
    values[i] = between(pairs[2 * i], pairs[(2 * i) + 1], offsets);
  }
  writer.write(0, count, values);

  withMover(data.itemsize, 0, [&](auto move) {
    const RowLocator at(request_, data);
    for (size_t i = 0; i < count; ++i) {
      move(at(holes[i].row, holes[i].column), results.data + (i * move.size()));
    }
  });
}

}  // namespace ndmask
