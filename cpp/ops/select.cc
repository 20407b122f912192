// Order statistics of the valid values of each line, by selection on a private copy.
#include <algorithm>
#include <cmath>
#include <span>

#include "cpp/ops/require.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

template <class T>
bool isNaN(T x) {
  if constexpr (IsComplex<T>) {
    return std::isnan(x.re) || std::isnan(x.im);
  } else {
    return std::is_floating_point_v<T> && std::isnan(x);
  }
}

template <class T>
bool isLess(T a, T b) {
  if constexpr (IsComplex<T>) {
    return a.re < b.re || (a.re == b.re && a.im < b.im);
  } else {
    return a < b;
  }
}

// -0 and +0 compare equal, so which of them lands on a rank would depend on the algorithm.
template <class T>
T withPositiveZeros(T x) {
  if constexpr (IsComplex<T>) {
    return {x.re + 0, x.im + 0};
  } else {
    return x + 0;
  }
}

// The valid values of one line. Asking for ranks in rising order reuses the work done so far.
template <class T>
class Ranking {
 public:
  explicit Ranking(std::span<T> values)
      : values_(values), nan_(std::ranges::find_if(values, [](T x) { return isNaN(x); })) {}

  T at(int64_t wanted) {
    const auto rank = static_cast<size_t>(wanted);
    if (wanted < 0 || rank >= values_.size()) return T{};
    if (nan_ != values_.end()) return *nan_;
    const auto less = [](T a, T b) { return isLess(a, b); };
    if (rank + 1 < settled_) settled_ = 0;
    if (rank >= settled_) {
      const std::span<T> rest = values_.subspan(settled_);
      if (rank == settled_) {
        std::iter_swap(rest.begin(), std::ranges::min_element(rest, less));
      } else {
        std::ranges::nth_element(rest, rest.begin() + static_cast<ptrdiff_t>(rank - settled_),
                                 less);
      }
      settled_ = rank + 1;
    }
    return withPositiveZeros(values_[rank]);
  }

 private:
  std::span<T> values_;
  std::span<T>::iterator nan_;
  size_t settled_ = 0;  // The value before this index is in place, and none after it is smaller.
};

template <class T>
void selectLines(const Kernels& kernels, const SelectRequest& request, size_t begin, size_t end) {
  const size_t length = request.input.data.size / request.lines;
  const size_t ranksPerLine = request.ranks.size / request.lines;
  Reader values(kernels, request.input.data, kTypeOf<T>, kTypeOf<T>);
  MaskReader mask(kernels, request.input.mask);
  Reader ranks(kernels, request.ranks, kTypeOf<int64_t>, kTypeOf<int64_t>);
  Writer writer(kernels, request.out, kTypeOf<T>);
  Scratch valid(length * sizeof(T));

  for (size_t line = begin; line < end; ++line) {
    size_t kept = 0;
    for (size_t at = 0; at < length; at += kChunk) {
      const size_t start = (line * length) + at;
      const size_t count = std::min(kChunk, length - at);
      kept += kernels.compact(values.read(start, count), mask.read(start, count),
                              valid.data() + (kept * sizeof(T)), count, sizeof(T));
    }
    Ranking<T> ranking({valid.data<T>(), kept});
    for (size_t at = line * ranksPerLine; at < (line + 1) * ranksPerLine; ++at) {
      const T value = ranking.at(*reinterpret_cast<const int64_t*>(ranks.read(at, 1)));
      writer.write(at, 1, &value);
    }
  }
}

}  // namespace

void select(const Context& context, const SelectRequest& request) {
  const size_t size = request.input.data.size;
  requireNumbers(request.input, size);
  requireNumbers(request.ranks, request.out.size);
  requireNumbers(request.out, request.ranks.size);
  if (request.out.size == 0) return;
  require(request.lines > 0 && size % request.lines == 0 && request.out.size % request.lines == 0,
          "the operands have no whole lines");

  // Selection costs about ten times a plain pass, so it pays to share it out sooner.
  const size_t threads = usefulThreads(size * 8, context.threads);
  parallelRanges(request.lines, 1, threads, [&](size_t begin, size_t end) {
    Widened::forEach([&]<class T> {
      if (kTypeOf<T> == widened(request.input.data.type)) {
        selectLines<T>(context.kernels, request, begin, end);
      }
    });
  });
}

}  // namespace ndmask
