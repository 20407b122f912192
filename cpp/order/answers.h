// What a selection asks of each line, and what it makes of the keys that are found. Lines count
// from the start of a batch.
//
//   load      starts a batch
//   ranksOf   the rising ranks that a line with `valid` values must look up, all below that number
//   answer    takes the keys at those ranks
//   write     ends the batch
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "cpp/order/keys.h"
#include "cpp/stream/writer.h"

namespace ndmask {

// The ranks that a request lists for a batch of lines, and the values to write for them.
template <class T>
class RankTable {
 public:
  RankTable(const Kernels& kernels, const SelectRequest& request, Type type)
      : perLine_(request.ranks.size / request.lines),
        reader_(kernels, request.ranks, kTypeOf<int64_t>, kTypeOf<int64_t>),
        writer_(kernels, request.out.data, type) {}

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

  [[nodiscard]] std::span<const size_t> ranksOf(size_t line) const {
    return std::span(ranks_).subspan(line * perLine_, perLine_);
  }

  template <class ValueAt>
  void fill(size_t line, size_t valid, T missing, const ValueAt& valueAt) {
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

class ValuesAtRanks {
 public:
  ValuesAtRanks(const Kernels& kernels, const SelectRequest& request, const Keys& keys)
      : kernels_(kernels), format_(keys.format), table_(kernels, request, keys.readAs) {
    const uint64_t zeroBits = 0;
    kernels.keys.encode(&zeroBits, &zero_, 1, format_, true);
  }

  void load(size_t firstLine, size_t lines) { table_.load(firstLine, lines); }

  std::span<const size_t> ranksOf(size_t line, size_t valid) {
    rising_.clear();
    std::ranges::copy_if(table_.ranksOf(line), std::back_inserter(rising_),
                         [=](size_t rank) { return rank < valid; });
    if (!std::ranges::is_sorted(rising_)) std::ranges::sort(rising_);
    return rising_;
  }

  // `found` goes with the latest ranksOf.
  void answer(size_t line, size_t valid, const uint64_t* found) {
    table_.fill(line, valid, zero_, [&](size_t rank) {
      return found[std::ranges::lower_bound(rising_, rank) - rising_.begin()];
    });
  }

  void write() {
    const std::span<uint64_t> keys = table_.values();
    kernels_.keys.decode(keys.data(), keys.data(), keys.size(), format_);
    table_.write();
  }

 private:
  const Kernels& kernels_;
  KeyFormat format_;
  RankTable<uint64_t> table_;
  uint64_t zero_ = 0;
  std::vector<size_t> rising_;
};

// A batch has at most kChunk lines.
class Medians {
 public:
  Medians(const Kernels& kernels, const SelectRequest& request, const Keys& keys)
      : kernels_(kernels),
        format_(keys.format),
        toDouble_(kernels.casts.convert[keys.readAs][kTypeOf<double>]),
        values_(kernels, request.out.data, kTypeOf<double>),
        mask_(kernels, request.out.mask, kTypeOf<Bool>) {}

  void load(size_t firstLine, size_t lines) {
    start_ = firstLine;
    lines_ = lines;
  }

  std::span<const size_t> ranksOf(size_t /*line*/, size_t valid) {
    middles_ = {(valid - 1) / 2, valid / 2};
    return {middles_.data(), valid == 0 ? 0 : middles_.size()};
  }

  void answer(size_t line, size_t valid, const uint64_t* found) {
    std::copy_n(found, 2, pairs_.data<uint64_t>() + (2 * line));
    // A lone middle is not added to itself, which could overflow.
    terms_.data<uint8_t>()[line] = static_cast<uint8_t>(valid == 0 ? 0 : 2 - (valid % 2));
  }

  void write() {
    kernels_.keys.decode(pairs_.data(), pairs_.data<uint64_t>(), 2 * lines_, format_);
    if (toDouble_ != nullptr) toDouble_(pairs_.data(), pairs_.data(), 2 * lines_);
    const auto* pairs = pairs_.data<double>();
    const auto* terms = terms_.data<uint8_t>();
    auto* medians = reinterpret_cast<double*>(values_.landing(start_, lines_));
    auto* mask = reinterpret_cast<uint8_t*>(mask_.landing(start_, lines_));
    for (size_t i = 0, lines = lines_; i < lines; ++i) {
      const double lower = pairs[2 * i];
      // By index, as a random mask would mispredict a branch.
      const std::array byTerms{std::numeric_limits<double>::quiet_NaN(), lower,
                               (lower + pairs[(2 * i) + 1]) / 2};
      medians[i] = byTerms[terms[i]];
      mask[i] = terms[i] == 0 ? 1 : 0;
    }
    values_.write(start_, lines_, medians);
    mask_.write(start_, lines_, mask);
  }

 private:
  const Kernels& kernels_;
  KeyFormat format_;
  CastKernel toDouble_;
  Writer values_;
  Writer mask_;
  Scratch pairs_{2 * kChunk * sizeof(uint64_t)};
  Scratch terms_{kChunk};
  std::array<size_t, 2> middles_{};
  size_t start_ = 0;
  size_t lines_ = 0;
};

}  // namespace ndmask
