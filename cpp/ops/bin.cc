// Finds the interval of each value: by arithmetic where the edges are evenly spaced, and otherwise
// by a binary search. The edges alone decide, so rounding cannot put a value on the wrong side.
#include <algorithm>
#include <cmath>
#include <vector>

#include "cpp/groups/code_streams.h"
#include "cpp/ops/labels.h"
#include "cpp/ops/require.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"

namespace ndmask {
namespace {

template <class T>
class Intervals {
 public:
  Intervals(const Kernels& kernels, const View& view)
      : edges_(view.size), count_(static_cast<uint32_t>(view.size - 1)) {
    auto* landing = reinterpret_cast<std::byte*>(edges_.data());
    Reader reader(kernels, view);
    const auto* given = reinterpret_cast<const T*>(reader.readAll(0, view.size, landing));
    if (given != edges_.data()) std::copy_n(given, view.size, edges_.data());
    // The last interval may be cut short.
    const auto whole = std::max<uint32_t>(count_ - 1, 1);
    low_ = static_cast<double>(edges_[0]);
    const double width = (static_cast<double>(edges_[whole]) - low_) / whole;
    scale_ = width > 0 ? 1 / width : 0;
    const auto strayOf = [&](size_t i) {
      const double stray =
          std::abs(((static_cast<double>(edges_[i]) - low_) * scale_) - static_cast<double>(i));
      return stray < 1 ? stray : 1;
    };
    double stray = 0;
    for (size_t i = 0; i < count_; ++i) stray = std::max(stray, strayOf(i));
    isRoughlyEven_ = stray < kRoughly;
    isEven_ = std::is_same_v<T, double> && count_ < kMostEven &&
              std::max(stray, strayOf(count_)) < kMargin / 2;
  }

  void place(const T* values, const uint8_t* masked, size_t count, uint32_t* codes) const {
    for (size_t at = 0; at < count; at += kBlock) {
      const size_t length = std::min(kBlock, count - at);
      // Values in order, such as times, mostly share the interval of the one before.
      const uint32_t previous = at > 0 ? codes[at - 1] : count_;
      if (holdsAll(previous, values + at, length)) {
        std::fill_n(codes + at, length, previous);
      } else if (!isRoughlyEven_) {
        search(values + at, length, codes + at);
      } else if (!isEven_ || !divide(values + at, length, codes + at)) {
        guess(values + at, length, codes + at);
      }
    }
    if (masked == nullptr) return;
    const uint32_t none = count_;
    for (size_t i = 0; i < count; ++i) codes[i] = masked[i] != 0 ? none : codes[i];
  }

 private:
  static constexpr size_t kBlock = 64;
  // How far edges may be from even spacing, in widths of an interval. Months are roughly even.
  static constexpr double kRoughly = 0.125;
  static constexpr double kMargin = 0x1p-14;
  static constexpr uint32_t kMostEven = 1U << 30;

  bool holdsAll(uint32_t code, const T* values, size_t count) const {
    if (code == count_) return false;
    const T left = edges_[code];
    const T right = edges_[size_t{code} + 1];
    const auto holds = [=](T x) { return left <= x && x < right; };
    prefetchEach<kBlock>(values, kLookahead);
    if (!holds(values[count - 1])) return false;
    if constexpr (std::is_integral_v<T>) {
      // The baseline CPU subtracts 64-bit integers in vectors, but does not compare them.
      const auto first = static_cast<uint64_t>(left);
      const uint64_t last = static_cast<uint64_t>(right) - 1;
      uint64_t signs = last - first;
      for (const T x : std::span(values, count)) {
        signs |= (static_cast<uint64_t>(x) - first) | (last - static_cast<uint64_t>(x));
      }
      return signs >> 63 == 0;
    } else {
      return std::all_of(values, values + count, holds);
    }
  }

  // Reads no edge, so it runs in vectors. Fails if a value is so near to one that it might be
  // wrong.
  bool divide(const T* values, size_t count, uint32_t* __restrict codes) const {
    const double top = count_ + 1.5;
    uint32_t doubt = 0;
    for (size_t i = 0; i < count; ++i) {
      const double place = ((static_cast<double>(values[i]) - low_) * scale_) + 1;
      const double inside = std::min(top, std::max(bottom_, place));
      const auto below = static_cast<uint32_t>(static_cast<int32_t>(inside - kMargin));
      doubt |= below ^ static_cast<uint32_t>(static_cast<int32_t>(inside + kMargin));
      codes[i] = below == 0 ? count_ : below - 1;
    }
    return doubt == 0;
  }

  void guess(const T* values, size_t count, uint32_t* __restrict codes) const {
    const T* edges = edges_.data();
    const auto top = static_cast<double>(count_ - 1);
    for (size_t i = 0; i < count; ++i) {
      const T x = values[i];
      const double estimate = (static_cast<double>(x) - low_) * scale_;
      const auto at = static_cast<uint32_t>(std::min(top, std::max(0.0, estimate)));
      codes[i] = at;
      if (HWY_LIKELY(edges[at] <= x && x < edges[size_t{at} + 1])) continue;
      codes[i] = count_;
      if (edges[0] <= x && x <= edges[count_]) search(values + i, 1, codes + i);
    }
  }

  // The searches go in step, so that none waits for its last probe.
  void search(const T* values, size_t count, uint32_t* __restrict codes) const {
    const T* edges = edges_.data();
    std::fill_n(codes, count, 0);
    for (uint32_t span = count_; span > 1; span -= span / 2) {
      const uint32_t half = span / 2;
      for (size_t i = 0; i < count; ++i) {
        codes[i] += half * uint32_t{edges[codes[i] + half] <= values[i]};
      }
    }
    for (size_t i = 0; i < count; ++i) {
      const uint32_t isInside =
          uint32_t{edges[0] <= values[i]} & uint32_t{values[i] <= edges[count_]};
      codes[i] += (1 - isInside) * (count_ - codes[i]);
    }
  }

  std::vector<T> edges_;
  uint32_t count_;
  double low_ = 0;
  double scale_ = 0;
  double bottom_ = 0.5;  // As a constant, it makes GCC branch in place of taking a maximum.
  bool isRoughlyEven_ = false;
  bool isEven_ = false;
};

template <class T>
void binAs(const Context& context, const BinRequest& request) {
  const Intervals<T> intervals(context.kernels, request.edges);
  const size_t size = request.codes.size;
  parallelRanges(size, kChunk, usefulThreads(size, context.threads), [&](size_t begin, size_t end) {
    Reader reader(context.kernels, request.input.data, kTypeOf<T>, kTypeOf<T>);
    MaskReader mask(context.kernels, request.input.mask);
    CodeWriter writer(context.kernels, request.codes);
    Scratch chunk(kChunk * sizeof(uint32_t));
    auto* codes = chunk.data<uint32_t>();
    for (size_t start = begin; start < end; start += kChunk) {
      const size_t count = std::min(kChunk, end - start);
      intervals.place(reinterpret_cast<const T*>(reader.read(start, count)),
                      mask.isEmpty() ? nullptr : mask.read(start, count), count, codes);
      writer.write(start, {codes, count});
    }
  });
}

}  // namespace

void bin(const Context& context, const BinRequest& request) {
  const View& edges = request.edges;
  requireNumbers(request.input, request.codes.size);
  requireNumbers(request.codes, request.codes.size);
  requireNumbers(edges, edges.size);
  require(edges.size >= 2 && edges.size - 1 <= kMostKeys, "the edges are too few or too many");
  bool isDone = false;
  Types<int64_t, uint64_t, double, long double>::forEach([&]<class T> {
    if (edges.type != kTypeOf<T>) return;
    binAs<T>(context, request);
    isDone = true;
  });
  require(isDone, "the edges must be of a widened real type");
}

}  // namespace ndmask
