// Two process-wide pools: one for synchronous calls, and one of lower priority for the work that
// can be cancelled. Their threads start on first need and then stay.
#pragma once

#include <algorithm>
#include <cstddef>

#include "cpp/runtime/cancellation.h"

namespace ndmask {

// Elements below which waking another thread costs more than it saves.
inline constexpr size_t kElementsPerThread = size_t{1} << 17;

// Several tasks a thread, so that a descheduled thread delays the job by little.
inline constexpr size_t kTasksPerThread = 8;

// How many of `allowed` threads a pass over `elements` can use well.
constexpr size_t usefulThreads(size_t elements, size_t allowed) {
  return std::clamp<size_t>(elements / kElementsPerThread, 1, allowed);
}

constexpr size_t divideUp(size_t a, size_t b) { return (a + b - 1) / b; }

// Calls run(context, task) for each task on at most `threads` threads, the caller's among them,
// and rethrows the first exception. Any number of threads may call this at once. The caller's
// CancelScope holds in every task, and is checked before each.
void runTasks(size_t tasks, size_t threads, void (*run)(const void*, size_t), const void* context);

// Calls body(i) for each i below `count`, as one task each.
template <class Body>
void parallelEach(size_t count, size_t threads, const Body& body) {
  runTasks(
      count, threads,
      [](const void* context, size_t i) { (*static_cast<const Body*>(context))(i); }, &body);
}

// Covers [0, count) with calls to body(begin, end), each of which starts on a multiple of `grain`.
template <class Body>
void parallelRanges(size_t count, size_t grain, size_t threads, const Body& body) {
  // Work that can be cancelled comes in tasks even for one thread, to have places to stop at.
  if (count <= grain || (threads <= 1 && CancelScope::current() == nullptr)) {
    if (count > 0) body(size_t{0}, count);
    return;
  }
  const size_t length = divideUp(divideUp(count, threads * kTasksPerThread), grain) * grain;
  // The last round comes in quarters, since the other threads wait for whichever ends last.
  const size_t quarter = divideUp(length, 4 * grain) * grain;
  const size_t whole = std::max(count / length, threads) - threads;
  const auto boundary = [&](size_t i) {
    return std::min(count, i <= whole ? i * length : (whole * length) + ((i - whole) * quarter));
  };
  parallelEach(whole + divideUp(count - (whole * length), quarter), threads,
               [&](size_t i) { body(boundary(i), boundary(i + 1)); });
}

}  // namespace ndmask
