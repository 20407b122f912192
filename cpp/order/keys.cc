#include "cpp/order/keys.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <stdexcept>

#include "cpp/runtime/thread_pool.h"

namespace ndmask {
namespace {

constexpr uint64_t kAllBits = ~uint64_t{0};
constexpr size_t kLongDoubleWords = 3;

constexpr KeyFormat integerFormat(size_t bytes, bool isSigned) {
  const uint64_t all = kAllBits >> (64 - (8 * bytes));
  return {.allBits = all, .flip = isSigned ? (all / 2) + 1 : 0, .last = all};
}

// The rotation takes -infinity to 0, and so the NaNs below it round to the top.
template <class T>
constexpr KeyFormat floatFormat() {
  KeyFormat format = integerFormat(sizeof(T), true);
  const uint64_t infinity = format.flip - (uint64_t{1} << (std::numeric_limits<T>::digits - 1));
  format.signBit = format.flip;
  format.rotation = format.signBit - 1 - infinity;
  format.negativeZero = infinity;
  format.zero = infinity + 1;
  format.last = (2 * infinity) + 2;
  return format;
}

// For the types whose keys are their own bits, rearranged. The others have no bits.
constexpr PerType<KeyFormat> kFormats = [] {
  PerType<KeyFormat> table;
  table.entries.fill({.allBits = 0});
  Integers::forEach(
      [&]<class T> { table[kTypeOf<T>] = integerFormat(sizeof(T), std::is_signed_v<T>); });
  Types<Float16, BFloat16, float, double>::forEach(
      [&]<class T> { table[kTypeOf<T>] = floatFormat<T>(); });
  return table;
}();

// The exponent, then up to 128 bits of significand. It works on values, as the format varies.
void encodeLongDouble(long double x, uint64_t* key) {
  constexpr uint64_t kZero = uint64_t{1} << 32;
  constexpr int kBias = 1 << 20;
  std::fill_n(key, kLongDoubleWords, 0);
  if (std::isnan(x)) {
    key[0] = kAllBits;
    return;
  }
  if (std::isinf(x)) {
    key[0] = uint64_t{2} * kBias;
  } else if (x != 0) {
    int exponent = 0;
    const long double high = std::frexp(std::fabs(x), &exponent) * 0x1p64L;
    key[0] = static_cast<uint64_t>(int64_t{exponent} + kBias);
    key[1] = static_cast<uint64_t>(high);
    key[2] = static_cast<uint64_t>((high - static_cast<long double>(key[1])) * 0x1p64L);
  }
  if (x < 0) std::transform(key, key + kLongDoubleWords, key, [](uint64_t word) { return ~word; });
  key[0] += kZero;
}

// Complex numbers go first by which of their parts are NaN, as in NumPy.
uint64_t nanGroup(bool reIsNaN, bool imIsNaN) { return (reIsNaN ? 2U : 0U) + (imIsNaN ? 1U : 0U); }

// Packs the units of each item into words, with the first as the most significant.
template <class Unit>
void encodeText(const std::byte* items, size_t itemsize, size_t count, uint64_t* out) {
  constexpr size_t kWord = sizeof(uint64_t);
  const auto pack = [](const std::byte* bytes) {
    std::array<Unit, kWord / sizeof(Unit)> units;
    std::memcpy(units.data(), bytes, kWord);
    uint64_t word = 0;
    for (const Unit unit : units) word = (word << (8 * sizeof(Unit))) | unit;
    return word;
  };
  const size_t rest = itemsize % kWord;
  const uint64_t kept = ~(kAllBits >> (8 * rest));
  const std::byte* end = items + (count * itemsize);
  for (size_t i = 0; i < count; ++i, items += rest) {
    for (size_t left = itemsize / kWord; left > 0; --left, items += kWord) *out++ = pack(items);
    if (rest == 0 && itemsize > 0) continue;
    // Loading a whole word and dropping what belongs to the next item is far quicker than a copy.
    std::array<std::byte, kWord> last{};
    const bool hasRoom = static_cast<size_t>(end - items) >= kWord;
    if (!hasRoom) std::copy_n(items, rest, last.data());
    *out++ = pack(hasRoom ? items : last.data()) & kept;
  }
}

}  // namespace

View asUnsigned(const View& view) {
  constexpr std::array kUnsigned{kTypeOf<uint8_t>, kTypeOf<uint16_t>, kTypeOf<uint32_t>,
                                 kTypeOf<uint64_t>};
  View bits = view;
  bits.type = kUnsigned.at(static_cast<size_t>(std::countr_zero(view.itemsize)));
  return bits;
}

Keys::Keys(const View& items, Collation meaning, bool widens)
    : view(items), collation(meaning), readAs(widened(items.type)) {
  const bool isTime = items.type == kBytes && collation == Collation::kTimes;
  if (isTime && items.itemsize != sizeof(int64_t)) {
    throw std::invalid_argument("a time has 8 bytes");
  }
  if (isTime || (kFormats[items.type].allBits != 0 && !widens)) {
    format = kFormats[isTime ? kTypeOf<int64_t> : items.type];
    if (isTime) format.rotation = 1;  // NaT, the smallest integer, goes round to the top.
    view = asUnsigned(items);
    readAs = kTypeOf<uint64_t>;
    isReversible = true;
  } else if (kFormats[readAs].allBits != 0) {
    format = kFormats[readAs];
  } else if (readAs == kBytes) {
    words = std::max<size_t>(divideUp(items.itemsize, sizeof(uint64_t)), 1);
  } else {
    const size_t perPart = kTypeInfo[readAs].part == kTypeOf<double> ? 1 : kLongDoubleWords;
    words = kTypeInfo[readAs].kind == Kind::kComplex ? 1 + (2 * perPart) : perPart;
  }
}

void KeyReader::read(size_t start, size_t count, uint64_t* out) {
  const size_t chunk = chunkLength(keys_.view);
  for (size_t done = 0; done < count; done += chunk) {
    const size_t length = std::min(chunk, count - done);
    encode(reader_.read(start + done, length), length, out + (done * keys_.words));
  }
}

void KeyReader::encode(const std::byte* items, size_t count, uint64_t* out) {
  const size_t words = keys_.words;
  const auto* longDoubles = reinterpret_cast<const long double*>(items);
  const auto forEachKey = [&](const auto& body) {
    for (size_t i = 0; i < count; ++i) body(i, out + (i * words));
  };
  if (keys_.readAs == kBytes) {
    const auto pack =
        keys_.collation == Collation::kCodePoints ? encodeText<uint32_t> : encodeText<uint8_t>;
    pack(items, keys_.view.itemsize, count, out);
  } else if (words == 1) {
    kernels_.keys.encode(items, out, count, keys_.format, ties_ == Ties::kMerged);
  } else if (keys_.readAs == kTypeOf<Complex<double>>) {
    constexpr KeyFormat kPart = kFormats[kTypeOf<double>];
    auto* parts = parts_.data<uint64_t>();
    kernels_.keys.encode(items, parts, 2 * count, kPart, true);
    forEachKey([&](size_t i, uint64_t* key) {
      std::copy_n(parts + (2 * i), 2, key + 1);
      key[0] = nanGroup(key[1] == kPart.last, key[2] == kPart.last);
    });
  } else if (keys_.readAs == kTypeOf<long double>) {
    forEachKey([&](size_t i, uint64_t* key) { encodeLongDouble(longDoubles[i], key); });
  } else {
    forEachKey([&](size_t i, uint64_t* key) {
      encodeLongDouble(longDoubles[2 * i], key + 1);
      encodeLongDouble(longDoubles[(2 * i) + 1], key + 1 + kLongDoubleWords);
      key[0] = nanGroup(key[1] == kAllBits, key[1 + kLongDoubleWords] == kAllBits);
    });
  }
}

}  // namespace ndmask
