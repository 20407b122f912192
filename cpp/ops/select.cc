// Order statistics of the valid values of each line. Only what lies near a wanted rank is sorted.
#include <algorithm>
#include <bit>
#include <cmath>
#include <span>
#include <vector>

#include "cpp/ops/require.h"
#include "cpp/order/line_sorter.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// Reads the ranks of a batch of lines, and writes what is found at them.
template <class T>
class Answers {
 public:
  Answers(const Kernels& kernels, const SelectRequest& request, Type type)
      : perLine_(request.ranks.size / request.lines),
        reader_(kernels, request.ranks, kTypeOf<int64_t>, kTypeOf<int64_t>),
        writer_(kernels, request.out, type) {}

  // A negative rank becomes one that no line has.
  void load(size_t firstLine, size_t lines) {
    start_ = firstLine * perLine_;
    ranks_.resize(lines * perLine_);
    values_.resize(ranks_.size());
    for (size_t at = 0; at < ranks_.size(); at += kChunk) {
      const size_t count = std::min(kChunk, ranks_.size() - at);
      const auto* given = reinterpret_cast<const uint64_t*>(reader_.read(start_ + at, count));
      std::copy_n(given, count, ranks_.data() + at);
    }
  }

  // Lines count from the start of the batch.
  [[nodiscard]] std::span<const size_t> ranksOf(size_t line) const {
    return std::span(ranks_).subspan(line * perLine_, perLine_);
  }

  template <class ValueAt>
  void find(size_t line, size_t valid, T missing, const ValueAt& valueAt) {
    std::ranges::transform(ranksOf(line), values_.data() + (line * perLine_),
                           [&](size_t rank) { return rank < valid ? valueAt(rank) : missing; });
  }

  std::span<T> values() { return values_; }

  void write() {
    for (size_t at = 0; at < values_.size(); at += kChunk) {
      writer_.write(start_ + at, std::min(kChunk, values_.size() - at), values_.data() + at);
    }
  }

 private:
  size_t perLine_;
  std::vector<size_t> ranks_;
  std::vector<T> values_;
  Reader reader_;
  Writer writer_;
  size_t start_ = 0;
};

// Partitions the keys for as long as the ranks `first` to `last` stay on one side, and returns the
// stretch that holds them. Ranks that lie close together, as a median's do, leave little to sort.
std::span<uint64_t> narrowed(std::span<uint64_t> keys, size_t first, size_t last) {
  size_t begin = 0;
  size_t end = keys.size();
  // Unlucky pivots run out of turns, and leave the rest to the sort.
  for (auto turns = 2 * std::bit_width(end); turns > 0 && end - begin > 12; --turns) {
    const uint64_t a = keys[begin];
    const uint64_t b = keys[(begin + end) / 2];
    const uint64_t pivot = std::clamp(keys[end - 1], std::min(a, b), std::max(a, b));
    size_t split = begin;
    for (size_t i = begin; i < end; ++i) {
      const uint64_t key = std::exchange(keys[i], keys[split]);
      keys[split] = key;
      split += key < pivot ? 1 : 0;
    }
    if (split == begin || (first < split && split <= last)) break;
    (last < split ? end : begin) = split;
  }
  return keys.subspan(begin, end - begin);
}

// For integers, and floats of up to 64 bits.
class KeySelector {
 public:
  KeySelector(const Context& context, const SelectRequest& request, const Keys& keys)
      : context_(context),
        keys_(keys),
        mask_(request.input.mask),
        length_(keys.view.size / request.lines),
        batch_(1 + (kChunk / (length_ + (request.ranks.size / request.lines)))),
        answers_(context.kernels, request, keys.readAs),
        keyReader_(context.kernels, keys),
        maskReader_(context.kernels, mask_),
        radix_(length_),
        words_(batch_ * length_ * sizeof(uint64_t)),
        flags_(batch_ * length_) {
    const uint64_t zeroBits = 0;
    context.kernels.keys.encode(&zeroBits, &zero_, 1, keys.format, true);
  }

  void select(size_t firstLine, size_t endLine) {
    for (size_t line = firstLine; line < endLine; line += batch_) {
      const size_t lines = std::min(batch_, endLine - line);
      answers_.load(line, lines);
      if (length_ < kLongLine) {
        findInShortLines(line * length_, lines);
      } else {
        findInLongLine(line * length_);
      }
      const std::span<uint64_t> found = answers_.values();
      context_.kernels.keys.decode(found.data(), found.data(), found.size(), keys_.format);
      answers_.write();
    }
  }

 private:
  [[nodiscard]] bool isFloat() const { return keys_.format.signBit != 0; }

  void findInShortLines(size_t origin, size_t lines) {
    const uint64_t nan = keys_.format.last;
    keyReader_.read(origin, lines * length_, words_.data<uint64_t>());
    maskReader_.readAll(origin, lines * length_, flags_.data<uint8_t>());
    for (size_t line = 0; line < lines; ++line) {
      uint64_t* valid = words_.data<uint64_t>() + (line * length_);
      auto* bytes = reinterpret_cast<std::byte*>(valid);
      const size_t count = context_.kernels.compact(
          bytes, flags_.data<uint8_t>() + (line * length_), bytes, length_, sizeof(uint64_t));
      const bool hasNaN = isFloat() && std::find(valid, valid + count, nan) != valid + count;
      if (!hasNaN) {
        const auto [first, last] = std::ranges::minmax(answers_.ranksOf(line));
        radix_.sort(narrowed({valid, count}, first, last));
      }
      answers_.find(line, count, zero_, [&](size_t rank) { return hasNaN ? nan : valid[rank]; });
    }
  }

  void findInLongLine(size_t origin) {
    const std::span<const size_t> ranks = answers_.ranksOf(0);
    std::vector<size_t> rising(ranks.begin(), ranks.end());
    std::ranges::sort(rising);
    std::vector<uint64_t> picked(rising.size());
    const Census census = sampleSort<uint64_t>(
        context_, {.source = sourceOf<uint64_t>(context_.kernels, keys_, mask_, origin),
                   .size = length_,
                   .sink = pickerOf<uint64_t>(rising, picked.data()),
                   .format = keys_.format,
                   .ranks = rising});
    answers_.find(0, length_ - census.masked, zero_, [&](size_t rank) {
      if (isFloat() && census.hasLastKey) return keys_.format.last;
      return picked[static_cast<size_t>(std::ranges::lower_bound(rising, rank) - rising.begin())];
    });
  }

  const Context& context_;
  const Keys& keys_;
  const View& mask_;
  size_t length_;
  size_t batch_;
  Answers<uint64_t> answers_;
  KeyReader keyReader_;
  MaskReader maskReader_;
  RadixSorter<uint64_t> radix_;
  Scratch words_;
  Scratch flags_;
  uint64_t zero_ = 0;
};

// For long doubles and complex numbers, which are found by their position in a sorted line.
template <class T>
void selectWide(const Context& context, const SelectRequest& request, const Keys& keys,
                size_t firstLine, size_t endLine) {
  const LineOrder order{keys, request.input.mask, keys.view.size / request.lines};
  LineSorter sorter(context, order);
  Answers<T> answers(context.kernels, request, kTypeOf<T>);
  Reader values(context.kernels, keys.view, kTypeOf<T>, kTypeOf<T>);
  MaskReader mask(context.kernels, request.input.mask);
  std::vector<size_t> indices(order.length);
  const Sink<Entry> keep = [&](size_t position, std::span<const Entry> entries) {
    std::ranges::transform(entries, indices.data() + position, &Entry::index);
  };
  for (size_t line = firstLine; line < endLine; ++line) {
    const size_t origin = line * order.length;
    sorter.sort(line, 1, keep);
    // Adding 0 turns -0 into 0.
    const auto valueAt = [&](size_t rank) {
      const T x = *reinterpret_cast<const T*>(values.read(origin + indices[rank], 1));
      if constexpr (IsComplex<T>) {
        return std::pair{T{x.re + 0, x.im + 0}, std::isnan(x.re) || std::isnan(x.im)};
      } else {
        return std::pair{x + 0, std::isnan(x)};
      }
    };
    const size_t valid = mask.countIncluded(origin, origin + order.length);
    const bool hasNaN = valid > 0 && valueAt(valid - 1).second;
    answers.load(line, 1);
    answers.find(0, valid, T{},
                 [&](size_t rank) { return valueAt(hasNaN ? valid - 1 : rank).first; });
    answers.write();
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

  const Keys keys(request.input.data, Collation::kBytewise, true);
  const auto selectLines = [&](const Context& share, size_t begin, size_t end) {
    if (keys.words == 1) KeySelector(share, request, keys).select(begin, end);
    Types<long double, Complex<double>, Complex<long double>>::forEach([&]<class T> {
      if (keys.readAs == kTypeOf<T>) selectWide<T>(share, request, keys, begin, end);
    });
  };
  shareLines(context, request.lines, size / request.lines, selectLines);
}

}  // namespace ndmask
