// Binary search, for many keys in step so that their cache misses overlap.
#include <algorithm>
#include <bit>

#include "cpp/ops/require.h"
#include "cpp/order/keys.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

// goesAfter(i, probe) tells whether key i belongs after the value at `probe`. The probes are those
// of lib/backend/fallback/order/sort.ts, so both agree even on values that are not sorted.
template <class GoesAfter>
void findPlaces(size_t values, uint64_t* places, size_t count, const GoesAfter goesAfter) {
  constexpr size_t kInStep = 64;
  std::fill_n(places, count, 0);
  for (size_t first = 0; first < count; first += kInStep) {
    const size_t end = std::min(count, first + kInStep);
    for (size_t span = values; span > 0; span /= 2) {
      for (size_t i = first; i < end; ++i) {
        places[i] += (span - (span / 2)) * size_t{goesAfter(i, places[i] + (span / 2))};
      }
    }
  }
}

struct Search {
  const Kernels& kernels;
  const SearchRequest& request;
  Keys values;
  Keys keys;
  const uint64_t* table = nullptr;  // The words of all values, or null to read each when probed.

  void run(size_t begin, size_t end) const {
    const size_t words = keys.words;
    const size_t chunk = chunkLength(keys.view);
    const bool afterEquals = request.afterEquals;
    KeyReader keyReader(kernels, keys);
    KeyReader valueReader(kernels, values);
    Writer writer(kernels, request.out, kTypeOf<int64_t>);
    Scratch memory((chunk + 1) * words * sizeof(uint64_t));
    auto* probed = memory.data<uint64_t>();
    uint64_t* wanted = probed + words;

    const auto byOneWord = [wanted, afterEquals, all = table](size_t i, size_t probe) {
      return afterEquals ? all[probe] <= wanted[i] : all[probe] < wanted[i];
    };
    const auto byAllWords = [&](size_t i, size_t probe) {
      if (table == nullptr) valueReader.read(probe, 1, probed);
      const uint64_t* value = table == nullptr ? probed : table + (probe * words);
      const auto [mine, theirs] = std::mismatch(value, value + words, wanted + (i * words));
      return mine == value + words ? afterEquals : *mine < *theirs;
    };
    for (size_t start = begin; start < end; start += chunk) {
      const size_t count = std::min(chunk, end - start);
      auto* places = reinterpret_cast<uint64_t*>(writer.buffer());
      keyReader.read(start, count, wanted);
      if (table != nullptr && words == 1) {
        findPlaces(values.view.size, places, count, byOneWord);
      } else {
        findPlaces(values.view.size, places, count, byAllWords);
      }
      writer.write(start, count, places);
    }
  }
};

}  // namespace

void search(const Context& context, const SearchRequest& request) {
  const size_t values = request.sorted.size;
  const size_t size = request.keys.size;
  requireValues(request.sorted, values);
  requireItemsOf(request.sorted, request.keys, size);
  requireNumbers(request.out, size);
  if (size == 0) return;

  Search job{context.kernels, request, Keys(request.sorted, request.collation),
             Keys(request.keys, request.collation)};
  const size_t words = job.keys.words;
  const size_t probes = size * static_cast<size_t>(std::bit_width(values));
  // Reading one value alone costs about as much as reading this many in a row.
  constexpr size_t kProbeCost = 16;
  Scratch table(checkedProduct(values, words) * sizeof(uint64_t));
  if (probes > values / kProbeCost) {
    auto* all = table.data<uint64_t>();
    parallelRanges(
        values, kChunk, usefulThreads(values, context.threads), [&](size_t begin, size_t end) {
          KeyReader(context.kernels, job.values).read(begin, end - begin, all + (begin * words));
        });
    job.table = all;
  }
  parallelRanges(size, kChunk, usefulThreads(probes, context.threads),
                 [&](size_t begin, size_t end) { job.run(begin, end); });
}

}  // namespace ndmask
