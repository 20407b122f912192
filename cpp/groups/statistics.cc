// Each statistic is a cell: `add` takes an element, `merge` takes a later cell that is not empty,
// and `result` ends it. `count` is of the elements before.
// lib/backend/fallback/groups/statistics.ts takes the same steps.
#include "cpp/groups/statistics.h"

#include <cmath>
#include <new>

#include "cpp/runtime/prefetch.h"

namespace ndmask {
namespace {

template <class T>
Complex<T> operator+(Complex<T> a, Complex<T> b) {
  return {a.re + b.re, a.im + b.im};
}
template <class T>
Complex<T> operator-(Complex<T> a, Complex<T> b) {
  return {a.re - b.re, a.im - b.im};
}
template <class T>
Complex<T> operator/(Complex<T> a, T b) {
  return {a.re / b, a.im / b};
}

template <class T>
T times(T a, T b) {
  if constexpr (IsComplex<T>) {
    return {(a.re * b.re) - (a.im * b.im), (a.re * b.im) + (a.im * b.re)};
  } else if constexpr (std::is_integral_v<T>) {
    return static_cast<T>(static_cast<uint64_t>(a) * static_cast<uint64_t>(b));
  } else {
    return a * b;
  }
}

template <class T>
PartOf<T> dot(T a, T b) {
  if constexpr (IsComplex<T>) {
    return (a.re * b.re) + (a.im * b.im);
  } else {
    return a * b;
  }
}

template <class T>
bool isNaN(T x) {
  if constexpr (IsComplex<T>) {
    return std::isnan(x.re) || std::isnan(x.im);
  } else {
    return std::isnan(x);
  }
}

template <class T>
bool isLess(T a, T b) {
  if constexpr (IsComplex<T>) {
    return !isNaN(a) && !isNaN(b) && (a.re < b.re || (a.re == b.re && a.im < b.im));
  } else {
    return a < b;
  }
}

struct Cell {
  static constexpr bool kGivesPlaces = false;
  int64_t count = 0;
};

struct Count : Cell {
  void add(int64_t /*x*/, size_t /*place*/) {}
  void merge(const Count& /*later*/) {}
  [[nodiscard]] int64_t result(double /*ddof*/) const { return count; }
};

template <bool kFirst>
struct End : Cell {
  static constexpr bool kGivesPlaces = true;
  size_t place = 0;

  void add(int64_t /*x*/, size_t at) { place = kFirst && count > 0 ? place : at; }
  void merge(const End& later) { add(0, later.place); }
  [[nodiscard]] int64_t result(double /*ddof*/) const { return static_cast<int64_t>(place); }
};

template <class T>
struct Error {
  T error{};
};

// Kahan's sum keeps what each addition rounds away, so a long group is as good as a short one. The
// error goes back in only at the end, so that no addition waits for it. It would wait all the same
// if the two were neighbours, since GCC would then add them as one vector.
template <class T>
struct Sum : Error<T>, Cell {  // NOLINT(misc-multiple-inheritance)
  using Error<T>::error;
  T total{};

  void add(T x, size_t /*place*/) {
    const T sum = total + x;
    error = error + (x - (sum - total));
    total = sum;
  }
  void merge(const Sum& later) {
    add(later.total, 0);
    error = error + later.error;
  }
  // An infinite total leaves an error that is not finite.
  [[nodiscard]] T result(double /*ddof*/) const {
    return isNaN(error - error) ? total : total + error;
  }
};

template <std::integral T>
struct Sum<T> : Cell {
  uint64_t total = 0;

  void add(T x, size_t /*place*/) { total += static_cast<uint64_t>(x); }
  void merge(const Sum& later) { total += later.total; }
  [[nodiscard]] T result(double /*ddof*/) const { return static_cast<T>(total); }
};

template <class T>
struct Mean : Sum<T> {
  [[nodiscard]] T result(double ddof) const {
    return Sum<T>::result(ddof) / static_cast<PartOf<T>>(this->count);
  }
};

template <class T>
struct Product : Cell {
  T total{1};

  void add(T x, size_t /*place*/) { total = times(total, x); }
  void merge(const Product& later) { add(later.total, 0); }
  [[nodiscard]] T result(double /*ddof*/) const { return total; }
};

// The sum of the deviations makes up for the rounding of their center.
template <class T, bool kRoot>
struct Spread : Cell {
  using Real = PartOf<T>;
  T center{};
  T drift{};
  Real squares{};

  void add(T x, size_t /*place*/) {
    const T deviation = x - center;
    drift = drift + deviation;
    squares += dot(deviation, deviation);
  }
  void merge(const Spread& later) {
    drift = drift + later.drift;
    squares += later.squares;
  }
  [[nodiscard]] Real result(double ddof) const {
    const auto n = static_cast<Real>(count);
    const Real excess = dot(drift, drift / n);
    Real total = squares;
    if (std::isfinite(squares)) total = excess < squares ? squares - excess : 0;
    const Real variance = total / (n - ddof);
    return kRoot ? std::sqrt(variance) : variance;
  }
};

template <class T>
struct Residual : Spread<T, false> {
  [[nodiscard]] T result(double /*ddof*/) const {
    return this->drift / static_cast<PartOf<T>>(this->count);
  }
};

// NaN beats every number. The first of equals has the place, but -0 is the lesser value.
template <class T, bool kLeast, bool kPlace>
struct Extreme : Cell {
  static constexpr bool kGivesPlaces = kPlace;
  T value{};
  size_t place = 0;

  void add(T x, size_t at) {
    if (count == 0 || (kLeast ? isLess(x, value) : isLess(value, x)) ||
        (isNaN(x) && !isNaN(value))) {
      value = x;
      place = at;
    } else if constexpr (std::is_floating_point_v<T> && !kPlace) {
      if (std::signbit(x) == kLeast && x == value) value = x;
    }
  }
  void merge(const Extreme& later) { add(later.value, later.place); }
  [[nodiscard]] auto result(double /*ddof*/) const {
    if constexpr (kPlace) {
      return static_cast<int64_t>(place);
    } else {
      return value;
    }
  }
};

template <class C, class T>
void reset(void* cells, size_t count, [[maybe_unused]] const void* centers) {
  for (size_t i = 0; i < count; ++i) {
    [[maybe_unused]] C* cell = new (static_cast<C*>(cells) + i) C();
    if constexpr (requires { cell->center; }) {
      if (centers != nullptr) cell->center = static_cast<const T*>(centers)[i];
    }
  }
}

template <class C, class T>
void addTo(C& cell, T x, size_t place) {
  cell.add(x, place);
  ++cell.count;
}

// Several routes are read at once, since a load that follows a store to a cell may wait for it.
template <class C, class T>
void consume(void* table, const uint32_t* routes, const void* chunk, size_t count, size_t start,
             bool isScattered) {
  constexpr size_t kAbreast = 4;
  C* cells = static_cast<C*>(table);
  const T* values = static_cast<const T*>(chunk);
  size_t i = 0;
  for (; sizeof(T) <= sizeof(double) && i + kAbreast <= count; i += kAbreast) {
    prefetch(values + i);
    std::array<C*, kAbreast> targets;
    for (size_t k = 0; k < kAbreast; ++k) targets[k] = cells + routes[i + k];
    for (size_t k = 0; isScattered && k < kAbreast; ++k) {
      prefetch(cells, static_cast<ptrdiff_t>(routes[i + k + kRoutesAhead] * sizeof(C)));
    }
    for (size_t k = 0; k < kAbreast; ++k) addTo(*targets[k], values[i + k], start + i + k);
  }
  for (; i < count; ++i) addTo(cells[routes[i]], values[i], start + i);
}

template <class C, class T>
void consumeRun(void* target, const void* values, size_t count) {
  C cell = *static_cast<C*>(target);
  for (size_t i = 0; i < count; ++i) addTo(cell, static_cast<const T*>(values)[i], 0);
  *static_cast<C*>(target) = cell;
}

template <class C>
void merge(void* cells, const void* later, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    const C& other = static_cast<const C*>(later)[i];
    if (other.count == 0) continue;
    C& cell = static_cast<C*>(cells)[i];
    cell.merge(other);
    cell.count += other.count;
  }
}

template <class C>
using ResultOf = decltype(C().result(0));

template <class C>
void finalize(const void* cells, size_t count, double ddof, void* results, uint8_t* mask) {
  for (size_t i = 0; i < count; ++i) {
    const C& cell = static_cast<const C*>(cells)[i];
    const bool isValid = cell.count > 0 && static_cast<double>(cell.count) > ddof;
    static_cast<ResultOf<C>*>(results)[i] = isValid ? cell.result(ddof) : ResultOf<C>{};
    mask[i] = isValid ? 0 : 1;
  }
}

template <class T>
void weigh(const void* values, const void* weights, void* products, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    static_cast<T*>(products)[i] =
        times(static_cast<const T*>(values)[i], static_cast<const T*>(weights)[i]);
  }
}

template <class C, class T>
constexpr GroupStatistic kRow{
    kTypeOf<T>,    kTypeOf<ResultOf<C>>, C::kGivesPlaces, sizeof(C),   reset<C, T>,
    consume<C, T>, consumeRun<C, T>,     merge<C>,        finalize<C>, weigh<T>};

template <class T>
const GroupStatistic& rowOf(GroupKernel kernel) {
  using Float = std::conditional_t<std::is_integral_v<T>, double, T>;
  switch (kernel) {
    case GroupKernel::kSum: return kRow<Sum<T>, T>;
    case GroupKernel::kProd: return kRow<Product<T>, T>;
    case GroupKernel::kMean: return kRow<Mean<Float>, Float>;
    case GroupKernel::kVar: return kRow<Spread<Float, false>, Float>;
    case GroupKernel::kStd: return kRow<Spread<Float, true>, Float>;
    case GroupKernel::kResidual: return kRow<Residual<Float>, Float>;
    case GroupKernel::kMin: return kRow<Extreme<T, true, false>, T>;
    case GroupKernel::kMax: return kRow<Extreme<T, false, false>, T>;
    case GroupKernel::kArgmin: return kRow<Extreme<T, true, true>, T>;
    case GroupKernel::kArgmax: return kRow<Extreme<T, false, true>, T>;
    case GroupKernel::kFirst: return kRow<End<true>, int64_t>;
    case GroupKernel::kLast: return kRow<End<false>, int64_t>;
    case GroupKernel::kCount: break;
  }
  return kRow<Count, int64_t>;
}

}  // namespace

const GroupStatistic& groupStatistic(GroupKernel kernel, Type type) {
  const GroupStatistic* row = &kRow<Count, int64_t>;
  Widened::forEach([&]<class T> {
    if (widened(type) == kTypeOf<T>) row = &rowOf<T>(kernel);
  });
  return *row;
}

}  // namespace ndmask
