// Turns each functor of reducers.h into the kernels of a Reducer, and lists them by name.
#include <algorithm>
#include <array>

#include "cpp/kernels/simd/reducers.h"
#include "cpp/kernels/simd/tables.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

template <class T>
HWY_INLINE T* cellAt(Cells cells, size_t plane, size_t index) {
  return reinterpret_cast<T*>(cells.planes + (plane * cells.planeBytes)) + index;
}

template <class T>
HWY_INLINE const T* rowOf(const Rows& rows, ptrdiff_t row) {
  return reinterpret_cast<const T*>(rows.first + (row * rows.stride));
}

template <size_t kCount, class T>
HWY_INLINE void lookAhead(const T* values, const uint8_t* mask, Ahead ahead) {
  if (ahead == Ahead::kNothing) return;
  prefetch(mask, 2 * kLookahead);
  if (ahead == Ahead::kFar) {
    prefetchFar(values);
  } else {
    for (size_t at = 0; at < kCount; at += kCacheLine / sizeof(T)) prefetch(values + at);
  }
}

// The states of L::kCount neighbouring cells, held in registers.
template <class R, class L>
struct State {
  using T = typename L::Element;
  typename L::Value planes[R::kPlanes];

  HWY_INLINE void load(Cells cells, size_t index) {
    for (size_t p = 0; p < R::kPlanes; ++p) planes[p] = L::load(cellAt<T>(cells, p, index));
  }
  HWY_INLINE void store(Cells cells, size_t index) const {
    for (size_t p = 0; p < R::kPlanes; ++p) L::store(planes[p], cellAt<T>(cells, p, index));
  }
};

template <class R, class T>
class ReducerKernels {
  static constexpr bool kOrdered = requires { R::kOrdered; };
  // Equal complex numbers can differ in the signs of zeros, and the first one must win.
  static constexpr bool kSequential = kOrdered || (IsComplex<T> && requires { R::kCompares; });
  static constexpr bool kIsExact = std::integral<T> || requires { R::kCompares; };
  static constexpr bool kTwoPasses = requires { typename R::FirstPass; };
  static constexpr bool kCountsPositions = requires { R::kCountsPositions; };
  using Lanes = std::conditional_t<HasVectors<T> && !kSequential, Vector<T>, Scalar<T>>;
  using V = typename Lanes::Value;

  // Vectors that advance together. With all the lanes of a block among them, a line is read in one
  // sweep, which is worth more than keeping every state in a register, unless it is in the cache.
  static constexpr size_t kChains =
      Lanes::kCount > 1 ? std::min<size_t>(kLanes / Lanes::kCount, kTwoPasses ? 4 : 8) : 1;

  template <class L, size_t kVectors>
  static HWY_INLINE void accumulateStrip(Cells cells, const Panel& panel, size_t column,
                                         [[maybe_unused]] size_t lanes) {
    State<R, L> states[kVectors];
    HWY_UNROLL(8)
    for (size_t v = 0; v < kVectors; ++v) states[v].load(cells, column + (v * L::kCount));
    for (ptrdiff_t row = 0; row < static_cast<ptrdiff_t>(panel.rows); ++row) {
      const T* values = rowOf<T>(panel.values, row);
      const auto* mask = rowOf<uint8_t>(panel.mask, row);
      if constexpr (L::kCount > 1) {
        lookAhead<kVectors * L::kCount>(values + column, mask + column, panel.ahead);
      }
      HWY_UNROLL(8)
      for (size_t v = 0; v < kVectors; ++v) {
        const size_t at = column + (v * L::kCount);
        if constexpr (kCountsPositions) {
          const auto position = static_cast<ptrdiff_t>(panel.position + (row * lanes) + 1);
          R::step(states[v].planes, L::load(values + at), L::unmasked(mask + at),
                  L::splat(T{static_cast<PartOf<T>>(position)}));
        } else {
          R::step(states[v].planes, L::load(values + at), L::unmasked(mask + at));
        }
      }
    }
    HWY_UNROLL(8)
    for (size_t v = 0; v < kVectors; ++v) states[v].store(cells, column + (v * L::kCount));
  }

  static void accumulate(Cells cells, const Panel& shared, size_t lanes) {
    const Panel panel = shared;  // A copy, which stores to the cells cannot alias.
    size_t column = 0;
    for (; column + (kChains * Lanes::kCount) <= panel.columns; column += kChains * Lanes::kCount) {
      accumulateStrip<Lanes, kChains>(cells, panel, column, lanes);
    }
    if constexpr (Lanes::kCount > 1) {
      for (; column + Lanes::kCount <= panel.columns; column += Lanes::kCount) {
        accumulateStrip<Lanes, 1>(cells, panel, column, lanes);
      }
      for (; column < panel.columns; ++column) {
        accumulateStrip<Scalar<T>, 1>(cells, panel, column, lanes);
      }
    }
  }

  static HWY_INLINE void startFromFirstPass(const Block& block, Cells prior) {
    const auto [cells, lanes, width] = block;
    State<R, Lanes> state;
    // One result has all its lanes side by side; several have one lane after another.
    const size_t run = width == 1 ? lanes : width;
    for (size_t i = 0; i < run; i += Lanes::kCount) {
      State<typename R::FirstPass, Lanes> first;
      for (size_t p = 0; p < R::FirstPass::kPlanes; ++p) {
        first.planes[p] = width == 1 ? Lanes::splat(*cellAt<T>(prior, p, 0))
                                     : Lanes::load(cellAt<T>(prior, p, i));
      }
      R::start(state.planes, first.planes);
      state.store(cells, i);
    }
    for (size_t at = run; at < lanes * width; at += run) {
      for (size_t i = 0; i < run; i += Lanes::kCount) {
        state.load(cells, i);
        state.store(cells, at + i);
      }
    }
  }

  static void start(const Block& block, [[maybe_unused]] Cells prior) {
    const auto [cells, lanes, width] = block;
    if constexpr (kTwoPasses) {
      startFromFirstPass(block, prior);
    } else {
      State<R, Lanes> state;
      R::start(state.planes);
      for (size_t i = 0; i < lanes * width; i += Lanes::kCount) state.store(cells, i);
    }
  }

  template <class Merge>
  static HWY_INLINE void mergeCells(Cells into, Cells from, size_t distance, size_t count,
                                    const Merge& mergeStates) {
    for (size_t i = 0; i < count; i += Lanes::kCount) {
      State<R, Lanes> state;
      State<R, Lanes> other;
      state.load(into, i);
      other.load(from, distance + i);
      mergeStates(state.planes, other.planes);
      state.store(into, i);
    }
  }

  static void fold(const Block& shared) {
    const auto [cells, lanes, width] = shared;
    for (size_t half = lanes / 2; half > 0; half /= 2) {
      mergeCells(cells, cells, half * width, half * width, [=](V* state, V* other) HWY_ATTR {
        if constexpr (kCountsPositions) {
          R::shift(other, everywhere<V>(static_cast<PartOf<T>>(half)));
        }
        if constexpr (kTwoPasses) {
          R::mergeLanes(state, other);
        } else {
          R::merge(state, other);
        }
      });
    }
  }

  static void merge(Cells earlier, Cells later, size_t count) {
    mergeCells(earlier, later, 0, count,
               [](V* state, V* other) HWY_ATTR { R::merge(state, other); });
  }

  static void finish(Cells cells, const Results& shared) {
    const Results results = shared;
    const T* seeds = reinterpret_cast<const T*>(results.seeds);
    for (size_t i = 0; i < results.count; ++i) {
      State<R, Scalar<T>> state;
      state.load(cells, i);
      const auto outcome = R::finish(state.planes, seeds ? seeds + i : nullptr, results.ddof);
      reinterpret_cast<T*>(results.values)[i] = outcome.value;
      results.mask[i] = outcome.valid ? 0 : 1;
    }
  }

  static constexpr Reducer describe() {
    Reducer reducer{.planes = R::kPlanes, .sequential = kSequential, .isExact = kIsExact};
    reducer.start = start;
    reducer.accumulate = accumulate;
    reducer.finish = finish;
    if constexpr (!kSequential) {
      reducer.fold = fold;
      reducer.merge = merge;
    }
    if constexpr (kTwoPasses) {
      reducer.firstPass = &ReducerKernels<typename R::FirstPass, T>::kReducer;
    }
    return reducer;
  }

 public:
  static constexpr Reducer kReducer = describe();
};

template <class R, class... Ts>
constexpr ReduceOp row(std::string_view name, Types<Ts...> /*types*/) {
  ReduceOp op{.name = name, .reducers = {}};
  ((op.reducers[kTypeOf<Ts>] = &ReducerKernels<R, Ts>::kReducer), ...);
  return op;
}

constexpr std::array kReductions{
    row<Sum>("sum", Widened()),
    row<Product>("prod", Widened()),
    row<Mean>("mean", WidenedInexact()),
    row<Variance<false>>("var", WidenedInexact()),
    row<Variance<true>>("std", WidenedInexact()),
    row<Extremes<Down>>("min", Widened()),
    row<Extremes<Up>>("max", Widened()),
    row<Extremes<Up, Down>>("ptp", Widened()),
    row<ArgExtreme<Down>>("argmin", Widened()),
    row<ArgExtreme<Up>>("argmax", Widened()),
};

}  // namespace

std::span<const ReduceOp> reduceOps() { return kReductions; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
