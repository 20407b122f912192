// Order statistics of the valid values of each line.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <span>
#include <vector>

#include "cpp/ops/require.h"
#include "cpp/order/line_sorter.h"
#include "cpp/order/rank_finder.h"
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
        spare_(length_ * sizeof(uint64_t)),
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

  // find(ranks) fills in the keys of a line with `valid` values, and says if it has the last key.
  template <class Find>
  void answer(size_t line, size_t valid, const Find& find) {
    const std::span<const size_t> ranks = answers_.ranksOf(line);
    rising_.assign(ranks.begin(), ranks.end());
    if (!std::ranges::is_sorted(rising_)) std::ranges::sort(rising_);
    found_.resize(rising_.size());
    const bool hasNaN = find(Ranks{rising_, found_.data()}) && isFloat();
    answers_.find(line, valid, zero_, [&](size_t rank) {
      const auto place = std::ranges::lower_bound(rising_, rank) - rising_.begin();
      return hasNaN ? keys_.format.last : found_[static_cast<size_t>(place)];
    });
  }

  void findInShortLines(size_t origin, size_t lines) {
    const Kernels& kernels = context_.kernels;
    keyReader_.read(origin, lines * length_, words_.data<uint64_t>());
    maskReader_.readAll(origin, lines * length_, flags_.data<uint8_t>());
    for (size_t line = 0; line < lines; ++line) {
      uint64_t* keys = words_.data<uint64_t>() + (line * length_);
      auto* bytes = reinterpret_cast<std::byte*>(keys);
      const size_t valid = kernels.compact(bytes, flags_.data<uint8_t>() + (line * length_), bytes,
                                           length_, sizeof(uint64_t));
      answer(line, valid, [&](Ranks ranks) {
        const size_t below =
            kernels.keys.split(keys, valid, keys_.format.last, keys, nullptr).below;
        std::ranges::fill(found_, keys_.format.last);
        findRanks(kernels, {keys, below}, spare_.data<uint64_t>(), 0, ranks);
        return below < valid;
      });
    }
  }

  void findInLongLine(size_t origin) {
    std::atomic<size_t> valid = 0;
    parallelRanges(length_, kChunk, context_.threads, [&](size_t begin, size_t end) {
      valid += MaskReader(context_.kernels, mask_).countIncluded(origin + begin, origin + end);
    });
    answer(0, valid, [&](Ranks ranks) {
      return findRanksInLongLine(context_, {keys_, mask_, origin, length_}, valid, ranks);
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
  Scratch spare_;
  Scratch words_;
  Scratch flags_;
  uint64_t zero_ = 0;
  std::vector<size_t> rising_;
  std::vector<uint64_t> found_;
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
