// Turns each functor of reducers.h and extremes.h into the kernels of a Reducer, and lists them.
#include <array>

#include "cpp/kernels/simd/extremes.h"
#include "cpp/kernels/simd/run_reducer.h"
#include "cpp/kernels/simd/tables.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

template <class R, class T>
class ReducerKernels {
  using Lanes = ReducerLanes<R, T>;
  using Cell = State<R, Lanes>;
  static constexpr size_t kAbreast = kChains<R, Lanes>;

  template <class L, size_t kVectors>
  static HWY_INLINE void accumulateStrip(Cells cells, const Panel& panel, size_t column,
                                         size_t lanes) {
    State<R, L> states[kVectors];
    HWY_UNROLL(8)
    for (size_t v = 0; v < kVectors; ++v) states[v].load(cells, column + (v * L::kCount));
    auto place = State<R, L>::placeOf(panel.position);
    const auto rowPlaces = State<R, L>::numberOf(lanes);
    for (size_t row = 0; row < panel.rows; ++row, place = Add(place, rowPlaces)) {
      const T* values = panel.values.row<T>(row) + column;
      const uint8_t* mask = panel.mask.row<uint8_t>(row) + column;
      if constexpr (L::kCount > 1) {
        prefetch(mask, panel.ahead.mask);
        prefetchEach<kVectors * L::kCount>(values, panel.ahead.values);
      }
      HWY_UNROLL(8)
      for (size_t v = 0; v < kVectors; ++v) {
        const size_t at = v * L::kCount;
        states[v].step(values + at, mask + at, place);
      }
    }
    HWY_UNROLL(8)
    for (size_t v = 0; v < kVectors; ++v) states[v].storeBack(cells, column + (v * L::kCount));
  }

  static void accumulate(Cells cells, const Panel& shared, size_t lanes) {
    const Panel panel = shared;  // A copy, which stores to the cells cannot alias.
    size_t column = 0;
    for (; column + (kAbreast * Lanes::kCount) <= panel.columns;
         column += kAbreast * Lanes::kCount) {
      accumulateStrip<Lanes, kAbreast>(cells, panel, column, lanes);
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

  static void start(const Block& block, [[maybe_unused]] Cells prior) {
    const auto [cells, lanes, width] = block;
    Cell state;
    if constexpr (HasTwoPasses<R>) {
      for (size_t lane = 0; lane < lanes; ++lane) {
        for (size_t i = 0; i < width; i += Lanes::kCount) {
          if (lane == 0) {
            State<typename R::FirstPass, Lanes> first;
            first.load(prior, i);
            R::start(state.planes, first.planes);
          } else {
            state.load(cells, i);
          }
          state.store(cells, (lane * width) + i);
        }
      }
    } else {
      R::start(state.planes);
      for (size_t i = 0; i < lanes * width; i += Lanes::kCount) state.store(cells, i);
    }
  }

  template <class Merge>
  static HWY_INLINE void mergeCells(Cells into, Cells from, size_t distance, size_t count,
                                    const Merge& mergeStates) {
    for (size_t i = 0; i < count; i += Lanes::kCount) {
      Cell state;
      Cell other;
      state.load(into, i);
      other.load(from, distance + i);
      mergeStates(state, other);
      state.store(into, i);
    }
  }

  static void fold(const Block& shared) {
    const auto [cells, lanes, width] = shared;
    for (size_t half = lanes / 2; half > 0; half /= 2) {
      mergeCells(cells, cells, half * width, half * width,
                 [=](Cell& state, const Cell& other) HWY_ATTR { state.fold(other, half); });
    }
  }

  static void merge(Cells earlier, Cells later, size_t count) {
    mergeCells(earlier, later, 0, count, [](Cell& state, const Cell& other) HWY_ATTR {
      R::merge(state.planes, other.planes);
    });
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
    Reducer reducer{.planes = R::kPlanes,
                    .sequential = IsSequential<R, T>,
                    .isExact = std::integral<T> || Compares<R>};
    reducer.start = start;
    reducer.accumulate = accumulate;
    reducer.finish = finish;
    if constexpr (!IsSequential<R, T>) {
      reducer.fold = fold;
      reducer.merge = merge;
    }
    if constexpr (Lanes::kCount > 1) {
      reducer.reduceRun = RunReducer<R, T>::reduce;
      reducer.reduceAbreast = RunReducer<R, T>::reduceAbreast;
    }
    if constexpr (HasTwoPasses<R>) {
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
