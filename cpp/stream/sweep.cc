#include "cpp/stream/sweep.h"

#include <algorithm>

#include "cpp/stream/movers.h"

namespace ndmask {
namespace {

constexpr size_t kFewestBytes = size_t{4} << 20;
// Up to this, the moves take longer than memory does, and nothing is gained.
constexpr size_t kWidestBusyStride = 16;
// Items of one stretch in a turn of the loop.
constexpr size_t kTurn = 2;

bool hasGaps(const View& view) {
  return view.present && view.ndim == 1 &&
         view.axes[0].stride > static_cast<ptrdiff_t>(view.itemsize);
}

template <class Mover>
void takeAbreast(Mover move, const MaskedView& view, const std::array<Stretch, kStreams>& stretches,
                 size_t count, Swept* each) {
  const auto stride = static_cast<size_t>(view.data.axes[0].stride);
  const auto flagStride = static_cast<size_t>(view.mask.axes[0].stride);
  std::array<const std::byte*, kStreams> values{};
  std::array<const std::byte*, kStreams> flags{};
  for (size_t k = 0; k < kStreams; ++k) {
    values[k] = view.data.data + (stretches[k].start * stride);
    flags[k] = view.mask.data + (stretches[k].start * flagStride);
  }
  for (size_t at = 0; at < count; at += kTurn) {
    HWY_UNROLL(4)
    for (size_t k = 0; k < kStreams; ++k) {
      prefetch(values[k] + (at * stride), kStreamLookahead);
      HWY_UNROLL(2)
      for (size_t i = at; i < at + kTurn; ++i) {
        move(each[k].values.data() + (i * move.size()), values[k] + (i * stride));
        each[k].flags[i] = static_cast<uint8_t>(flags[k][i * flagStride]);
      }
    }
  }
}

}  // namespace

bool isSweepable(const MaskedView& view) {
  if (!hasGaps(view.data) || !hasGaps(view.mask)) return false;
  const auto stride = static_cast<size_t>(view.data.axes[0].stride);
  return stride > kWidestBusyStride && stride <= kCacheLine &&
         view.data.size >= kFewestBytes / stride;
}

void sweep(const MaskedView& view, const std::array<Stretch, kStreams>& stretches, Swept* each) {
  const size_t taken = std::ranges::min(stretches, {}, &Stretch::count).count / kTurn * kTurn;
  withMover(view.data.itemsize, view.data.swapUnit,
            [&](auto move) { takeAbreast(move, view, stretches, taken, each); });
  for (const auto& [start, count] : stretches) {
    auto& [flags, values] = *each++;
    if (count == taken) continue;
    view.data.gather(start + taken, count - taken, &values[taken * view.data.itemsize]);
    view.mask.gather(start + taken, count - taken, reinterpret_cast<std::byte*>(&flags[taken]));
  }
}

}  // namespace ndmask
