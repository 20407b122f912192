#include "cpp/stream/sweep.h"

#include "cpp/runtime/prefetch.h"
#include "cpp/stream/movers.h"

namespace ndmask {
namespace {

constexpr size_t kFewestBytes = size_t{4} << 20;
// Up to this, the moves take longer than memory does, and nothing is gained.
constexpr size_t kWidestBusyStride = 16;
// Items in a turn of the loop. With one, its own counting costs as much as a move.
constexpr size_t kTurn = kFarStep / kCacheLine;

bool hasGaps(const View& view) {
  return view.present && view.ndim == 1 &&
         view.axes[0].stride > static_cast<ptrdiff_t>(view.itemsize);
}

struct Strided {
  const std::byte* first;
  size_t stride;

  const std::byte* operator[](size_t index) const { return first + (index * stride); }
};

template <class Mover>
void takeBoth(Mover move, Strided data, Strided mask, size_t count, std::byte* values,
              uint8_t* flags) {
  const auto take = [=](size_t i) {
    move(values + (i * move.size()), data[i]);
    flags[i] = static_cast<uint8_t>(*mask[i]);
  };
  const size_t group = kFarStep / (kTurn * data.stride) * kTurn;
  size_t at = 0;
  while (at + group <= count) {
    prefetchFar(data[at]);
    for (const size_t end = at + group; at < end; at += kTurn) {
      for (size_t k = 0; k < kTurn; ++k) take(at + k);
    }
  }
  for (; at < count; ++at) take(at);
}

}  // namespace

bool isSweepable(const MaskedView& view) {
  if (!hasGaps(view.data) || !hasGaps(view.mask)) return false;
  const auto stride = static_cast<size_t>(view.data.axes[0].stride);
  return stride > kWidestBusyStride && stride <= kCacheLine &&
         view.data.size >= kFewestBytes / stride;
}

void sweep(const MaskedView& view, size_t start, size_t count, std::byte* values, uint8_t* flags) {
  const auto stride = static_cast<size_t>(view.data.axes[0].stride);
  const auto flagStride = static_cast<size_t>(view.mask.axes[0].stride);
  const std::byte* from = view.data.data + (start * stride);
  const std::byte* flagsFrom = view.mask.data + (start * flagStride);
  withMover(view.data.itemsize, view.data.swapUnit, [=](auto move) {
    takeBoth(move, {from, stride}, {flagsFrom, flagStride}, count, values, flags);
  });
}

}  // namespace ndmask
