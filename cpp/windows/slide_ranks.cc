// Medians and quantiles. The rows that a batch of windows covers are sorted once. A window is then
// a set of ranks, in which a cursor stays near the one that is wanted.
#include <bit>
#include <cmath>
#include <limits>

#include "cpp/ops/require.h"
#include "cpp/order/radix.h"
#include "cpp/windows/frames.h"
#include "cpp/windows/kernels.h"
#include "cpp/windows/rank_set.h"
#include "cpp/windows/ranking.h"

namespace ndmask::windows {
namespace {

constexpr size_t kLeastBatch = 1024;
constexpr size_t kMostSortedAtOnce = size_t{1} << 16;

// An Entry in 12 bytes.
struct Item {
  std::array<uint32_t, 2> key;
  uint32_t row;
};

uint64_t keyOf(const Item& item) { return std::bit_cast<uint64_t>(item.key); }

// A `share` of the way from `low` to `high`, from the nearer end, as NumPy goes.
double between(double low, double high, double share) {
  const double span = high - low;
  if (!std::isfinite(span)) return (low * (1 - share)) + (high * share);
  return share < 0.5 ? low + (span * share) : high - (span * (1 - share));
}

uint64_t between(uint64_t low, uint64_t high, double share) {
  const auto span = static_cast<double>(high - low);
  return share < 0.5 ? low + static_cast<uint64_t>(span * share)
                     : high - static_cast<uint64_t>(span * (1 - share));
}

// Rounded toward zero.
uint64_t halfway(uint64_t low, uint64_t high) {
  const uint64_t floor = low + ((high - low) / 2);
  return floor + ((high - low) & (floor >> 63));
}

class RankSlider {
 public:
  explicit RankSlider(const Series& series)
      : series_(series),
        request_(series.request),
        ranking_(request_),
        frames_(series),
        in_(series, widened(request_.type)),
        out_(series, widened(request_.type)),
        places_(series.context.kernels, request_.parameters, kTypeOf<double>, kTypeOf<double>),
        batch_(std::max(kLeastBatch, series.widest)),
        items_(mostRows(series) * sizeof(Item)),
        ranks_(mostRows(series) * sizeof(uint32_t)) {}

  // That a batch covers.
  static size_t mostRows(const Series& series) {
    return std::min(series.request.lines.length,
                    std::max(kLeastBatch, series.widest) + series.widest);
  }

  void run(const Piece& piece) {
    in_.aim({0, std::min(series_.rows, piece.end + series_.widest), piece.column, 1});
    frames_.aim(piece);
    size_t batchEnd = 0;
    out_.write(piece, [&](size_t row, size_t limit, const Segment& segment) {
      if (row >= batchEnd) {
        batchEnd = std::min({row + batch_, segment.end, piece.end});
        load(row - std::min(request_.before, row - segment.begin),
             std::min(batchEnd + request_.after, segment.end));
      }
      return fill(row, frames_.at(row, std::min(limit, batchEnd), segment));
    });
  }

 private:
  // Ranks count from 1, which leaves 0 for masked rows and for the cursor to start at.
  void load(size_t begin, size_t end) {
    auto* items = items_.data<Item>();
    auto* ranks = ranks_.data<uint32_t>();
    size_t valid = 0;
    for (size_t row = begin; row < end; ++row) {
      in_.hold(row);
      const uint64_t key = ranking_.mergedKeyOf(*in_.values<uint64_t>(row));
      items[valid] = {std::bit_cast<decltype(Item::key)>(key), static_cast<uint32_t>(row - begin)};
      valid += *in_.flags(row) == 0 ? 1 : 0;
    }
    sort({items, valid});
    std::fill_n(ranks, end - begin, 0);
    for (size_t i = 0; i < valid; ++i) ranks[items[i].row] = static_cast<uint32_t>(i + 1);
    lastValue_ = valid;
    while (lastValue_ > 0 && ranking_.isVoid(keyAt(lastValue_))) --lastValue_;
    set_.reset(valid + 2);
    origin_ = start_ = stop_ = begin;
    count_ = voids_ = cursor_ = reached_ = 0;
  }

  // Long spans are halved in place, which bounds the spare memory and the wait for a cancellation.
  void sort(std::span<Item> items) {  // NOLINT(misc-no-recursion)
    if (items.size() <= kMostSortedAtOnce) {
      sorter_.sort(items);
      return;
    }
    stopIfCancelled();
    const size_t half = items.size() / 2;
    std::ranges::nth_element(items, items.begin() + static_cast<ptrdiff_t>(half), {},
                             [](const Item& item) { return keyOf(item); });
    sort(items.first(half));
    sort(items.subspan(half));
  }

  size_t fill(size_t row, Frame frame) {
    auto* results = out_.values<uint64_t>(row);
    uint8_t* gaps = out_.flags(row);
    const size_t least = std::max<size_t>(request_.minCount, 1);
    for (size_t i = 0; i < frame.rows; ++i) {
      while (stop_ < frame.stop) change<true>(stop_++);
      while (start_ < frame.start) change<false>(start_++);
      while (start_ > frame.start) change<true>(--start_);
      gaps[i] = count_ < least ? 1 : 0;
      results[i] = count_ < least ? 0 : result();
      frame.start += frame.slides ? 1 : 0;
      frame.stop += frame.grows ? 1 : 0;
    }
    return frame.rows;
  }

  template <bool kEnters>
  void change(size_t row) {
    const size_t rank = ranks_.data<uint32_t>()[row - origin_];
    if (rank == 0) return;
    const size_t step = kEnters ? 1 : std::numeric_limits<size_t>::max();
    kEnters ? set_.insert(rank) : set_.erase(rank);
    count_ += step;
    voids_ += step * static_cast<size_t>(rank > lastValue_);
    reached_ += step * static_cast<size_t>(rank <= cursor_);
  }

  uint64_t keyAt(size_t rank) { return keyOf(items_.data<Item>()[rank - 1]); }

  // Where among the window's sorted values the result lies.
  double place() {
    const auto last = static_cast<double>(count_ - 1);
    if (request_.kernel == WindowKernel::kMedian) return last / 2;
    const double listed = *reinterpret_cast<const double*>(places_.read(count_ - 1, 1));
    return listed > 0 ? std::min(listed, last) : 0;
  }

  uint64_t result() {
    if (voids_ > 0) return ranking_.bitsOf(keyAt(lastValue_ + 1));
    const double wanted = place();
    const auto index = static_cast<size_t>(static_cast<int64_t>(wanted));
    for (; reached_ < index; ++reached_) cursor_ = set_.neighbour<true>(cursor_);
    for (; reached_ > index; --reached_) cursor_ = set_.neighbour<false>(cursor_ + 1) - 1;
    const size_t rank = set_.neighbour<true>(cursor_);
    const uint64_t low = ranking_.bitsOf(keyAt(rank));
    const double share = wanted - static_cast<double>(static_cast<int64_t>(index));
    if (share == 0) return low;
    const uint64_t high = ranking_.bitsOf(keyAt(set_.neighbour<true>(rank)));
    const bool isMedian = request_.kernel == WindowKernel::kMedian;
    if (!ranking_.isFloat()) return isMedian ? halfway(low, high) : between(low, high, share);
    const auto a = std::bit_cast<double>(low);
    const auto b = std::bit_cast<double>(high);
    return std::bit_cast<uint64_t>(isMedian ? (a + b) / 2 : between(a, b, share));
  }

  const Series& series_;
  const WindowRequest& request_;
  Ranking ranking_;
  Frames frames_;
  RowReader in_;
  RowWriter out_;
  Reader places_;
  size_t batch_;
  RadixSorter<Item> sorter_{kMostSortedAtOnce};
  // The batch: its valid values in order, and the rank of each row from `origin_` on.
  Scratch items_;
  Scratch ranks_;
  size_t origin_ = 0;
  size_t lastValue_ = 0;  // Higher ranks are NaN or NaT.
  // The window: the rows [start_, stop_).
  RankSet set_;
  size_t start_ = 0;
  size_t stop_ = 0;
  size_t count_ = 0;
  size_t voids_ = 0;
  size_t cursor_ = 0;
  size_t reached_ = 0;  // How many members are at or below the cursor.
};

}  // namespace

void slideRanks(const Series& series) {
  const WindowRequest& request = series.request;
  const size_t held = RankSlider::mostRows(series);
  require(held < std::numeric_limits<uint32_t>::max(), "the window is too long to sort");
  require(request.kernel == WindowKernel::kMedian ||
              (request.parameters.present && request.parameters.size >= series.widest),
          "a quantile needs a place for each count");
  // Together, the threads hold no more rows than there are elements.
  const size_t threads =
      std::clamp<size_t>(series.rows * series.inner / std::max(held, kElementsPerThread / 8), 1,
                         series.context.threads);
  runPieces<RankSlider>(series, Strips(series.inner, 1), std::max(4 * kLeastBatch, series.widest),
                        threads);
}

}  // namespace ndmask::windows
