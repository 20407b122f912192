// Finds the gaps of series. Threads take tiles of columns, and blocks of rows if the tiles are few.
// Each first fills the gaps inside its block, and then its share of those that cross an edge.
#include "cpp/ops/fill_gaps.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

#include "cpp/ops/require.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/windows/gap_filler.h"

namespace ndmask {
namespace {

constexpr size_t kTileWidth = 256;
// Columns go in bands, so that the memory for the edges does not grow with their number.
constexpr size_t kBandWidth = 256 * kTileWidth;

// A bit for each of 64 flags, set if that is 0.
uint64_t validBits(const uint8_t* flags) {
  constexpr uint64_t kLowBits = 0x7f7f'7f7f'7f7f'7f7f;
  constexpr uint64_t kGatherer =
      0x0002'0408'1020'4081;  // Moves each byte's top bit to the top byte.
  uint64_t bits = 0;
  for (size_t at = 0; at < 64; at += 8) {
    uint64_t eight = 0;
    std::memcpy(&eight, flags + at, sizeof(eight));
    const uint64_t zeros = ~(((eight & kLowBits) + kLowBits) | eight | kLowBits);
    bits |= (zeros * kGatherer) >> 56 << at;
  }
  return bits;
}

// The row after that of the highest bit, where the lowest is for `row`. 0 if no bit is set.
size_t rowAfter(uint64_t bits, size_t row) {
  return (row + std::bit_width(bits | 1)) * static_cast<size_t>(bits != 0);
}

// Lists the gaps of a column that end in these rows. `open` is the row after its last valid one.
// No branch depends on a flag, since a random mask would mispredict it.
Gap* findGaps(const uint8_t* flags, size_t step, RowRange rows, size_t column, size_t& open,
              Gap* found) {
  size_t begin = open;
  size_t row = rows.begin;
  // Adjacent flags go as the bits of a word, with work only for each gap.
  for (; step == 1 && row + 64 <= rows.end; row += 64, flags += 64) {
    const uint64_t valid = validBits(flags);
    for (uint64_t ends = valid & ~((valid << 1) | (begin == row ? 1 : 0)); ends != 0;
         ends &= ends - 1) {
      const uint64_t earlier = valid & (ends - 1) & ~ends;
      *found++ = {.rows = {.begin = std::max(begin, rowAfter(earlier, row)),
                           .end = row + std::countr_zero(ends)},
                  .column = column};
    }
    begin = std::max(begin, rowAfter(valid, row));
  }
  for (size_t at = 0; row < rows.end; ++row, at += step) {
    const size_t valid = flags[at] == 0 ? ~size_t{0} : 0;
    *found = {.rows = {.begin = begin, .end = row}, .column = column};
    found += valid & (begin != row ? 1 : 0);
    begin = std::max(begin, (row + 1) & valid);
  }
  open = begin;
  return found;
}

// Gives each masked item the value of the one before it, in the direction of `kStep`. The first is
// valid. Meanwhile it prefetches what lies a chunk after `source`.
template <class T, ptrdiff_t kStep>
void carry(std::byte* items, const uint8_t* flags, size_t count, const std::byte* source) {
  T held{};
  for (size_t i = 0; i < count; ++i) {
    const size_t at = kStep > 0 ? i : count - 1 - i;
    prefetch(source, static_cast<ptrdiff_t>((kChunk + i) * sizeof(T)));
    T own;
    std::memcpy(&own, items + (at * sizeof(T)), sizeof(T));
    const auto isValid = static_cast<T>(T{0} - T{flags[at] == 0});
    held = static_cast<T>((own & isValid) | (held & ~isValid));
    std::memcpy(items + (at * sizeof(T)), &held, sizeof(T));
  }
}

class Band {
 public:
  Band(const Kernels& kernels, const FillGapsRequest& request, size_t first, size_t threads)
      : kernels_(kernels),
        request_(request),
        first_(first),
        width_(std::min(kBandWidth, request.lines.inner - first)),
        rows_(request.lines.outer * request.lines.length),
        tiles_(divideUp(width_, kTileWidth)),
        height_(divideUp(rows_, divideUp(threads * kTasksPerThread, tiles_))),
        blocks_(divideUp(rows_, height_)),
        edges_((blocks_ + 1) * width_, {.begin = 0, .end = rows_}) {}

  void fill(size_t threads) {
    const auto forEachTile = [&](void (Band::*act)(const Tile&)) {
      parallelEach(blocks_ * tiles_, threads, [&](size_t task) { (this->*act)(tileOf(task)); });
    };
    forEachTile(&Band::fillInside);
    joinEdges();
    forEachTile(&Band::fillEdges);
  }

 private:
  struct Tile {
    RowRange rows;
    size_t column;
    size_t width;
    // For each column, the gap at the edge before the block and the one at the edge after it.
    RowRange* top;
    RowRange* bottom;
  };

  [[nodiscard]] RowRange rowsOf(size_t block) const {
    return {.begin = block * height_, .end = std::min((block + 1) * height_, rows_)};
  }

  Tile tileOf(size_t task) {
    const size_t block = task / tiles_;
    const size_t offset = task % tiles_ * kTileWidth;
    RowRange* top = edges_.data() + (block * width_) + offset;
    return {.rows = rowsOf(block),
            .column = first_ + offset,
            .width = std::min(kTileWidth, width_ - offset),
            .top = top,
            .bottom = top + width_};
  }

  // The flags of some rows of a tile, end to end.
  const uint8_t* read(MaskReader& mask, const Tile& tile, RowRange rows, uint8_t* landing) const {
    const size_t count = rows.end - rows.begin;
    if (!request_.order.present && tile.width == request_.lines.inner) {
      return mask.read(rows.begin * tile.width, count * tile.width);
    }
    for (size_t i = 0; i < count; ++i) {
      const size_t start = startOf(request_, rows.begin + i) + tile.column;
      if (tile.width == 1) {
        landing[i] = static_cast<uint8_t>(*addressIn(request_.series.mask, start));
      } else {
        mask.read(start, tile.width, landing + (i * tile.width));
      }
    }
    return landing;
  }

  // Copying these rows just before their gaps are filled saves a pass over memory.
  void fetch(const Tile& tile, RowRange rows) const {
    const size_t inner = request_.lines.inner;
    const size_t step = tile.width == inner ? rows.end - rows.begin : 1;
    for (size_t row = rows.begin; row < rows.end; row += step) {
      const size_t start = (row * inner) + tile.column;
      for (const View MaskedView::* part : {&MaskedView::data, &MaskedView::mask}) {
        (request_.source.*part)
            .gather(start, step * tile.width, addressIn(request_.series.*part, start));
      }
    }
  }

  // Whether these rows are adjacent words of one series, in which no gap is beyond the limit.
  [[nodiscard]] bool canCarry(RowRange rows) const {
    const size_t itemsize = request_.series.data.itemsize;
    const size_t length = request_.lines.length;
    return request_.method != FillMethod::kLinear && request_.source.data.present &&
           !request_.bounds.present && request_.lines.inner == 1 &&
           (itemsize == sizeof(uint32_t) || itemsize == sizeof(uint64_t)) &&
           request_.limit >= rows.end - rows.begin &&
           rows.begin / length == (rows.end - 1) / length;
  }

  // As findGaps, but it fills the gaps between the valid rows itself, which is quicker than a list.
  Gap* carryOver(RowRange rows, size_t& open, Gap* found) const {
    const auto& [data, mask] = request_.series;
    auto* flags = reinterpret_cast<uint8_t*>(mask.data);
    while (rows.begin < rows.end && flags[rows.begin] != 0) ++rows.begin;
    while (rows.begin < rows.end && flags[rows.end - 1] != 0) --rows.end;
    const size_t count = rows.end - rows.begin;
    if (count == 0) return found;
    const bool isWide = data.itemsize == sizeof(uint64_t);
    const auto forward = isWide ? carry<uint64_t, 1> : carry<uint32_t, 1>;
    const auto backward = isWide ? carry<uint64_t, -1> : carry<uint32_t, -1>;
    (request_.method == FillMethod::kForward ? forward : backward)(
        addressIn(data, rows.begin), flags + rows.begin, count,
        addressIn(request_.source.data, rows.begin));
    std::fill_n(flags + rows.begin, count, 0);
    if (open < rows.begin) *found++ = {.rows = {.begin = open, .end = rows.begin}, .column = 0};
    open = rows.end;
    return found;
  }

  void fillInside(const Tile& tile) {
    GapFiller filler(kernels_, request_, tile.rows);
    MaskReader mask(kernels_, request_.series.mask);
    Scratch landing(kChunk);
    Scratch found(kChunk * sizeof(Gap));
    // For each column, the row after its last valid one so far.
    std::vector<size_t> open(tile.width, tile.rows.begin);
    for (size_t i = 0; i < tile.width; ++i) tile.top[i].end = tile.rows.begin;
    const size_t step = kChunk / tile.width;
    for (size_t row = tile.rows.begin; row < tile.rows.end; row += step) {
      stopIfCancelled();
      const RowRange rows{.begin = row, .end = std::min(row + step, tile.rows.end)};
      if (request_.source.data.present) fetch(tile, rows);
      const uint8_t* flags = read(mask, tile, rows, landing.data<uint8_t>());
      const bool carries = canCarry(rows);
      Gap* const gaps = found.data<Gap>();
      Gap* end = gaps;
      for (size_t i = 0; i < tile.width; ++i) {
        Gap* const head = end;
        const bool isAtTop = open[i] == tile.rows.begin;
        end = carries ? carryOver(rows, open[i], end)
                      : findGaps(flags + i, tile.width, rows, tile.column + i, open[i], end);
        if (isAtTop && end != head && head->rows.begin == tile.rows.begin) {
          tile.top[i].end = head->rows.end;
          *head = *--end;
        }
      }
      filler.add({gaps, end});
    }
    filler.flush();
    for (size_t i = 0; i < tile.width; ++i) {
      tile.bottom[i].begin = open[i];
      if (open[i] == tile.rows.begin) tile.top[i].end = tile.rows.end;
    }
  }

  // Extends the gaps at the edges over blocks in which nothing is valid.
  void joinEdges() {
    for (size_t block = 0; block < blocks_; ++block) {
      RowRange* top = edges_.data() + (block * width_);
      for (size_t i = 0; i < width_; ++i) {
        if (top[i].end == rowsOf(block).end) top[width_ + i].begin = top[i].begin;
      }
    }
    for (size_t block = blocks_; block-- > 0;) {
      RowRange* top = edges_.data() + (block * width_);
      for (size_t i = 0; i < width_; ++i) {
        if (top[i].end == rowsOf(block).end) top[i].end = top[width_ + i].end;
      }
    }
  }

  void fillEdges(const Tile& tile) {
    std::vector<Gap> gaps;
    for (size_t i = 0; i < tile.width; ++i) {
      gaps.push_back({.rows = tile.top[i], .column = tile.column + i});
      if (tile.top[i].end >= tile.rows.end) continue;
      gaps.push_back({.rows = tile.bottom[i], .column = tile.column + i});
    }
    GapFiller filler(kernels_, request_, tile.rows);
    filler.add(gaps);
    filler.flush();
  }

  const Kernels& kernels_;
  const FillGapsRequest& request_;
  size_t first_;
  size_t width_;
  size_t rows_;
  size_t tiles_;
  size_t height_;
  size_t blocks_;
  // A row for each edge of a block. The gap there is empty if both sides are valid.
  std::vector<RowRange> edges_;
};

void requireCounts(const View& view, size_t size) {
  requireNumbers(view, size);
  require(!isInexact(view.type) && view.itemsize >= sizeof(uint32_t) && view.swapUnit == 0,
          "segments must be native integers of 32 or 64 bits");
}

bool isPacked(const View& view) {
  return view.size == 0 || (view.ndim <= 1 && view.direct(0, view.size) != nullptr);
}

void check(const FillGapsRequest& request) {
  const size_t size = checkedSize(request.lines);
  const auto& [data, mask] = request.series;
  requireValues(data, size);
  requireValues(mask, size);
  requireFlags(mask, size);
  if (request.source.data.present) {
    requireItemsOf(data, request.source.data, size);
    requireItemsOf(mask, request.source.mask, size);
    require(!request.order.present && isPacked(data) && isPacked(mask),
            "a source needs packed series and no order");
  }
  if (request.order.present) requireCounts(request.order, request.lines.length);
  if (request.bounds.present) requireCounts(request.bounds, request.bounds.size);
  if (request.method != FillMethod::kLinear) return;
  require(kTypeInfo[data.type].kind == Kind::kFloat || data.type == kTypeOf<int64_t>,
          "only real floats and counts of time can be interpolated");
  if (const View& x = request.x; x.present) {
    requireNumbers(x, request.lines.length);
    require((x.type == kTypeOf<double> || x.type == kTypeOf<int64_t>) && x.swapUnit == 0,
            "x must be native float64 or int64");
  }
}

}  // namespace

void fillGaps(const Context& context, const FillGapsRequest& request) {
  check(request);
  const size_t size = request.series.data.size;
  if (size == 0) return;
  const size_t threads = usefulThreads(size, context.threads);
  for (size_t first = 0; first < request.lines.inner; first += kBandWidth) {
    Band(context.kernels, request, first, threads).fill(threads);
  }
}

}  // namespace ndmask
