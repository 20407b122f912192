// Gather and scatter. A first pass checks every index, so that a bad one leaves nothing written.
// The pass that moves items checks again, since another thread may change an index meanwhile.
#include <algorithm>
#include <atomic>
#include <deque>
#include <string>

#include "cpp/ops/require.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/movers.h"
#include "cpp/stream/reader.h"

namespace ndmask {
namespace {

[[noreturn]] void throwOutOfRange(int64_t index, size_t extent) {
  throw IndexError("index " + std::to_string(index) + " is out of range for an axis of size " +
                   std::to_string(extent));
}

// Finds the addresses of a chunk of items, and of their places in the array.
class Locator {
 public:
  Locator(const Kernels& kernels, const PickRequest& request) : request_(request) {
    for (const View& view : request.indices) {
      readers_.emplace_back(kernels, view, kTypeOf<int64_t>, kTypeOf<int64_t>);
    }
  }

  std::byte** items(size_t start, size_t count) {
    request_.items.locate(start, count, items_.data<std::byte*>());
    return items_.data<std::byte*>();
  }

  std::byte** places(size_t start, size_t count) {
    auto** places = places_.data<std::byte*>();
    request_.origins.locate(start, count, places);
    for (size_t which = 0; which < readers_.size(); ++which) {
      const auto [extent, stride] = request_.axes[which];
      // Volatile, so that the index that is used is the one that was checked.
      const auto* indices =
          reinterpret_cast<const volatile int64_t*>(readers_[which].read(start, count));
      for (size_t i = 0; i < count; ++i) {
        const int64_t index = indices[i];
        const uint64_t step = static_cast<uint64_t>(index) + (index < 0 ? extent : 0);
        if (step >= extent) throwOutOfRange(index, extent);
        places[i] += static_cast<ptrdiff_t>(step) * stride;
      }
    }
    return places;
  }

 private:
  const PickRequest& request_;
  std::deque<Reader> readers_;
  Scratch items_{kChunk * sizeof(std::byte*)};
  Scratch places_{kChunk * sizeof(std::byte*)};
};

class Picker {
 public:
  Picker(const Context& context, const PickRequest& request)
      : kernels_(context.kernels), request_(request), size_(request.items.size) {
    requireValues(request.items, size_);
    requireItemsOf(request.items, request.origins, size_);
    for (const View& view : request.indices) requireNumbers(view, size_);
    const size_t words = std::clamp<size_t>(request.items.itemsize / 8, 1, kElementsPerThread);
    threads_ = usefulThreads(std::min(size_, kMaxElements / words) * words, context.threads);
  }

  // Throws for an index out of range. Tells whether each place lies wholly after the one before.
  [[nodiscard]] bool check() const {
    std::atomic<bool> rises = true;
    const auto itemsize = static_cast<ptrdiff_t>(request_.items.itemsize);
    const auto falls = [=](const std::byte* a, const std::byte* b) { return b - a < itemsize; };
    parallelRanges(size_, kChunk, usefulThreads(size_, threads_), [&](size_t begin, size_t end) {
      Locator locator(kernels_, request_);
      const std::byte* last = begin > 0 ? *locator.places(begin - 1, 1) : nullptr;
      for (size_t start = begin; start < end; start += kChunk) {
        const size_t count = std::min(kChunk, end - start);
        const std::span<std::byte*> places(locator.places(start, count), count);
        if (rises && ((start > 0 && falls(last, places.front())) ||
                      std::ranges::adjacent_find(places, falls) != places.end())) {
          rises = false;
        }
        last = places.back();
      }
    });
    return rises;
  }

  // Threads take a range of the items each.
  void moveInAnyOrder(bool toArray) const {
    parallelRanges(size_, 1, threads_, [&](size_t begin, size_t end) {
      forEachChunk(begin, end, [&](std::byte** places, std::byte** items, size_t count) {
        move(toArray ? places : items, toArray ? items : places, count);
      });
    });
  }

  // Each thread goes through all the items, and writes those that fall on its own pages.
  void scatterInOrder() const {
    // Every thread repeats the work on the indices, so more would gain little.
    const size_t owners = mayOverlapInPart() ? 1 : std::min<size_t>(threads_, 8);
    parallelEach(owners, owners, [&](size_t owner) {
      forEachChunk(0, size_,
                   [owner, owners, this](std::byte** places, std::byte** items, size_t count) {
                     size_t kept = owners == 1 ? count : 0;
                     for (size_t i = kept; i < count; ++i) {
                       const size_t page = (reinterpret_cast<uintptr_t>(places[i]) >> 12) % 256;
                       places[kept] = places[i];
                       items[kept] = items[i];
                       kept += page * owners / 256 == owner ? 1 : 0;
                     }
                     move(places, items, kept);
                   });
    });
  }

 private:
  // Two places that start on different pages could then share bytes.
  [[nodiscard]] bool mayOverlapInPart() const {
    const auto itemsize = static_cast<ptrdiff_t>(std::max<size_t>(request_.items.itemsize, 1));
    const auto isUneven = [=](Axis axis) { return axis.stride % itemsize != 0; };
    const View& origins = request_.origins;
    return std::ranges::any_of(request_.axes, isUneven) ||
           std::any_of(origins.axes.data(), origins.axes.data() + origins.ndim, isUneven);
  }

  template <class Body>
  void forEachChunk(size_t begin, size_t end, const Body& body) const {
    Locator locator(kernels_, request_);
    for (size_t start = begin; start < end; start += kChunk) {
      const size_t count = std::min(kChunk, end - start);
      body(locator.places(start, count), locator.items(start, count), count);
    }
  }

  void move(std::byte* const* to, std::byte* const* from, size_t count) const {
    const auto [lesser, greater] = std::minmax(request_.items.swapUnit, request_.origins.swapUnit);
    withMover(request_.items.itemsize, lesser == 0 ? greater : 0, [=](auto mover) {
      for (size_t i = 0; i < count; ++i) mover(to[i], from[i]);
    });
  }

  const Kernels& kernels_;
  const PickRequest& request_;
  size_t size_;
  size_t threads_ = 1;
};

}  // namespace

void gather(const Context& context, const PickRequest& request) {
  const Picker picker(context, request);
  static_cast<void>(picker.check());
  picker.moveInAnyOrder(false);
}

void scatter(const Context& context, const PickRequest& request) {
  const Picker picker(context, request);
  if (picker.check()) {
    picker.moveInAnyOrder(true);
  } else {
    picker.scatterInOrder();
  }
}

}  // namespace ndmask
