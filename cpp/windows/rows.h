// A request as one sequence of rows of `inner` columns, in which every series is a segment: lines
// follow each other, and so do the groups of a line. Kernels see packed tiles of such rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "cpp/ops/window.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"

namespace ndmask::windows {

// Threads share it.
struct Series {
  Series(const Context& given, const WindowRequest& asked);

  // One of the request's parameters, as a double or a uint64_t.
  template <class T>
  [[nodiscard]] T parameter() const;

  [[nodiscard]] size_t threads() const { return usefulThreads(rows * inner, context.threads); }

  const Context& context;
  const WindowRequest& request;
  size_t rows;
  size_t inner;
  // Where the segments of a line meet, from 0 to its length. The last holds the rows of no group.
  std::vector<size_t> bounds;
  // No window has more rows.
  size_t widest = 1;
};

struct Segment {
  size_t begin = 0;
  size_t end = 0;
  bool isStray = false;
};

// Finds the segment of a row, soonest if the rows rise.
class Segments {
 public:
  explicit Segments(const Series& series) : bounds_(series.bounds) {}

  const Segment& at(size_t row) {
    if (row < held_.begin || row >= held_.end) find(row);
    return held_;
  }

 private:
  void find(size_t row);

  std::span<const size_t> bounds_;
  size_t index_ = 0;
  Segment held_;
};

// The fewest elements that are worth a piece.
inline constexpr size_t kLeastPiece = size_t{1} << 16;

// Some columns of the rows [begin, end).
struct Piece {
  size_t begin;
  size_t end;
  size_t column;
  size_t width;
};

// Cuts the columns into strips that are done abreast.
struct Strips {
  static constexpr size_t kMostAbreast = 1024;

  explicit Strips(size_t columns, size_t most = kMostAbreast)
      : inner(columns),
        width(divideUp(inner, divideUp(inner, most))),
        count(divideUp(inner, width)) {}

  [[nodiscard]] Piece piece(size_t strip, size_t begin, size_t end) const {
    return {begin, end, strip * width, std::min(width, inner - (strip * width))};
  }

  size_t inner;
  size_t width;
  size_t count;
};

// Gives each piece of `height` rows to the `run` of a Worker, which is made from `arguments`.
template <class Worker, class... Arguments>
void runPieces(const Series& series, const Strips& strips, size_t height, size_t threads,
               const Arguments&... arguments) {
  const size_t pieces = divideUp(series.rows, height) * strips.count;
  parallelRanges(pieces, 1, threads, [&](size_t first, size_t last) {
    Worker worker(series, arguments...);
    for (size_t i = first; i < last; ++i) {
      const size_t begin = i / strips.count * height;
      worker.run(strips.piece(i % strips.count, begin, std::min(begin + height, series.rows)));
    }
  });
}

// Some rows of a piece, as values of 64 bits and flags, in the memory of a view or in its own.
class Tile {
 public:
  static constexpr size_t kElements = 24 * kChunk;

  // Starts on a piece. No row from its end on is touched.
  void aim(const Piece& piece);

  [[nodiscard]] const Piece& piece() const { return piece_; }
  // The most rows that it holds.
  [[nodiscard]] size_t height() const { return height_; }
  [[nodiscard]] size_t end() const { return end_; }

  template <class T>
  [[nodiscard]] T* values(size_t row) const {
    static_assert(sizeof(T) == sizeof(uint64_t));
    return reinterpret_cast<T*>(values_) + ((row - begin_) * piece_.width);
  }
  [[nodiscard]] uint8_t* flags(size_t row) const {
    return reinterpret_cast<uint8_t*>(flags_) + ((row - begin_) * piece_.width);
  }

 protected:
  enum class Way : uint8_t { kIn, kOut };

  Tile(const Series& series, const View& data, const View& mask, size_t inner);

  // Picks the rows and the memory for them.
  void place(size_t row, size_t count);
  // Fills the tile from its views, or the reverse.
  void exchange(Way way);

  [[nodiscard]] size_t begin() const { return begin_; }
  Converter& converter() { return converter_; }

 private:
  void move(Way way, const View& view, size_t first, size_t count, std::byte* packed);

  const View& data_;
  const View& mask_;
  size_t length_;
  size_t inner_;
  bool isOrdered_;
  Reader order_;
  Converter converter_;
  Piece piece_{};
  size_t height_ = 0;
  size_t begin_ = 0;
  size_t end_ = 0;
  bool isOneRun_ = false;
  std::byte* values_ = nullptr;
  std::byte* flags_ = nullptr;
  Scratch places_{kChunk * sizeof(size_t)};
  Scratch unconverted_{kChunk * sizeof(uint64_t)};
  Scratch ownValues_{kElements * sizeof(uint64_t)};
  Scratch ownFlags_{kElements};
};

class RowReader : public Tile {
 public:
  // The request's input, cast to its type and from there to `to`.
  RowReader(const Series& series, Type to);
  // A view with one integer for each row.
  RowReader(const Series& series, const View& counts);

  // Has it hold at least `count` rows from `row` on, which must not be more than its height.
  void hold(size_t row, size_t count = 1) {
    if (row < begin() || row + count > end()) load(row, std::min(height(), piece().end - row));
  }

  void load(size_t row, size_t count);
};

class RowWriter : public Tile {
 public:
  RowWriter(const Series& series, Type from);

  // Writes a piece. fill(row, limit, segment) puts results from `row` on into the tile, at most
  // up to `limit`, and gives their number. Rows of no group are masked.
  template <class Fill>
  void write(const Piece& piece, const Fill& fill) {
    aim(piece);
    for (size_t row = piece.begin; row < piece.end;) {
      place(row, std::min(height(), piece.end - row));
      while (row < end()) {
        const Segment& segment = segments_.at(row);
        const size_t limit = std::min(end(), segment.end);
        row += segment.isStray ? mask(row, limit) : fill(row, limit, segment);
      }
      exchange(Way::kOut);
    }
  }

 private:
  size_t mask(size_t row, size_t limit);

  Segments segments_;
};

}  // namespace ndmask::windows
