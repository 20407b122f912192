// Sums of products, in the order of lib/backend/summation.ts and with each product rounded.
#include <algorithm>

#include "cpp/kernels/simd/lanes.h"
#include "cpp/kernels/simd/tables.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

template <class T>
using Widest = std::conditional_t<HasVectors<T>, Vector<T>, Scalar<T>>;

// sums[i] += factor(i) * b[i] for each unmasked i, where factor(L, i) gives a value of L.
template <class T, class Factor>
HWY_INLINE void addTerms(T* sums, const Factor& factor, const T* b, const uint8_t* mask,
                         size_t count) {
  size_t i = 0;
  const auto run = [&]<class L>(L lanes) HWY_ATTR {
    for (; i + L::kCount <= count; i += L::kCount) {
      const auto term = Mul(factor(lanes, i), L::load(b + i));
      L::store(Add(L::load(sums + i), IfThenElseZero(L::unmasked(mask + i), term)), sums + i);
    }
  };
  run(Widest<T>());
  run(Scalar<T>());
}

template <class T>
void dot(const void* left, const void* right, const uint8_t* mask, size_t count, void* total) {
  T lanes[kLanes] = {};
  const auto addRow = [&](size_t at, size_t length) HWY_ATTR {
    const T* a = static_cast<const T*>(left) + at;
    const auto factor = [a]<class L>(L, size_t i) HWY_ATTR { return L::load(a + i); };
    addTerms(lanes, factor, static_cast<const T*>(right) + at, mask + at, length);
  };
  size_t at = 0;
  for (; at + kLanes <= count; at += kLanes) addRow(at, kLanes);
  addRow(at, count - at);
  for (size_t half = kLanes / 2; half > 0; half /= 2) {
    for (size_t i = 0; i < half; ++i) lanes[i] = Add(lanes[i], lanes[i + half]);
  }
  *static_cast<T*>(total) = lanes[0];
}

// One row of sums at a time. It serves any type and any values.
template <class T>
void multiplyByRows(const Factors& f) {
  for (size_t row = 0; row < f.rows; ++row) {
    for (size_t k = 0; k < f.depth; ++k) {
      if (f.aMask[(row * f.depth) + k] != 0) continue;
      const T a = static_cast<const T*>(f.a)[(row * f.depth) + k];
      const auto factor = [a]<class L>(L, size_t) HWY_ATTR { return L::splat(a); };
      addTerms(static_cast<T*>(f.sums) + (row * f.columns), factor,
               static_cast<const T*>(f.b) + (k * f.columns), f.bMask + (k * f.columns), f.columns);
    }
  }
}

// Keeps kRows by kVectors sums in registers. A lone vector may reach past the last column.
template <class T, size_t kRows, size_t kVectors>
HWY_INLINE void multiplyPatch(const Factors& f, size_t row, size_t column) {
  using L = Vector<T>;
  const typename L::Tag tag;
  const size_t width = kVectors > 1 ? L::kCount : std::min(L::kCount, f.columns - column);
  const T* a = static_cast<const T*>(f.a) + (row * f.depth);
  const T* b = static_cast<const T*>(f.b) + column;
  T* corner = static_cast<T*>(f.sums) + (row * f.columns) + column;
  const auto place = [&](size_t i) {
    return corner + (i / kVectors * f.columns) + (i % kVectors * L::kCount);
  };

  typename L::Value sums[kRows * kVectors];
  HWY_UNROLL(16)
  for (size_t i = 0; i < kRows * kVectors; ++i) sums[i] = L::load(place(i));
  for (size_t k = 0; k < f.depth; ++k, b += f.columns) {
    HWY_UNROLL(16)
    for (size_t i = 0; i < kRows * kVectors; ++i) {
      const auto factor = L::splat(a[(i / kVectors * f.depth) + k]);
      sums[i] = Add(sums[i], Mul(factor, L::load(b + (i % kVectors * L::kCount))));
    }
  }
  HWY_UNROLL(16)
  for (size_t i = 0; i < kRows * kVectors; ++i) hn::StoreN(sums[i], tag, place(i), width);
}

template <class T, size_t kVectors>
HWY_NOINLINE void multiplyStrip(const Factors& f, size_t column) {
  constexpr size_t kRows = 4;
  size_t row = 0;
  for (; row + kRows <= f.rows; row += kRows) multiplyPatch<T, kRows, kVectors>(f, row, column);
  for (; row < f.rows; ++row) multiplyPatch<T, 1, kVectors>(f, row, column);
}

// Sets masked values to 0, and tells whether all others are finite.
template <class T>
bool clearMasked(void* values, const uint8_t* mask, size_t count) {
  using L = Vector<T>;
  auto nans = L::splat(0);
  for (size_t i = 0; i < count; i += L::kCount) {
    const auto isValid = And(L::unmasked(mask + i), hn::FirstN(typename L::Tag(), count - i));
    const auto x = IfThenElseZero(isValid, L::load(static_cast<T*>(values) + i));
    L::store(x, static_cast<T*>(values) + i);
    nans = Add(nans, Sub(x, x));
  }
  return hn::AllTrue(typename L::Tag(), isZero(nans));
}

template <class T>
void multiply(const Factors& f) {
  // A term with a factor of 0 is as good as left out, unless the other one is not finite.
  if (f.isMasked && !(clearMasked<T>(f.a, f.aMask, f.rows * f.depth) &&
                      clearMasked<T>(f.b, f.bMask, f.depth * f.columns))) {
    multiplyByRows<T>(f);
    return;
  }
  constexpr size_t kCount = Vector<T>::kCount;
  constexpr size_t kVectors = HWY_REGISTERS / 8;
  size_t column = 0;
  for (; column + (kVectors * kCount) <= f.columns; column += kVectors * kCount) {
    multiplyStrip<T, kVectors>(f, column);
  }
  for (; column < f.columns; column += kCount) multiplyStrip<T, 1>(f, column);
}

template <class T>
void addCells(Cells earlier, Cells later, size_t count) {
  T* sums = reinterpret_cast<T*>(earlier.planes);
  for (size_t i = 0; i < count; ++i) sums[i] = Add(sums[i], reinterpret_cast<T*>(later.planes)[i]);
}

constexpr PerType<ProductKernels> kProducts = [] {
  PerType<ProductKernels> table;
  WidenedInexact::Plus<uint64_t>::forEach([&]<class T> {
    table[kTypeOf<T>] = {dot<T>, multiplyByRows<T>, {.planes = 1, .merge = addCells<T>}};
    if constexpr (HasVectors<T>) table[kTypeOf<T>].multiply = multiply<T>;
  });
  table[kTypeOf<int64_t>] = table[kTypeOf<uint64_t>];  // Integers wrap, so signs do not matter.
  return table;
}();

}  // namespace

const PerType<ProductKernels>& productKernels() { return kProducts; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
