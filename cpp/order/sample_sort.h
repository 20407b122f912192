// A stable sort for lines too long for the cache. It deals the elements into buckets, and then
// threads sort one bucket each at a time.
#pragma once

#include <cstddef>
#include <span>

#include "cpp/ops/ops.h"
#include "cpp/order/source.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {

// From this length on, a line is worth dealing into buckets.
inline constexpr size_t kLongLine = size_t{1} << 16;

template <class Element>
struct SampleSort {
  const Source<Element>& source;
  size_t size;
  // Gets every element once, in pieces and in no order of pieces.
  const Sink<Element>& sink;
  KeyFormat format{};
  bool maskedFirst = false;
  // Rising positions. If there are any, only the pieces that hold them are sorted and delivered.
  // NOLINTNEXTLINE(readability-redundant-member-init): GCC warns if a caller leaves it out.
  std::span<const size_t> ranks{};
  // Optional room for all elements, apart from the source. The sink may overwrite the places that
  // it is given, and other threads may write anywhere in it.
  Element* room = nullptr;
};

// Returns how many are masked.
template <class Element>
size_t sampleSort(const Context& context, const SampleSort<Element>& job);

// Calls body(context, firstLine, endLine) over all lines. Threads share out the lines if there are
// enough of them, and otherwise work together on each.
template <class Body>
void shareLines(const Context& context, size_t lines, size_t length, const Body& body) {
  // Ordering costs about ten times a plain pass, so it pays to share it out sooner.
  const size_t threads = usefulThreads(8 * lines * length, context.threads);
  if (length >= kLongLine && lines < 4 * threads) {
    body(Context{context.kernels, usefulThreads(4 * length, threads)}, size_t{0}, lines);
    return;
  }
  parallelRanges(lines, 1, threads,
                 [&](size_t begin, size_t end) { body(Context{context.kernels, 1}, begin, end); });
}

}  // namespace ndmask
