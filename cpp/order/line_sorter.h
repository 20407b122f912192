// Finds the order of the items of each line, for keys of any width.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "cpp/order/sample_sort.h"

namespace ndmask {

struct LineOrder {
  const Keys& keys;
  const View& mask;
  size_t length;
  bool maskedFirst = false;
  // Whether to partition at `ranks`, which rise and are below `length`, instead of sorting.
  bool partitions = false;
  // NOLINTNEXTLINE(readability-redundant-member-init): GCC warns if a caller leaves it out.
  std::span<const size_t> ranks{};

  // How many lines to take at once, so that short ones share the cost of reading and writing.
  [[nodiscard]] size_t batch() const { return (chunkLength(keys.view) / (length + 1)) + 1; }
};

class LineSorter {
 public:
  LineSorter(const Context& context, const LineOrder& order);

  // Orders at most one batch of lines. Positions and indices count from the start of the first,
  // and the keys that the sink gets mean nothing.
  void sort(size_t firstLine, size_t lines, const Sink<Entry>& sink);

 private:
  void sortWhole(size_t origin, size_t size, const Sink<Entry>& sink);
  void sortByWord(std::span<Entry> entries);
  void sortByAllWords(std::span<Entry> entries);
  void regroup(std::span<Entry> line, size_t firstIndex);
  void partitionLong(size_t origin, const Sink<Entry>& sink);

  const Context& context_;
  const LineOrder& order_;
  KeyReader keyReader_;
  MaskReader maskReader_;
  RadixSorter<Entry> radix_;
  Scratch words_;
  Scratch flags_;
  Scratch entries_;
};

}  // namespace ndmask
