#include "cpp/stream/view.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "cpp/runtime/prefetch.h"
#include "cpp/stream/movers.h"

namespace ndmask {
namespace {

// Calls run(address, stride, length) for each straight run in [start, start + count).
template <class Run>
void forEachRun(const View& view, size_t start, size_t count, Run run) {
  if (view.ndim <= 1) {
    const ptrdiff_t stride = view.ndim == 0 ? 0 : view.axes[0].stride;
    run(view.data + (static_cast<ptrdiff_t>(start - view.first) * stride), stride, count);
    return;
  }
  std::array<size_t, View::kMaxAxes> index;
  ptrdiff_t offset = 0;
  for (size_t axis = view.ndim; axis-- > 0; start /= view.axes[axis].extent) {
    index[axis] = start % view.axes[axis].extent;
    offset += static_cast<ptrdiff_t>(index[axis]) * view.axes[axis].stride;
  }
  const size_t last = view.ndim - 1;
  const Axis inner = view.axes[last];
  for (size_t column = index[last];; column = 0) {
    const size_t length = std::min(count, inner.extent - column);
    run(view.data + offset, inner.stride, length);
    count -= length;
    if (count == 0) return;
    offset -= static_cast<ptrdiff_t>(column) * inner.stride;
    for (size_t axis = last; axis-- > 0;) {
      offset += view.axes[axis].stride;
      if (++index[axis] < view.axes[axis].extent) break;
      offset -= static_cast<ptrdiff_t>(index[axis]) * view.axes[axis].stride;
      index[axis] = 0;
    }
  }
}

// Below this many items a loop beats a call to memmove.
constexpr size_t kShortRun = 16;

bool isLongAndPacked(const View& view, ptrdiff_t stride, size_t length) {
  return length >= kShortRun && view.swapUnit == 0 &&
         stride == static_cast<ptrdiff_t>(view.itemsize);
}

// Far enough ahead for memory to answer, and near enough for the cache to keep the lines.
ptrdiff_t lookaheadFor(ptrdiff_t stride) {
  return stride * (std::abs(stride) <= ptrdiff_t{kCacheLine} ? 128 : 16);
}

// Calls move(item, packedItem) along a run. Four items a turn: with one, the loop's own counting
// costs as much as a move.
template <class Byte, class Move>
void pairRun(std::byte* item, ptrdiff_t stride, Byte* packed, size_t itemsize, size_t length,
             Move move) {
  const ptrdiff_t ahead = lookaheadFor(stride);
  const bool turnFitsLine = std::abs(4 * stride) <= ptrdiff_t{kCacheLine};
  for (; length > 4; length -= 4, item += 4 * stride, packed += 4 * itemsize) {
    prefetch(packed, static_cast<ptrdiff_t>(128 * itemsize));
    prefetch(item, ahead);
    if (!turnFitsLine) prefetch(item + (2 * stride), ahead);
    for (size_t k = 0; k < 4; ++k) {
      move(item + (static_cast<ptrdiff_t>(k) * stride), packed + (k * itemsize));
    }
  }
  for (size_t k = 0; k < length; ++k) {
    move(item + (static_cast<ptrdiff_t>(k) * stride), packed + (k * itemsize));
  }
}

// Fills a run with copies of its first item, doubling them each time.
void repeatFirst(std::byte* packed, size_t itemsize, size_t length) {
  for (size_t done = 1; done < length; done *= 2) {
    std::memcpy(packed + (done * itemsize), packed, std::min(done, length - done) * itemsize);
  }
}

template <class Mover>
void moveUnlessSkipped(Mover move, std::byte* to, ptrdiff_t stride, const std::byte* packed,
                       const uint8_t* skip, size_t length) {
  std::array<std::byte, sizeof(uint64_t)> discarded;
  for (size_t i = 0; i < length; ++i) {
    std::byte* item = to + (static_cast<ptrdiff_t>(i) * stride);
    if constexpr (requires { Mover::kSize; }) {
      // Choosing the address avoids a branch that a random mask would mispredict.
      const std::array<std::byte*, 2> targets{item, discarded.data()};
      move(targets[skip[i] != 0 ? 1 : 0], packed + (i * move.size()));
    } else if (skip[i] == 0) {
      move(item, packed + (i * move.size()));
    }
  }
}

}  // namespace

void View::addAxis(size_t extent, ptrdiff_t stride) {
  size *= extent;
  if (size == 0 || extent == 1) return;
  if (ndim > 0 && axes[ndim - 1].stride == stride * static_cast<ptrdiff_t>(extent)) {
    axes[ndim - 1] = {axes[ndim - 1].extent * extent, stride};
  } else {
    axes[ndim++] = {extent, stride};
  }
}

bool View::hasPlacesOf(const View& other) const {
  return data == other.data && type == other.type && itemsize == other.itemsize &&
         swapUnit == other.swapUnit && size == other.size &&
         std::equal(axes.data(), axes.data() + ndim, other.axes.data(),
                    other.axes.data() + other.ndim);
}

std::byte* View::direct(size_t start, size_t count) const {
  if (swapUnit != 0) return nullptr;
  std::byte* address = data;
  if (ndim > 0) {
    const Axis inner = axes[ndim - 1];
    if (count > 1 && inner.stride != static_cast<ptrdiff_t>(itemsize)) return nullptr;
    if (ndim > 1 && (start % inner.extent) + count > inner.extent) return nullptr;
    for (size_t axis = ndim - 1; axis > 0; start /= axes[axis--].extent) {
      address += static_cast<ptrdiff_t>(start % axes[axis].extent) * axes[axis].stride;
    }
    address += static_cast<ptrdiff_t>(start - first) * axes[0].stride;
  }
  const bool aligned =
      (reinterpret_cast<uintptr_t>(address) & (kTypeInfo[type].alignment - 1)) == 0;
  return aligned ? address : nullptr;
}

void View::locate(size_t start, size_t count, std::byte** addresses) const {
  forEachRun(*this, start, count, [&](std::byte* from, ptrdiff_t stride, size_t length) {
    std::byte** run = std::exchange(addresses, addresses + length);
    for (size_t i = 0; i < length; ++i) run[i] = from + (static_cast<ptrdiff_t>(i) * stride);
  });
}

void View::gather(size_t start, size_t count, std::byte* packed) const {
  withMover(itemsize, swapUnit, [&](auto move) {
    forEachRun(*this, start, count, [&](std::byte* from, ptrdiff_t stride, size_t length) {
      if (isLongAndPacked(*this, stride, length)) {
        std::memmove(packed, from, length * move.size());
      } else if (stride == 0 && length >= 8 * kShortRun) {
        move(packed, from);
        repeatFirst(packed, move.size(), length);
      } else {
        pairRun(from, stride, packed, move.size(), length,
                [=](const std::byte* item, std::byte* to) { move(to, item); });
      }
      packed += length * move.size();
    });
  });
}

void View::scatter(size_t start, size_t count, const std::byte* packed, const uint8_t* skip) const {
  withMover(itemsize, swapUnit, [&](auto move) {
    forEachRun(*this, start, count, [&](std::byte* to, ptrdiff_t stride, size_t length) {
      if (skip != nullptr) {
        moveUnlessSkipped(move, to, stride, packed, skip, length);
        skip += length;
      } else if (isLongAndPacked(*this, stride, length)) {
        std::memmove(to, packed, length * move.size());
      } else {
        pairRun(to, stride, packed, move.size(), length, move);
      }
      packed += length * move.size();
    });
  });
}

}  // namespace ndmask
