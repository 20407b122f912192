// Exponentially weighted statistics. A long series is cut into blocks: each is first folded alone,
// which gives the state at the start of every block, and then again from that state.
#include <hwy/base.h>

#include <cmath>
#include <limits>
#include <vector>

#include "cpp/windows/kernels.h"

namespace ndmask::windows {
namespace {

// lib/backend/fallback/windows/fade.ts explains it, and has the same arithmetic.
constexpr size_t kBlock = size_t{1} << 16;

struct State {
  double lead = 1;
  double trail = 1;
  double weight = 0;
  double pairs = 0;
  double last = 0;
  double offset = 0;
  double squares = 0;
};

double faded(double a, double b) {
  constexpr double kNegligible = 1e-290;
  return a * b < kNegligible ? 0 : a * b;
}

// Inlined, since most of it falls away where `b` is one element.
HWY_INLINE State merged(const State& a, State b, double decay) {
  if (b.weight == 0) {
    State result = a;
    result.trail = faded(a.trail, b.trail);
    return result;
  }
  const double factor = faded(a.trail, b.lead);
  b.lead = faded(a.lead, factor);
  if (a.weight == 0 || decay == 0) return b;
  const double old = a.weight * factor;
  const double share = old / (old + b.weight);
  const double gap = (b.last - a.last + b.offset) - a.offset;
  if (std::isfinite(gap)) {
    b.offset -= gap * share;
    b.squares += (a.squares * factor) + (gap * (gap * share) * b.weight);
  } else {
    constexpr double kLeast = std::numeric_limits<double>::min();
    b.last = ((a.last + a.offset) * std::max(share, kLeast)) +
             ((b.last + b.offset) * std::max(1 - share, kLeast));
    b.offset = 0;
    b.squares = std::numeric_limits<double>::quiet_NaN();
  }
  b.pairs += (a.pairs * factor * factor) + (2 * old * b.weight);
  b.weight += old;
  return b;
}

class Fader {
 public:
  Fader(const Series& series, double decay)
      : kernel_(series.request.kernel),
        decay_(decay),
        in_(series, kTypeOf<double>),
        out_(series, kTypeOf<double>) {}

  // `states` has one for each column of the piece.
  void fold(const Piece& piece, State* states) {
    in_.aim(piece);
    for (size_t row = piece.begin; row < piece.end;) {
      row += advance(row, piece.end, states, [](size_t /*at*/, const State& /*state*/) {});
    }
  }

  void write(const Piece& piece, State* states) {
    in_.aim(piece);
    out_.write(piece, [&](size_t row, size_t limit, const Segment& segment) {
      if (row == segment.begin) std::fill_n(states, piece.width, State{});
      auto* results = out_.values<double>(row);
      uint8_t* gaps = out_.flags(row);
      return advance(row, limit, states, [=, kernel = kernel_](size_t at, const State& state) {
        const bool isShort = (kernel == WindowKernel::kEwmMean ? state.weight : state.pairs) == 0;
        gaps[at] = isShort ? 1 : 0;
        results[at] = isShort ? 0 : resultOf(kernel, state);
      });
    });
  }

 private:
  static double resultOf(WindowKernel kernel, const State& state) {
    if (kernel == WindowKernel::kEwmMean) return state.last + state.offset;
    const double variance = state.squares / state.pairs * state.weight;
    return kernel == WindowKernel::kEwmStd ? std::sqrt(variance) : variance;
  }

  template <class Visit>
  size_t advance(size_t row, size_t limit, State* states, const Visit& visit) {
    in_.hold(row);
    const size_t rows = std::min(limit, in_.end()) - row;
    const size_t width = in_.piece().width;
    const double* values = in_.values<double>(row);
    const uint8_t* flags = in_.flags(row);
    const double decay = decay_;
    for (size_t column = 0; column < width; ++column) {
      State state = states[column];
      for (size_t at = column; at < rows * width; at += width) {
        state = flags[at] == 0
                    ? merged(state, {.lead = decay, .weight = 1, .last = values[at]}, decay)
                    : merged(state, {.trail = decay}, decay);
        visit(at, state);
      }
      states[column] = state;
    }
    return rows;
  }

  WindowKernel kernel_;
  double decay_;
  RowReader in_;
  RowWriter out_;
};

// Starts with a series, or with a block of one. Then it has a state for each column to start from.
struct Stretch {
  size_t begin;
  std::vector<State> states;
};

// The last one only marks the end.
std::vector<Stretch> stretchesOf(const Series& series) {
  std::vector<Stretch> stretches(1);
  Segments segments(series);
  for (size_t row = kBlock; row < series.rows; row += kBlock) {
    const size_t first = segments.at(row).begin;
    row -= (row - first) % kBlock;
    stretches.push_back({row, std::vector<State>(row > first ? series.inner : 0)});
  }
  stretches.push_back({series.rows, {}});
  return stretches;
}

}  // namespace

void fade(const Series& series) {
  const auto decay = series.parameter<double>();
  const Strips strips(series.inner, 64);
  std::vector<Stretch> stretches = stretchesOf(series);
  const auto forEachPiece = [&](const auto& visit) {
    const size_t pieces = (stretches.size() - 1) * strips.count;
    parallelRanges(pieces, 1, series.threads(), [&](size_t first, size_t last) {
      Fader fader(series, decay);
      for (size_t i = first; i < last; ++i) {
        Stretch& own = stretches[i / strips.count];
        Stretch& next = stretches[(i / strips.count) + 1];
        visit(fader, strips.piece(i % strips.count, own.begin, next.begin), own, next);
      }
    });
  };
  forEachPiece([](Fader& fader, const Piece& piece, const Stretch& /*own*/, Stretch& next) {
    if (!next.states.empty()) fader.fold(piece, &next.states[piece.column]);
  });
  for (size_t i = 1; i < stretches.size(); ++i) {
    const std::vector<State>& earlier = stretches[i - 1].states;
    for (size_t column = 0; State& state : stretches[i].states) {
      state = merged(earlier.empty() ? State{} : earlier[column++], state, decay);
    }
  }
  forEachPiece([](Fader& fader, const Piece& piece, Stretch& own, const Stretch& /*next*/) {
    std::vector<State> fresh(piece.width);
    fader.write(piece, own.states.empty() ? fresh.data() : &own.states[piece.column]);
  });
}

}  // namespace ndmask::windows
