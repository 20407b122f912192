// Running sums and products. Each step needs the one before, so the order is NumPy's.
#include <array>

#include "cpp/kernels/simd/reducers.h"
#include "cpp/kernels/simd/tables.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

struct RunningSum {
  // -0, because adding it changes nothing, not even the sign of a zero.
  template <class T>
  static HWY_INLINE T identity() {
    return Neg(T{});
  }
  template <class T>
  static HWY_INLINE T step(T total, T x, bool valid) {
    return Add(total, IfThenElse(valid, x, identity<T>()));
  }
};

struct RunningProduct {
  template <class T>
  static HWY_INLINE T identity() {
    return T{1};
  }
  template <class T>
  static HWY_INLINE T step(T total, T x, bool valid) {
    return Product::multiplyIf(valid, total, x);
  }
};

template <class S, class T>
void scan(const void* input, const uint8_t* mask, void* output, size_t rows, size_t width,
          void* running, bool starts) {
  const T* in = static_cast<const T*>(input);
  T* out = static_cast<T*>(output);
  T* totals = static_cast<T*>(running);
  // A line's first value takes no step, as multiplying by 1 + 0i can change a complex number.
  const size_t first = starts ? width : 0;
  for (size_t i = 0; i < first; ++i) {
    out[i] = totals[i] = mask[i] == 0 ? in[i] : S::template identity<T>();
  }
  if (rows == 1) {
    for (size_t i = first; i < width; ++i) {
      out[i] = totals[i] = S::step(totals[i], in[i], mask[i] == 0);
    }
    return;
  }
  for (size_t column = 0; column < width; ++column) {
    T total = totals[column];
    for (size_t i = first + column; i < rows * width; i += width) {
      out[i] = total = S::step(total, in[i], mask[i] == 0);
    }
    totals[column] = total;
  }
}

template <class S, class... Ts>
constexpr ScanOp row(std::string_view name, Types<Ts...> /*types*/) {
  ScanOp op{.name = name, .kernels = {}};
  ((op.kernels[kTypeOf<Ts>] = scan<S, Ts>), ...);
  return op;
}

constexpr std::array kScans{
    row<RunningSum>("cumsum", Widened()),
    row<RunningProduct>("cumprod", Widened()),
};

}  // namespace

std::span<const ScanOp> scanOps() { return kScans; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
