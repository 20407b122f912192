// The limit of a reduction: reads every byte of a file's copy in memory, and only adds them up.
// Usage: bench_read <input> <threads>. hosts.js gives the protocol.
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <memory>
#include <new>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "cpp/runtime/pages.h"

namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Clock = std::chrono::steady_clock;
using Words = std::span<const uint32_t>;

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kLineWords = 64 / sizeof(uint32_t);
// Threads take one chunk at a time, so none waits long for another at the end. Not a power of two,
// or the streams of a chunk would compete for the same cache sets.
constexpr size_t kChunkWords = size_t{8} * 1031 * kLineWords;
constexpr size_t kFurthestPrefetch = 1024;

// Reads a chunk as kStreams interleaved parts, prefetching kAhead words on in each.
template <size_t kStreams, size_t kAhead>
uint32_t sumChunk(const uint32_t* chunk) {
  constexpr size_t kStreamWords = kChunkWords / kStreams;
  const hn::CappedTag<uint32_t, kLineWords> tag;
  auto total = hn::Zero(tag);
  for (size_t at = 0; at < kStreamWords; at += kLineWords) {
    auto sum = hn::Zero(tag);
    for (size_t stream = 0; stream < kStreams; ++stream) {
      const uint32_t* line = chunk + (stream * kStreamWords) + at;
#ifdef __GNUC__
      if constexpr (kAhead > 0) __builtin_prefetch(line + kAhead);
#endif
      for (size_t word = 0; word < kLineWords; word += hn::Lanes(tag)) {
        sum = hn::Add(sum, hn::Load(tag, line + word));
      }
    }
    total = hn::Add(total, sum);
  }
  return hn::ReduceSum(tag, total);
}

// Which of these keeps the most reads in flight depends on the CPU.
using Strategy = uint32_t (*)(const uint32_t*);
constexpr std::array<Strategy, 10> kStrategies{sumChunk<1, 0>,
                                               sumChunk<2, 0>,
                                               sumChunk<4, 0>,
                                               sumChunk<8, 0>,
                                               sumChunk<1, 256>,
                                               sumChunk<2, 256>,
                                               sumChunk<4, 256>,
                                               sumChunk<8, 256>,
                                               sumChunk<1, kFurthestPrefetch>,
                                               sumChunk<2, kFurthestPrefetch>};

struct Pass {
  uint32_t checksum;
  double milliseconds;
};

Pass readAll(Words words, size_t threads, Strategy strategy) {
  const size_t chunks = words.size() / kChunkWords;
  std::atomic<size_t> ready{1};
  std::atomic<size_t> next{0};
  std::atomic<size_t> finished{0};
  std::atomic<uint32_t> checksum{0};
  std::atomic<bool> started{false};
  const auto work = [&] {
    for (size_t chunk = next++; chunk < chunks; chunk = next++) {
      checksum += strategy(words.data() + (chunk * kChunkWords));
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

Strategy fastestStrategy(Words words, size_t threads) {
  constexpr size_t kTrials = 21;
  std::array<std::vector<double>, kStrategies.size()> times;
  for (size_t trial = 0; trial < kTrials; ++trial) {
    for (size_t i = 0; i < kStrategies.size(); ++i) {
      times[i].push_back(readAll(words, threads, kStrategies[i]).milliseconds);
    }
  }
  for (auto& trials : times) std::ranges::sort(trials);
  const auto median = [](const std::vector<double>& sorted) { return sorted[kTrials / 2]; };
  const auto fastest = std::ranges::min_element(times, {}, median) - times.begin();
  return kStrategies[static_cast<size_t>(fastest)];
}

// Padded with zeros to whole chunks, and kept until the program ends.
Words load(const std::filesystem::path& path) {
  const size_t bytes = std::filesystem::file_size(path);
  const size_t count = hwy::RoundUpTo(hwy::DivCeil(bytes, sizeof(uint32_t)), kChunkWords);
  const size_t capacity = hwy::RoundUpTo((count + kFurthestPrefetch) * sizeof(uint32_t), kHugePage);
  void* memory = operator new(capacity, std::align_val_t{kHugePage});
  ndmask::preferHugePages(static_cast<std::byte*>(memory), capacity);
  auto* words = static_cast<uint32_t*>(memory);
  std::uninitialized_fill_n(words, count, 0U);
  std::ifstream file(path, std::ios::binary);
  file.exceptions(std::ios::failbit);
  file.read(static_cast<char*>(memory), static_cast<std::streamsize>(bytes));
  return {words, count};
}

void serve(Words words, size_t threads) {
  const Strategy strategy = fastestStrategy(words, threads);
  for (std::string request; std::getline(std::cin, request);) {
    const Pass pass = readAll(words, threads, strategy);
    if (request.starts_with("time")) {
      std::cout << pass.milliseconds;
    } else {
      std::cout << '[' << pass.checksum << ']';
    }
    std::cout << '\n' << std::flush;
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "Usage: bench_read <input> <threads>\n";
    return 2;
  }
  try {
    serve(load(argv[1]), std::stoul(argv[2]));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
