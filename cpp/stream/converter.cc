#include "cpp/stream/converter.h"

#include <stdexcept>

namespace ndmask {
namespace {

constexpr Type kFloat = kTypeOf<float>;
constexpr Type kDouble = kTypeOf<double>;
constexpr Type kLongDouble = kTypeOf<long double>;

bool isWideInteger(Type type) { return type == kTypeOf<int64_t> || type == kTypeOf<uint64_t>; }
bool fitsFloat(Type type) { return isInexact(type) && kTypeInfo[type].size <= sizeof(float); }

Type hubBetween(Type from, Type to, bool saturate) {
  if (to == kLongDouble) return kLongDouble;
  if (from == kLongDouble && (to == kDouble || isWideInteger(to))) return kLongDouble;
  if (fitsFloat(from) && fitsFloat(to)) return kFloat;
  if (isInexact(from) || isInexact(to)) return kDouble;
  // A cast from double saturates by itself, and is exact for the narrow integers.
  return saturate && !isWideInteger(to) ? kDouble : widened(from);
}

template <class T>
void takeRealParts(const void* in, void* out, size_t count) {
  for (size_t i = 0; i < count; ++i) static_cast<T*>(out)[i] = static_cast<const T*>(in)[2 * i];
}

template <class T>
void addImaginaryParts(const void* in, void* out, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    static_cast<Complex<T>*>(out)[i] = {.re = static_cast<const T*>(in)[i]};
  }
}

struct PartKernels {
  CastKernel takeReal;
  CastKernel addImaginary;
};

constexpr PerType<PartKernels> kPartKernels = [] {
  PerType<PartKernels> table;
  Types<Float16, float, double, long double>::forEach(
      [&]<class T> { table[kTypeOf<T>] = {takeRealParts<T>, addImaginaryParts<T>}; });
  return table;
}();

}  // namespace

void Converter::append(Type from, Type to, Overflow overflow) {
  if (from == to && overflow != Overflow::kSaturate) return;
  if (from == kBytes || to == kBytes) throw std::invalid_argument("raw bytes cannot be cast");
  const Type fromPart = kTypeInfo[from].part;
  const Type toPart = kTypeInfo[to].part;
  if (fromPart != from && toPart != to) {
    appendReal(fromPart, toPart, overflow, 2);
  } else if (fromPart != from && to == kTypeOf<Bool>) {
    // Either part makes the number true: the two flags side by side are one 16-bit integer.
    appendReal(fromPart, to, Overflow::kSpill, 2);
    appendReal(kTypeOf<uint16_t>, to, Overflow::kSpill, 1);
  } else {
    if (fromPart != from) push(kPartKernels[fromPart].takeReal, 1);
    appendReal(fromPart, toPart, overflow, 1);
    if (toPart != to) push(kPartKernels[toPart].addImaginary, 1);
  }
}

void Converter::appendReal(Type from, Type to, Overflow overflow, size_t parts) {
  const bool saturate = overflow == Overflow::kSaturate ||
                        (overflow == Overflow::kDefault && to == kTypeOf<Float8E4m3fn>);
  if (from == to && !saturate) return;
  if (to == kLongDouble && from != kLongDouble && !isWideInteger(from)) {
    push(casts_.convert[from][kDouble], parts);
    from = kDouble;
  }
  const Type hub = hubBetween(from, to, saturate);
  const bool roundsAgain = hub == kDouble && to != kDouble && casts_.toOddDouble[from] != nullptr;
  push(roundsAgain ? casts_.toOddDouble[from] : casts_.convert[from][hub], parts);
  const CastKernel saturating = saturate ? casts_.saturate[hub][to] : nullptr;
  push(saturating != nullptr ? saturating : casts_.convert[hub][to], parts);
}

void Converter::push(CastKernel kernel, size_t parts) {
  if (kernel != nullptr) stages_.at(length_++) = {kernel, parts};
}

void Converter::run(const std::byte* in, std::byte* out, size_t count) {
  for (size_t i = 0; i < length_; ++i) {
    std::byte* next = i + 1 == length_ ? out : between_.data() + (i % 2 * kChunk * kLargestNumber);
    stages_[i].kernel(in, next, count * stages_[i].parts);
    in = next;
  }
}

}  // namespace ndmask
