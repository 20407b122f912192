#include "cpp/windows/rows.h"

#include "cpp/ops/require.h"
#include "cpp/stream/movers.h"

namespace ndmask::windows {
namespace {

constexpr View kAbsent{.axes = {}};

const size_t* countsIn(Reader& reader, size_t start, size_t count) {
  static_assert(sizeof(size_t) == sizeof(int64_t));
  return reinterpret_cast<const size_t*>(reader.read(start, count));
}

}  // namespace

Series::Series(const Context& given, const WindowRequest& asked)
    : context(given),
      request(asked),
      rows(asked.lines.outer * asked.lines.length),
      inner(asked.lines.inner) {
  const size_t length = request.lines.length;
  if (!request.bounds.present) bounds = {0, length};
  const size_t listed = request.bounds.present ? request.bounds.size : 0;
  Reader reader(context.kernels, request.bounds, kTypeOf<int64_t>, kTypeOf<int64_t>);
  for (size_t start = 0; start < listed; start += kChunk) {
    stopIfCancelled();
    const size_t count = std::min(kChunk, listed - start);
    const size_t* chunk = countsIn(reader, start, count);
    bounds.reserve(std::min(listed, length + 1) + 1);
    for (const size_t bound : std::span(chunk, count)) {
      require(bound <= length && (bounds.empty() || bound >= bounds.back()), "bounds must rise");
      if (bounds.empty() || bound > bounds.back()) bounds.push_back(bound);
    }
  }
  require(!bounds.empty() && bounds[0] == 0, "bounds must start at 0");
  for (size_t i = 1; i < bounds.size(); ++i) widest = std::max(widest, bounds[i] - bounds[i - 1]);
  widest = std::min(widest, request.before + request.after + 1);
  bounds.push_back(length);
}

template <class T>
T Series::parameter() const {
  requireNumbers(request.parameters, 1);
  Reader reader(context.kernels, request.parameters, kTypeOf<T>, kTypeOf<T>);
  return *reinterpret_cast<const T*>(reader.read(0, 1));
}

template double Series::parameter() const;
template uint64_t Series::parameter() const;

void Segments::find(size_t row) {
  const size_t place = row % bounds_.back();
  if (place == bounds_[index_ + 1]) {
    ++index_;
  } else {
    index_ = static_cast<size_t>(std::ranges::upper_bound(bounds_, place) - bounds_.begin()) - 1;
  }
  const size_t origin = row - place;
  held_ = {origin + bounds_[index_], origin + bounds_[index_ + 1], index_ + 2 == bounds_.size()};
}

Tile::Tile(const Series& series, const View& data, const View& mask, size_t inner)
    : data_(data),
      mask_(mask),
      length_(series.request.lines.length),
      inner_(inner),
      isOrdered_(series.request.order.present),
      order_(series.context.kernels, series.request.order, kTypeOf<int64_t>, kTypeOf<int64_t>),
      converter_(series.context.kernels) {}

void Tile::aim(const Piece& piece) {
  piece_ = piece;
  height_ = std::min(kChunk, kElements / piece.width);
  isOneRun_ = !isOrdered_ && piece.width == inner_;
  begin_ = end_ = 0;
}

void Tile::place(size_t row, size_t count) {
  stopIfCancelled();
  begin_ = row;
  end_ = row + count;
  const auto memoryFor = [&](const View& view, bool isUsable, Scratch& own) {
    std::byte* direct = isOneRun_ && isUsable ? view.direct(row * inner_, count * inner_) : nullptr;
    return direct != nullptr ? direct : own.data();
  };
  values_ = memoryFor(data_, converter_.isIdentity(), ownValues_);
  flags_ = memoryFor(mask_, mask_.present, ownFlags_);
  if (isOneRun_) return;

  auto* places = places_.data<size_t>();
  if (!isOrdered_) {
    for (size_t i = 0; i < count; ++i) places[i] = ((row + i) * inner_) + piece_.column;
    return;
  }
  while (row < end_) {
    const size_t origin = row - (row % length_);
    const size_t inLine = std::min(end_, origin + length_) - row;
    for (const size_t position : std::span(countsIn(order_, row - origin, inLine), inLine)) {
      *places++ = ((origin + std::min(position, length_ - 1)) * inner_) + piece_.column;
    }
    row += inLine;
  }
}

// Moves `count` rows of the tile, from its row number `first` on.
void Tile::move(Way way, const View& view, size_t first, size_t count, std::byte* packed) {
  const size_t width = piece_.width;
  const auto moveRun = [&](size_t start, size_t length, std::byte* items) {
    if (way == Way::kIn) view.gather(start, length, items);
    if (way == Way::kOut) view.scatter(start, length, items, nullptr);
  };
  if (isOneRun_) {
    moveRun((begin_ + first) * width, count * width, packed);
    return;
  }
  const size_t* places = places_.data<size_t>() + first;
  if (width > 1 || view.ndim != 1) {
    for (size_t i = 0; i < count; ++i) {
      moveRun(places[i], width, packed + (i * width * view.itemsize));
    }
    return;
  }
  // A loop without calls lets many items be on their way from memory at once.
  withMover(view.itemsize, view.swapUnit,
            [=, data = view.data, stride = view.axes[0].stride](auto mover) {
              for (size_t i = 0; i < count; ++i) {
                std::byte* item = data + (static_cast<ptrdiff_t>(places[i]) * stride);
                std::byte* copy = packed + (i * mover.size());
                mover(way == Way::kIn ? copy : item, way == Way::kIn ? item : copy);
              }
            });
}

void Tile::exchange(Way way) {
  const size_t rows = end_ - begin_;
  const size_t width = piece_.width;
  if (!mask_.present) {
    if (way == Way::kIn) std::fill_n(flags_, rows * width, std::byte{0});
  } else if (flags_ == ownFlags_.data()) {
    move(way, mask_, 0, rows, flags_);
  }
  if (converter_.isIdentity()) {
    if (values_ == ownValues_.data()) move(way, data_, 0, rows, values_);
    return;
  }
  for (size_t first = 0; first < rows; first += kChunk / width) {
    const size_t count = std::min(kChunk / width, rows - first);
    std::byte* wide = values_ + (first * width * sizeof(uint64_t));
    if (way == Way::kOut) converter_.run(wide, unconverted_.data(), count * width);
    move(way, data_, first, count, unconverted_.data());
    if (way == Way::kIn) converter_.run(unconverted_.data(), wide, count * width);
  }
}

RowReader::RowReader(const Series& series, Type to)
    : Tile(series, series.request.input.data, series.request.input.mask, series.inner) {
  converter().append(series.request.input.data.type, series.request.type);
  converter().append(series.request.type, to);
}

RowReader::RowReader(const Series& series, const View& counts) : Tile(series, counts, kAbsent, 1) {
  if (counts.present) converter().append(counts.type, kTypeOf<int64_t>);
}

void RowReader::load(size_t row, size_t count) {
  place(row, count);
  exchange(Way::kIn);
}

RowWriter::RowWriter(const Series& series, Type from)
    : Tile(series, series.request.out.data, series.request.out.mask, series.inner),
      segments_(series) {
  converter().append(from, series.request.out.data.type);
}

size_t RowWriter::mask(size_t row, size_t limit) {
  std::fill(values<uint64_t>(row), values<uint64_t>(limit), 0);
  std::fill(flags(row), flags(limit), 1);
  return limit - row;
}

}  // namespace ndmask::windows
