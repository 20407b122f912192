#include "cpp/order/line_sorter.h"

#include <vector>

#include "cpp/ops/require.h"
#include "cpp/order/distribution.h"

namespace ndmask {
namespace {

// Up to this many ranks, comparing every element with each pivot costs less than a sort.
constexpr size_t kFewRanks = 8;

struct Pivot {
  Entry entry;
  bool isMasked;
};

// Adds 2 to the id of each element that goes after the pivot, and 1 to that of the pivot itself.
void countPivot(const Piece<Entry>& piece, Pivot pivot, bool maskedFirst, uint16_t* ids) {
  const uint8_t* mask = piece.mask;
  // Among equal keys the index decides, and masked elements are all equal.
  const uint64_t keyBits = pivot.isMasked ? 0 : ~uint64_t{0};
  const uint64_t pivotKey = pivot.entry.key & keyBits;
  const unsigned otherKind = pivot.isMasked == maskedFirst ? 2 : 0;
  for (const auto [key, index] : piece.elements) {
    const unsigned byIndex =
        unsigned{index > pivot.entry.index} + unsigned{index >= pivot.entry.index};
    const unsigned byKey = (key & keyBits) == pivotKey ? byIndex : 2 * unsigned{key > pivotKey};
    const unsigned isAlike = (*mask++ != 0) == pivot.isMasked ? 1 : 0;
    *ids++ += static_cast<uint16_t>((isAlike * byKey) + ((1 - isAlike) * otherKind));
  }
}

}  // namespace

LineSorter::LineSorter(const Context& context, const LineOrder& order)
    : context_(context),
      order_(order),
      keyReader_(context.kernels, order.keys),
      maskReader_(context.kernels, order.mask),
      radix_(order.length),
      words_(checkedProduct(order.batch() * order.length, order.keys.words) * sizeof(uint64_t)),
      flags_(order.batch() * order.length),
      entries_(order.batch() * order.length * sizeof(Entry)) {}

void LineSorter::sort(size_t firstLine, size_t lines, const Sink<Entry>& sink) {
  const size_t origin = firstLine * order_.length;
  const bool streams = order_.length >= kLongLine && order_.keys.words == 1;
  if (streams && !order_.partitions) {
    sampleSort<Entry>(
        context_, {.source = sourceOf<Entry>(context_.kernels, order_.keys, order_.mask, origin),
                   .size = order_.length,
                   .sink = sink,
                   .maskedFirst = order_.maskedFirst});
  } else if (streams && !order_.ranks.empty() && order_.ranks.size() <= kFewRanks) {
    partitionLong(origin, sink);
  } else {
    sortWhole(origin, lines * order_.length, sink);
  }
}

void LineSorter::sortWhole(size_t origin, size_t size, const Sink<Entry>& sink) {
  const size_t length = order_.length;
  const size_t width = order_.keys.words;
  auto* words = words_.data<uint64_t>();
  auto* flags = flags_.data<uint8_t>();
  auto* entries = entries_.data<Entry>();
  keyReader_.read(origin, size, words);
  maskReader_.readAll(origin, size, flags);
  for (size_t first = 0; first < size; first += length) {
    size_t masked = 0;
    for (size_t i = first; i < first + length; ++i) masked += flags[i];
    size_t nextValid = first + (order_.maskedFirst ? masked : 0);
    size_t nextMasked = first + (order_.maskedFirst ? 0 : length - masked);
    const std::span<Entry> valid(entries + nextValid, length - masked);
    for (size_t i = first; i < first + length; ++i) {
      const size_t flag = flags[i];
      entries[nextValid + (flag * (nextMasked - nextValid))] = {words[i * width], i};
      nextValid += 1 - flag;
      nextMasked += flag;
    }
    if (width == 1) {
      sortByWord(valid);
    } else {
      sortByAllWords(valid);
    }
    if (order_.partitions) regroup({entries + first, length}, first);
  }
  parallelRanges(size, kChunk, context_.threads,
                 [&](size_t begin, size_t end) { sink(begin, {entries + begin, end - begin}); });
}

void LineSorter::sortByWord(std::span<Entry> entries) {
  if (entries.size() < kLongLine) {
    radix_.sort(entries);
  } else if (!std::ranges::is_sorted(entries, {}, &Entry::key)) {
    const auto putBack = [&](size_t position, std::span<const Entry> sorted) {
      std::ranges::copy(sorted, entries.data() + position);
    };
    sampleSort<Entry>(context_, {sourceOf<Entry>(entries.data()), entries.size(), putBack});
  }
}

// Sorts by the first word, then each run of equal words by the next.
void LineSorter::sortByAllWords(std::span<Entry> entries) {
  const size_t width = order_.keys.words;
  const auto* words = words_.data<uint64_t>();
  std::vector<std::pair<std::span<Entry>, size_t>> pending{{entries, 0}};
  while (!pending.empty()) {
    const auto [run, word] = pending.back();
    pending.pop_back();
    for (Entry& entry : run) entry.key = words[(entry.index * width) + word];
    sortByWord(run);
    if (word + 1 == width) continue;
    for (size_t begin = 0, end = 0; begin < run.size(); begin = end) {
      while (end < run.size() && run[end].key == run[begin].key) ++end;
      if (end - begin > 1) pending.emplace_back(run.subspan(begin, end - begin), word + 1);
    }
  }
}

// Turns a sorted line into a partition: between two ranks, entries go back to their first order.
void LineSorter::regroup(std::span<Entry> line, size_t firstIndex) {
  // The keys have served, so each holds the start of its item's group, and then the next free
  // place.
  uint64_t* groupOf = words_.data<uint64_t>() + firstIndex;
  size_t begin = 0;
  const auto closeGroup = [&](size_t end) {
    for (size_t at = begin; at < end; ++at) {
      groupOf[line[at].index - firstIndex] = begin;
      line[at].key = at;
    }
    begin = end;
  };
  for (const size_t rank : order_.ranks) {
    closeGroup(rank);
    closeGroup(rank + 1);
  }
  closeGroup(line.size());
  for (size_t i = 0; i < line.size(); ++i) line[line[groupOf[i]].key++].index = firstIndex + i;
}

// Finds the entry at each rank, and deals the line into the buckets that these pivots bound.
void LineSorter::partitionLong(size_t origin, const Sink<Entry>& sink) {
  const size_t length = order_.length;
  const std::span<const size_t> ranks = order_.ranks;
  const Source<Entry> source = sourceOf<Entry>(context_.kernels, order_.keys, order_.mask, origin);
  std::vector<Entry> pivots(ranks.size());
  const size_t masked = sampleSort<Entry>(context_, {.source = source,
                                                     .size = length,
                                                     .sink = pickerOf<Entry>(ranks, pivots.data()),
                                                     .maskedFirst = order_.maskedFirst,
                                                     .ranks = ranks});
  const auto classify = [&](const Piece<Entry>& piece, uint16_t* ids) {
    std::fill_n(ids, piece.elements.size(), 0);
    for (size_t i = 0; i < ranks.size(); ++i) {
      const size_t fromMaskedEnd = order_.maskedFirst ? ranks[i] : length - 1 - ranks[i];
      countPivot(piece, {pivots[i], fromMaskedEnd < masked}, order_.maskedFirst, ids);
    }
  };
  std::vector<Entry*> targets((2 * ranks.size()) + 1);
  Distribution<Entry> distribution(source, length, targets.size(), context_.threads, classify);
  auto* entries = entries_.data<Entry>();
  for (size_t id = 0, at = 0; id < targets.size(); at += distribution.sizeOf(id++)) {
    targets[id] = entries + at;
  }
  distribution.deal(targets);
  parallelRanges(length, kChunk, context_.threads,
                 [&](size_t begin, size_t end) { sink(begin, {entries + begin, end - begin}); });
}

}  // namespace ndmask
