// The limits that memory sets. Usage: bench_read <read|copy|update> <threads>. process.js has the
// protocol.
//   read    loads every byte of one array, as a reduction must, and only adds them up
//   copy    loads two arrays and stores a third
//   update  loads the third too, as arithmetic must that leaves the masked values of `out` alone
#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <iostream>
#include <memory>
#include <new>
#include <numeric>
#include <span>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "cpp/runtime/pages.h"

namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Clock = std::chrono::steady_clock;

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kLineWords = 64 / sizeof(uint32_t);
// Threads take one chunk at a time, so none waits long for another at the end. Not a power of two,
// or the streams of a chunk would compete for the same cache sets.
constexpr size_t kChunkWords = size_t{8} * 1031 * kLineWords;
constexpr size_t kFurthestPrefetch = 1024;

// The arrays, one after the other in one block, each padded to whole chunks.
class Arrays {
 public:
  Arrays(size_t bytes, size_t count)
      : words_(hwy::RoundUpTo(hwy::DivCeil(bytes, sizeof(uint32_t)), kChunkWords)) {
    const size_t total = (count * words_) + kFurthestPrefetch;
    const size_t capacity = hwy::RoundUpTo(total * sizeof(uint32_t), kHugePage);
    void* memory = operator new(capacity, std::align_val_t{kHugePage});
    ndmask::preferHugePages(static_cast<std::byte*>(memory), capacity);
    block_.reset(static_cast<uint32_t*>(memory));
    std::iota(block_.get(), block_.get() + total, 1U);
  }

  [[nodiscard]] size_t words() const { return words_; }
  [[nodiscard]] uint32_t* start(size_t array) const { return block_.get() + (array * words_); }
  [[nodiscard]] uint32_t sum(size_t array) const {
    return std::accumulate(start(array), start(array + 1), 0U);
  }

 private:
  struct Free {
    void operator()(uint32_t* block) const { operator delete(block, std::align_val_t{kHugePage}); }
  };
  size_t words_;
  std::unique_ptr<uint32_t, Free> block_;
};

enum class Store : uint8_t { kNone, kCached, kStreaming, kAdding };

// Goes through a chunk as kStreams interleaved parts, prefetching kAhead words on in each, and
// gives the sum of what it loaded. The next array's chunk is `pitch` words on.
template <Store kStore, size_t kStreams, size_t kAhead>
uint32_t visitChunk(uint32_t* chunk, size_t pitch) {
  constexpr size_t kStreamWords = kChunkWords / kStreams;
  const hn::CappedTag<uint32_t, kLineWords> tag;
  const auto load = [&](const uint32_t* from) {
    if constexpr (kAhead > 0) hwy::Prefetch(from + kAhead);
    return hn::Load(tag, from);
  };
  auto total = hn::Zero(tag);
  for (size_t at = 0; at < kStreamWords; at += kLineWords) {
    auto sum = hn::Zero(tag);
    for (size_t stream = 0; stream < kStreams; ++stream) {
      for (size_t word = 0; word < kLineWords; word += hn::Lanes(tag)) {
        uint32_t* first = chunk + (stream * kStreamWords) + at + word;
        auto value = load(first);
        if constexpr (kStore != Store::kNone) value = hn::Add(value, load(first + pitch));
        if constexpr (kStore == Store::kCached) hn::Store(value, tag, first + (2 * pitch));
        if constexpr (kStore == Store::kStreaming) hn::Stream(value, tag, first + (2 * pitch));
        if constexpr (kStore == Store::kAdding) {
          hn::Store(hn::Add(value, load(first + (2 * pitch))), tag, first + (2 * pitch));
        }
        sum = hn::Add(sum, value);
      }
    }
    total = hn::Add(total, sum);
  }
  if constexpr (kStore == Store::kStreaming) hwy::FlushStream();
  return hn::ReduceSum(tag, total);
}

// Which of these keeps the most bytes in flight depends on the CPU, so each is offered as an idiom.
using Strategy = uint32_t (*)(uint32_t*, size_t);
constexpr std::array<Strategy, 8> kReads{
    visitChunk<Store::kNone, 1, 0>,   visitChunk<Store::kNone, 2, 0>,
    visitChunk<Store::kNone, 4, 0>,   visitChunk<Store::kNone, 8, 0>,
    visitChunk<Store::kNone, 2, 256>, visitChunk<Store::kNone, 4, 256>,
    visitChunk<Store::kNone, 8, 256>, visitChunk<Store::kNone, 1, kFurthestPrefetch>};
constexpr std::array<Strategy, 8> kCopies{
    visitChunk<Store::kCached, 1, 0>,      visitChunk<Store::kCached, 2, 0>,
    visitChunk<Store::kCached, 1, 256>,    visitChunk<Store::kCached, 2, 256>,
    visitChunk<Store::kStreaming, 1, 0>,   visitChunk<Store::kStreaming, 2, 0>,
    visitChunk<Store::kStreaming, 1, 256>, visitChunk<Store::kStreaming, 2, 256>};
constexpr std::array<Strategy, 4> kUpdates{
    visitChunk<Store::kAdding, 1, 0>, visitChunk<Store::kAdding, 2, 0>,
    visitChunk<Store::kAdding, 1, 256>, visitChunk<Store::kAdding, 2, 256>};

struct Pass {
  uint32_t checksum;
  double milliseconds;
};

Pass visitAll(const Arrays& arrays, size_t threads, Strategy strategy) {
  const size_t chunks = arrays.words() / kChunkWords;
  std::atomic<size_t> ready{1};
  std::atomic<size_t> next{0};
  std::atomic<size_t> finished{0};
  std::atomic<uint32_t> checksum{0};
  std::atomic<bool> started{false};
  const auto work = [&] {
    for (size_t chunk = next++; chunk < chunks; chunk = next++) {
      checksum += strategy(arrays.start(0) + (chunk * kChunkWords), arrays.words());
      ++finished;
    }
  };

  // Every thread is already running when the clock starts: a limit pays for no wake-up.
  std::vector<std::thread> others;
  for (size_t i = 1; i < threads; ++i) {
    others.emplace_back([&] {
      ++ready;
      while (!started) std::this_thread::yield();
      work();
    });
  }
  while (ready < threads) std::this_thread::yield();
  const auto start = Clock::now();
  started = true;
  work();
  while (finished < chunks) std::this_thread::yield();
  const std::chrono::duration<double, std::milli> elapsed = Clock::now() - start;
  for (auto& thread : others) thread.join();
  return {.checksum = checksum, .milliseconds = elapsed.count()};
}

// Shows that a strategy skips nothing.
Pass checkedPass(const Arrays& arrays, size_t threads, Strategy strategy, bool copies) {
  if (copies) std::fill_n(arrays.start(2), arrays.words(), 0U);
  const Pass pass = visitAll(arrays, threads, strategy);
  const uint32_t expected = arrays.sum(0) + (copies ? arrays.sum(1) : 0);
  if (pass.checksum != expected || (copies && arrays.sum(2) != expected)) {
    throw std::runtime_error("The checksum is wrong.");
  }
  return pass;
}

void serve(const std::string& mode, size_t threads) {
  const bool copies = mode != "read";
  std::span<const Strategy> strategies = copies ? kCopies : kReads;
  if (mode == "update") strategies = kUpdates;
  Arrays arrays(0, 0);
  std::cout << "\"SIMD " << mode << " (threads " << threads << ")\"\n" << std::flush;
  std::string request;
  for (size_t argument = 0; std::cin >> request >> argument;) {
    if (request == "prepare") {
      arrays = Arrays(argument, copies ? 3 : 1);
      std::cout << (argument > 0 ? strategies.size() : 0);
    } else if (request == "check") {
      const Pass pass = checkedPass(arrays, threads, strategies[argument], copies);
      std::cout << "{\"milliseconds\":" << pass.milliseconds << '}';
    } else {
      size_t calls = 0;
      std::cin >> calls;
      double total = 0;
      for (; calls > 0; --calls) {
        total += visitAll(arrays, threads, strategies[argument]).milliseconds;
      }
      std::cout << total;
    }
    std::cout << '\n' << std::flush;
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "Usage: bench_read <read|copy|update> <threads>\n";
    return 2;
  }
  try {
    serve(argv[1], std::stoul(argv[2]));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
