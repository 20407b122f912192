#include "cpp/order/column_finder.h"

#include <algorithm>
#include <array>

#include "cpp/order/bracket.h"
#include "cpp/order/source.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {
namespace {

// A sample of a shorter line leaves too much of it between the bounds.
constexpr size_t kShortestLine = 2048;
// One strip. Narrower pieces of rows also waste most of each fetch from memory.
constexpr size_t kFewestColumns = ColumnSieves::kStripWidth;
// A thread keeps a block of the usual size for its next call. Long lines take more, to stay wide.
constexpr size_t kUsualBytes = size_t{2} << 20;
constexpr size_t kMostBytes = size_t{5} << 20;
constexpr size_t kWorthwhileColumns = 128;
constexpr size_t kValuesAhead = 1024;

// Wide, since a column whose bracket misses has to be gathered from every row.
constexpr double kMargin = 1.5;

// The sample is about as large as what its bounds then enclose, so both fit the same room.
size_t sampledRows(size_t length) { return 2 * sampleSizeFor(length); }

// With half more for chance. The last 8 keep the columns from competing for the same cache sets.
size_t roomFor(size_t length) { return (divideUp(3 * sampledRows(length) / 2, 16) * 16) + 8; }

ptrdiff_t rowsApart(const View& view, size_t inner, size_t rows) {
  if (!view.present) return 0;
  std::byte* below = nullptr;
  view.locate(rows * inner, 1, &below);
  return below - view.data;
}

}  // namespace

size_t ColumnFinder::widthFor(const Lines& lines, size_t threads) {
  if (lines.length < kShortestLine || lines.inner < kFewestColumns ||
      lines.outer * lines.inner < kFewestColumns * threads) {
    return 0;
  }
  const size_t columnBytes = roomFor(lines.length) * sizeof(uint64_t);
  const size_t bytes = std::clamp(kWorthwhileColumns * columnBytes, kUsualBytes, kMostBytes);
  const size_t widest = std::clamp(bytes / columnBytes, kFewestColumns, kChunk);
  // As many tiles for each thread, and whole strips in all but the last.
  const size_t step = divideUp(threads, lines.outer);
  const size_t tiles =
      divideUp(lines.inner, widest / kFewestColumns * kFewestColumns * step) * step;
  return std::min(lines.inner, divideUp(lines.inner, tiles * kFewestColumns) * kFewestColumns);
}

ColumnFinder::ColumnFinder(const Kernels& kernels, const Keys& keys, const View& mask,
                           const Lines& lines, size_t mostColumns)
    : kernels_(kernels),
      keys_(keys),
      maskView_(mask),
      lines_(lines),
      room_(roomFor(lines.length)),
      values_(kernels, keys.view, keys.readAs, keys.readAs),
      mask_(kernels, mask),
      kept_(mostColumns * room_ * sizeof(uint64_t)),
      spare_(room_ * sizeof(uint64_t)) {}

void ColumnFinder::open(size_t firstLine, size_t columns) {
  origin_ = (firstLine / lines_.inner * lines_.length * lines_.inner) + (firstLine % lines_.inner);
  width_ = columns;
  isAnyAimed_ = false;
  low_.resize(columns);
  high_.resize(columns);
  below_.assign(columns, 0);
  catches_.resize(columns);
  for (size_t i = 0; i < columns; ++i) catches_[i] = {keptOf(i), keptOf(i) + room_, 0, 0};
  countValid();
  sample();
}

Ahead ColumnFinder::aheadBy(size_t rows) const {
  return {rowsApart(keys_.view, lines_.inner, rows), rowsApart(maskView_, lines_.inner, rows)};
}

void ColumnFinder::countValid() {
  valid_.assign(width_, lines_.length);
  if (mask_.isEmpty()) return;
  // Counting in bytes takes an eighth of the vectors.
  constexpr size_t kMostRows = UINT8_MAX;
  const size_t width = width_;
  const ptrdiff_t ahead = rowsApart(maskView_, lines_.inner,
                                    divideUp(4 * kValuesAhead, std::max(width, kFewestColumns)));
  for (size_t first = 0; first < lines_.length; first += kMostRows) {
    stopIfCancelled();
    std::array<uint8_t, kChunk> masked{};
    for (size_t row = first; row < std::min(first + kMostRows, lines_.length); ++row) {
      const uint8_t* flags = mask_.read(startOf(row), width);
      for (size_t i = 0; i < width; i += kCacheLine) prefetch(flags + i, ahead);
      for (size_t i = 0; i < width; ++i) masked[i] += std::min<uint8_t>(flags[i], 1);
    }
    for (size_t i = 0; i < width; ++i) valid_[i] -= masked[i];
  }
}

void ColumnFinder::sample() {
  sampled_.assign(width_, 0);
  const size_t rows = sampledRows(lines_.length);
  auto* kept = kept_.data<uint64_t>();
  size_t* sampled = sampled_.data();
  const size_t width = width_;
  const size_t room = room_;
  const auto rowOf = [&](size_t i) { return sampleStart(i, lines_.length / rows, 1); };
  for (size_t i = 0; i < rows; ++i) {
    const auto* values = reinterpret_cast<const uint64_t*>(values_.read(startOf(rowOf(i)), width));
    const uint8_t* flags = mask_.read(startOf(rowOf(i)), width);
    const Ahead ahead = aheadBy(rowOf(std::min(i + 2, rows - 1)) - rowOf(i));
    for (size_t column = 0; column < width; ++column) {
      if (column % 8 == 0) {
        prefetch(values + column, ahead.values);
        prefetch(flags + column, ahead.mask);
      }
      uint64_t* place = kept + (column * room) + sampled[column];
      prefetch(place, kCacheLine);
      *place = values[column];
      sampled[column] += flags[column] == 0 ? 1 : 0;
    }
  }
}

void ColumnFinder::aim(size_t column, std::span<const size_t> ranks) {
  Bracket bracket{};
  if (valid_[column] >= room_ && !ranks.empty()) {
    const Reach reach(sampled_[column], valid_[column], ranks, kMargin);
    // Ranks that are far apart would fill the room, so their column need not be read.
    isAnyAimed_ |= reach.share * static_cast<double>(valid_[column]) < static_cast<double>(room_);
    bracket = Bracket::of(kernels_, keys_.format, {keptOf(column), sampled_[column]},
                          spare_.data<uint64_t>(), reach);
  } else {
    isAnyAimed_ = true;
    bracket = Bracket::widest(kernels_, keys_.format);
  }
  low_[column] = bracket.low;
  high_[column] = bracket.high;
}

void ColumnFinder::sift() {
  if (!isAnyAimed_) return;
  constexpr size_t kRows = ColumnSieves::kMostRows;
  const ColumnSieves sieves{
      .low = low_.data(), .high = high_.data(), .below = below_.data(), .catches = catches_.data()};
  const Ahead ahead =
      aheadBy(std::max(kRows, divideUp(kValuesAhead, std::max(width_, kFewestColumns))));
  const auto siftRows = kernels_.sieves[keys_.readAs].siftRows;
  for (size_t row = 0; row < lines_.length; row += kRows) {
    if (row % kChunk == 0) stopIfCancelled();
    const Grid grid{startOf(row), lines_.inner, std::min(kRows, lines_.length - row), width_};
    siftRows({.values = values_.read(grid),
              .mask = mask_.read(grid),
              .rows = grid.rows,
              .columns = width_,
              .ahead = ahead},
             sieves);
  }
}

std::optional<bool> ColumnFinder::find(size_t column, Ranks ranks) {
  const auto [next, full, atLow, atHigh] = catches_[column];
  if (!isAnyAimed_ || next == full) return std::nullopt;
  const std::span<uint64_t> kept(keptOf(column), next);
  const size_t first = below_[column];
  const size_t end = first + atLow + kept.size() + atHigh;
  if (findRanksOrNaN(kernels_, keys_, kept, spare_.data<uint64_t>(), first + atLow, ranks)) {
    return true;
  }
  if (!ranks.areWithin(first, end)) return std::nullopt;
  std::array bounds{low_[column], high_[column]};
  kernels_.keys.encode(bounds.data(), bounds.data(), bounds.size(), keys_.format, true);
  ranks.within(first, first + atLow).fill(bounds[0]);
  ranks.within(end - atHigh, end).fill(bounds[1]);
  return false;
}

}  // namespace ndmask
