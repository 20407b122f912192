// Works the thread pool hard from many threads at once, for ThreadSanitizer to watch.
#include <atomic>
#include <cstdio>
#include <stdexcept>
#include <thread>
#include <vector>

#include "cpp/runtime/scratch.h"
#include "cpp/runtime/thread_pool.h"

namespace {

constexpr size_t kCallers = 6;
constexpr size_t kRounds = 400;
constexpr size_t kItems = 1000;

// The writes are plain ones, so the sanitizer sees any that the pool fails to order.
bool visitsEachItemOnce(size_t threads) {
  std::vector<size_t> visits(kItems);
  ndmask::parallelRanges(kItems, 7, threads, [&](size_t begin, size_t end) {
    ndmask::Scratch scratch(sizeof(size_t));
    *scratch.data<size_t>() = 1;
    for (size_t i = begin; i < end; ++i) visits[i] += *scratch.data<size_t>();
  });
  return visits == std::vector<size_t>(kItems, 1);
}

bool passesOnAnException(size_t threads) {
  try {
    ndmask::parallelRanges(kItems, 1, threads, [](size_t /*begin*/, size_t end) {
      if (end > kItems / 2) throw std::runtime_error("a task failed");
    });
  } catch (const std::runtime_error&) {
    return true;
  }
  return false;
}

}  // namespace

int main() {
  std::atomic<size_t> failures{0};
  std::vector<std::thread> callers;
  callers.reserve(kCallers);
  for (size_t caller = 0; caller < kCallers; ++caller) {
    callers.emplace_back([&failures, caller] {
      for (size_t round = 0; round < kRounds; ++round) {
        const size_t threads = 1 + ((caller + round) % 8);
        if (!visitsEachItemOnce(threads) || !passesOnAnException(threads)) ++failures;
      }
    });
  }
  for (std::thread& caller : callers) caller.join();
  std::printf("The pool ran %zu rounds, of which %zu went wrong\n", kCallers * kRounds,
              failures.load());
  return failures == 0 ? 0 : 1;
}
