// How far each window of time reaches.
#include <bit>
#include <chrono>
#include <limits>

#include "cpp/ops/require.h"
#include "cpp/windows/kernels.h"
#include "cpp/windows/ranking.h"

namespace ndmask::windows {
namespace {

constexpr uint64_t kFarthest = std::numeric_limits<uint64_t>::max();

// The calendar repeats every 400 years.
constexpr int64_t kCycleDays = 146'097;
constexpr size_t kCycleMonths = 4800;

// The days from the same day of an earlier month, or from its last if it is too short.
uint64_t daysInMonthsBefore(int64_t day, size_t count) {
  namespace chrono = std::chrono;
  const chrono::sys_days today{chrono::days(day % kCycleDays)};
  auto then = chrono::year_month_day(today) - chrono::months(count % kCycleMonths);
  if (!then.ok()) then = then.year() / then.month() / chrono::last;
  return static_cast<uint64_t>((today - chrono::sys_days(then)).count()) +
         (count / kCycleMonths * kCycleDays);
}

class TimeScanner {
 public:
  explicit TimeScanner(const Series& series)
      : request_(series.request),
        ranking_(request_),
        ahead_(series, widened(request_.type)),
        behind_(series, widened(request_.type)),
        out_(series, kTypeOf<int64_t>) {
    if (ranking_.isFloat()) {
      step_ = series.parameter<double>();
    } else if (request_.months == 0) {
      reach_ = series.parameter<uint64_t>();
    } else {
      perDay_ = static_cast<int64_t>(series.parameter<uint64_t>());
      require(perDay_ > 0, "a day must have a length");
    }
  }

  void run(const Piece& piece) {
    ahead_.aim(piece);
    behind_.aim(piece);
    out_.write(piece, [&](size_t first, size_t limit, const Segment& segment) {
      for (size_t row = first; row < limit; ++row) {
        *out_.values<uint64_t>(row) = spanAt(row, segment.begin, row == piece.begin);
        *out_.flags(row) = 0;
      }
      return limit - first;
    });
  }

 private:
  uint64_t keyAt(RowReader& reader, size_t row) const {
    reader.hold(row);
    return ranking_.mergedKeyOf(*reader.values<uint64_t>(row));
  }

  // The least key in the window that ends at `key`.
  uint64_t edgeOf(uint64_t key) {
    const uint64_t bits = ranking_.bitsOf(key);
    if (ranking_.isFloat()) {
      const double excluded = std::bit_cast<double>(bits) - step_;
      return std::min(key, ranking_.mergedKeyOf(std::bit_cast<uint64_t>(excluded)) + 1);
    }
    if (perDay_ > 0) {
      const auto time = static_cast<int64_t>(bits);
      const int64_t day = (time / perDay_) - (time % perDay_ < 0 ? 1 : 0);
      if (reach_ == 0 || day != day_) {
        const uint64_t days = daysInMonthsBefore(day, request_.months);
        const auto ticks = static_cast<uint64_t>(perDay_);
        reach_ = days > kFarthest / ticks ? kFarthest : (days * ticks) - 1;
        day_ = day;
      }
    }
    return key - std::min(key, reach_);
  }

  size_t spanAt(size_t row, size_t begin, bool isFirst) {
    const uint64_t edge = edgeOf(keyAt(ahead_, row));
    // The edge goes back where several days have the last of a shorter month before them.
    if (isFirst || row == begin || edge < edge_) search(begin, row, edge);
    while (start_ < row && keyAt(behind_, start_) < edge) ++start_;
    edge_ = edge;
    return row + 1 - start_;
  }

  // Brings the start near to where it belongs, from below.
  void search(size_t begin, size_t end, uint64_t edge) {
    for (start_ = begin; end - start_ > 64;) {
      const size_t middle = start_ + ((end - start_) / 2);
      behind_.load(middle, 1);
      (keyAt(behind_, middle) < edge ? start_ : end) = middle;
    }
  }

  const WindowRequest& request_;
  Ranking ranking_;
  RowReader ahead_;
  RowReader behind_;
  RowWriter out_;
  double step_ = 0;
  uint64_t reach_ = 0;
  int64_t perDay_ = 0;
  int64_t day_ = 0;
  size_t start_ = 0;
  uint64_t edge_ = 0;
};

}  // namespace

void scanTimes(const Series& series) {
  runPieces<TimeScanner>(series, Strips(series.inner, 1), kLeastPiece, series.threads());
}

}  // namespace ndmask::windows
