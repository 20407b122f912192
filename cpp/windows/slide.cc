// A window is split at a pivot. The rows before it are folded backward, the others forward, and the
// two states give the result. So nothing is ever taken out of a state, and no row outside counts.
//
// A statistic has a Value, a State with a count, `add` for one more value, `result`, and maybe
// `finish`.
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include "cpp/runtime/prefetch.h"
#include "cpp/windows/frames.h"
#include "cpp/windows/kernels.h"
#include "cpp/windows/ranking.h"

namespace ndmask::windows {
namespace {

// Without a branch, which a random mask would mispredict.
template <class T>
T zeroUnless(bool isValid, T value) {
  return std::bit_cast<T>(std::bit_cast<uint64_t>(value) & (0 - static_cast<uint64_t>(isValid)));
}

template <class T>
struct Sum {
  using Value = T;
  // Loops over states use vectors only if the fields have one type.
  struct State {
    T count = 0;
    T total = 0;
  };

  static State add(const State& state, T value, bool isValid) {
    return {state.count + zeroUnless(isValid, T{1}), state.total + zeroUnless(isValid, value)};
  }
  static T result(const State& a, const State& b) { return a.total + b.total; }
};

struct Count : Sum<uint64_t> {
  static uint64_t result(const State& a, const State& b) { return a.count + b.count; }
};

struct Mean : Sum<double> {
  static double result(const State& a, const State& b) {
    return (a.total + b.total) / (a.count + b.count);
  }
};

// Sums of the distances from a center, and of their squares. The center is the first value, and
// then a recent mean, so neither a large mean nor an outlier makes the two cancel by much.
struct Spread {
  using Value = double;
  struct State {
    int64_t count = 0;
    double center = 0;
    double drift = 0;
    double squares = 0;
  };

  static constexpr uint64_t kRecenterEvery = 32;

  static State recentered(const State& state, double center) {
    const double shift = state.center - center;
    const double drift = state.drift + (static_cast<double>(state.count) * shift);
    return {state.count, center, drift, state.squares + (shift * (state.drift + drift))};
  }

  static State add(State state, double value, bool isValid) {
    if (static_cast<uint64_t>(state.count) % kRecenterEvery == 0 && isValid) [[unlikely]] {
      const auto n = static_cast<double>(state.count);
      state = recentered(state, state.count == 0 ? value : state.center + (state.drift / n));
    }
    const double distance = zeroUnless(isValid, value - state.center);
    return {state.count + int64_t{isValid}, state.center, state.drift + distance,
            state.squares + (distance * distance)};
  }

  [[nodiscard]] double result(const State& a, const State& b) const {
    return a.count < b.count ? varianceOf(b, a) : varianceOf(a, b);
  }

  [[nodiscard]] double varianceOf(const State& larger, const State& smaller) const {
    const State moved = recentered(smaller, larger.center);
    const auto n = static_cast<double>(larger.count + moved.count);
    const double drift = larger.drift + moved.drift;
    const double scaled = (n * (larger.squares + moved.squares)) - (drift * drift);
    if (scaled >= 0) return scaled / (n * (n - ddof));
    // Squares have underflowed or overflowed, or a value is not finite.
    if (scaled < 0) return 0;
    return std::isfinite(drift) ? std::numeric_limits<double>::infinity() : scaled;
  }

  // Apart from `result`, where it would wait for a division, and could not use vectors.
  void finish(std::span<double> results) const {
    if (!takesRoot) return;
    for (double& result : results) result = std::sqrt(result);
  }

  double ddof;
  bool takesRoot;
};

struct Extreme {
  using Value = uint64_t;
  struct State {
    int64_t count = 0;
    uint64_t key = 0;
  };

  [[nodiscard]] State add(const State& state, uint64_t bits, bool isValid) const {
    const uint64_t key = zeroUnless(isValid, ranking.keyOf(bits));
    return {state.count + int64_t{isValid}, std::max(state.key, key)};
  }
  [[nodiscard]] uint64_t result(const State& a, const State& b) const {
    return ranking.bitsOf(std::max(a.key, b.key));
  }

  Ranking ranking;
};

// 1 if `count` is below `least`, and otherwise 0. The baseline CPU cannot compare these in vectors.
template <class T>
uint64_t shortfall(T count, T least) {
  return std::bit_cast<uint64_t>(count - least) >> 63;
}

// Adds a row to the states of its columns. `to` may be `from`.
template <class Statistic, class State, class Value>
void addRow(const Statistic statistic, const State* from, const Value* __restrict values,
            const uint8_t* __restrict flags, State* to, size_t columns) {
  for (size_t i = 0; i < columns; ++i) to[i] = statistic.add(from[i], values[i], flags[i] == 0);
}

template <class Statistic, class State, class Value>
void joinRow(const Statistic statistic, const State* suffixes, const State* prefixes,
             decltype(State::count) least, Value* __restrict results, uint8_t* __restrict gaps,
             size_t columns) {
  for (size_t i = 0; i < columns; ++i) {
    const uint64_t isShort = shortfall(suffixes[i].count + prefixes[i].count, least);
    const auto bits = std::bit_cast<uint64_t>(statistic.result(suffixes[i], prefixes[i]));
    results[i] = std::bit_cast<Value>(bits & (isShort - 1));
    gaps[i] = static_cast<uint8_t>(isShort);
  }
}

// A column that is alone keeps its state in registers.
template <class Statistic, bool kIsAlone>
class Slider {
 public:
  Slider(const Series& series, const Statistic& statistic, Type type)
      : series_(series),
        statistic_(statistic),
        frames_(series),
        ahead_(series, type),
        behind_(series, type),
        out_(series, type) {}

  void run(const Piece& piece) {
    Piece read = piece;
    read.end = std::min(series_.rows, piece.end + series_.widest);
    ahead_.aim(read);
    behind_.aim(read);
    frames_.aim(piece);
    prefix_.resize(width());
    marks_.assign(width(), {});
    pivot_ = std::numeric_limits<size_t>::max();
    out_.write(piece, [&](size_t row, size_t limit, const Segment& segment) {
      return fill(row, frames_.at(row, limit, segment));
    });
  }

 private:
  using Value = Statistic::Value;
  using State = Statistic::State;

  [[nodiscard]] size_t width() const { return kIsAlone ? 1 : ahead_.piece().width; }

  size_t fill(size_t row, Frame frame) {
    if (frame.pivot != pivot_) {
      pivot_ = next_ = frame.pivot;
      std::fill_n(prefix_.data(), width(), State{});
      marks_.resize(width());
      deepest_ = 0;
      shallowest_ = 1;
    }
    const size_t depth = pivot_ - frame.start;
    if (depth < shallowest_ || depth > deepest_) holdSuffixes(depth);
    if (frame.slides) frame.rows = std::min(frame.rows, depth - shallowest_ + 1);
    growPrefix(frame.stop - (frame.grows ? 1 : 0));
    if (frame.grows) {
      ahead_.hold(next_);
      frame.rows = std::min(frame.rows, ahead_.end() - next_);
      emit<true>(row, frame.rows, depth - shallowest_, frame.slides);
      next_ += frame.rows;
    } else {
      emit<false>(row, frame.rows, depth - shallowest_, frame.slides);
    }
    return frame.rows;
  }

  template <bool kGrows>
  void emit(size_t row, size_t rows, size_t suffix, bool slides) {
    const Statistic statistic = statistic_;
    const size_t columns = width();
    const auto least = static_cast<decltype(State::count)>(series_.request.minCount);
    const Value* values = kGrows ? ahead_.values<Value>(next_) : nullptr;
    const uint8_t* flags = kGrows ? ahead_.flags(next_) : nullptr;
    const State* suffixes = suffixes_.data<State>();
    auto* results = out_.values<Value>(row);
    uint8_t* gaps = out_.flags(row);
    const size_t step = slides ? 1 : 0;
    if constexpr (kIsAlone) {
      State b = prefix_[0];
      for (size_t at = 0; at < rows; ++at, suffix -= step) {
        prefetch(results + at);
        if (kGrows) prefetch(values + at);
        const State a = suffixes[suffix];
        if (kGrows) b = statistic.add(b, values[at], flags[at] == 0);
        const bool isShort = a.count + b.count < least;
        results[at] = isShort ? 0 : statistic.result(a, b);
        gaps[at] = static_cast<uint8_t>(isShort);
      }
      prefix_[0] = b;
    } else {
      State* prefixes = prefix_.data();
      for (size_t at = 0; at < rows * columns; at += columns, suffix -= step) {
        if (kGrows) addRow(statistic, prefixes, values + at, flags + at, prefixes, columns);
        joinRow(statistic, suffixes + (suffix * columns), prefixes, least, results + at, gaps + at,
                columns);
      }
    }
    if constexpr (requires { &Statistic::finish; }) statistic.finish({results, rows * columns});
  }

  void growPrefix(size_t stop) {
    for (; next_ < stop; ++next_) {
      ahead_.hold(next_);
      addRow(statistic_, prefix_.data(), ahead_.values<Value>(next_), ahead_.flags(next_),
             prefix_.data(), width());
    }
  }

  // Only a tile of suffixes is held, and of the others one in each tile, to make them anew from.
  void holdSuffixes(size_t depth) {
    const size_t height = behind_.height();
    const size_t tile = depth <= height ? 0 : (depth - 1) / height;
    while (marks_.size() <= tile * width()) {
      foldBackward((marks_.size() / width()) - 1, height);
      const State* last = suffixes_.data<State>() + (height * width());
      marks_.insert(marks_.end(), last, last + width());
    }
    foldBackward(tile, depth - (tile * height));
  }

  void foldBackward(size_t tile, size_t rows) {
    const Statistic statistic = statistic_;
    const size_t columns = width();
    shallowest_ = tile * behind_.height();
    deepest_ = shallowest_ + rows;
    auto* states = suffixes_.data<State>();
    std::copy_n(marks_.data() + (tile * columns), columns, states);
    if (rows == 0) return;
    behind_.hold(pivot_ - deepest_, rows);
    const Value* values = behind_.values<Value>(pivot_ - deepest_);
    const uint8_t* flags = behind_.flags(pivot_ - deepest_);
    State state = states[0];
    for (size_t row = rows; row-- > 0; states += columns) {
      const size_t at = row * columns;
      if constexpr (kIsAlone) {
        states[1] = state = statistic.add(state, values[at], flags[at] == 0);
      } else {
        addRow(statistic, states, values + at, flags + at, states + columns, columns);
      }
    }
  }

  const Series& series_;
  Statistic statistic_;
  Frames frames_;
  RowReader ahead_;
  RowReader behind_;
  RowWriter out_;
  size_t pivot_ = 0;
  // The states of the rows [pivot_, next_).
  std::vector<State> prefix_;
  size_t next_ = 0;
  // The states of the last `shallowest_` rows before the pivot, and so on up to `deepest_` rows.
  Scratch suffixes_{((kIsAlone ? kChunk : Tile::kElements) + Strips::kMostAbreast) * sizeof(State)};
  size_t shallowest_ = 0;
  size_t deepest_ = 0;
  std::vector<State> marks_;
};

template <class Statistic>
void slideWith(const Series& series, const Statistic& statistic, Type type = kTypeOf<double>) {
  const Strips strips(series.inner);
  const size_t threads = series.threads();
  // Each piece starts by folding a window, so it should be several windows high.
  const size_t share = divideUp(series.rows, divideUp(threads, strips.count));
  const size_t height =
      std::max(std::clamp(share, series.widest, 8 * series.widest), kLeastPiece / strips.width);
  if (series.inner == 1) {
    runPieces<Slider<Statistic, true>>(series, strips, height, threads, statistic, type);
  } else {
    runPieces<Slider<Statistic, false>>(series, strips, height, threads, statistic, type);
  }
}

}  // namespace

void slide(const Series& series) {
  using enum WindowKernel;
  const WindowRequest& request = series.request;
  const WindowKernel kernel = request.kernel;
  const Type type = widened(request.type);
  if (kernel == kCount) {
    slideWith(series, Count{}, kTypeOf<int64_t>);
  } else if (kernel == kSum && isInexact(type)) {
    slideWith(series, Sum<double>{});
  } else if (kernel == kSum) {
    slideWith(series, Sum<uint64_t>{}, type);
  } else if (kernel == kMean) {
    slideWith(series, Mean{});
  } else if (kernel == kVar || kernel == kStd) {
    slideWith(series, Spread{request.ddof, kernel == kStd});
  } else {
    slideWith(series, Extreme{Ranking(request, kernel == kMin)}, type);
  }
}

}  // namespace ndmask::windows
