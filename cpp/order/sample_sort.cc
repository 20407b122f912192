#include "cpp/order/sample_sort.h"

#include <algorithm>
#include <vector>

#include "cpp/order/distribution.h"
#include "cpp/order/splitter.h"

namespace ndmask {
namespace {

// A bucket and the sorter's copy of it fit the L2 cache.
constexpr size_t kBucketLength = size_t{1} << 14;
// Writing to more places at once than this misses the cache on every store.
constexpr size_t kMostBuckets = 1024;
// A bucket that is still too large after this many rounds goes to the radix sort, whose time no
// choice of keys can spoil.
constexpr int kRounds = 3;

template <class Element>
struct Bucket {
  size_t id;
  size_t position;
  std::span<const size_t> ranks;
  std::span<Element> elements;
};

template <class Element>
bool isInOrder(std::span<Element> elements) {
  return std::ranges::is_sorted(elements, {}, [](const Element& each) { return keyOf(each); });
}

// Works on a copy, which stays in the cache and out of the reach of other threads.
template <class Element>
void sortAndDeliver(const Bucket<Element>& bucket, const Sink<Element>& sink) {
  Scratch memory(bucket.elements.size_bytes());
  const std::span<Element> copy(memory.data<Element>(), bucket.elements.size());
  std::ranges::copy(bucket.elements, copy.begin());
  RadixSorter<Element>(copy.size()).sort(copy);
  sink(bucket.position, copy);
}

// The job has the positions from `origin` on.
template <class Element>
// NOLINTNEXTLINE(misc-no-recursion): kRounds bounds the depth.
size_t sortRound(const Context& context, const SampleSort<Element>& job, size_t origin, int round) {
  const size_t sampled =
      Splitter::kQuota * std::clamp<size_t>(job.size / kBucketLength, 16, kMostBuckets);
  const Splitter splitter(context.kernels, job.format, job.maskedFirst,
                          sampleOf(job.source, job.size, sampled));
  Distribution<Element> distribution(job.source, job.size, splitter.buckets(), context.threads,
                                     [&](const Piece<Element>& piece, uint16_t* ids) {
                                       splitter.classify(piece.keys, piece.mask, ids,
                                                         piece.elements.size());
                                     });

  std::vector<Bucket<Element>> buckets;
  size_t kept = 0;
  for (size_t id = 0, position = origin; id < splitter.buckets(); ++id) {
    const size_t size = distribution.sizeOf(id);
    const std::span<const size_t> ranks(std::ranges::lower_bound(job.ranks, position),
                                        std::ranges::lower_bound(job.ranks, position + size));
    if (size > 0 && (job.ranks.empty() || !ranks.empty())) {
      buckets.push_back({id, position, ranks, {}});
      kept += size;
    }
    position += size;
  }
  Scratch memory(kept * sizeof(Element));
  std::vector<Element*> targets(splitter.buckets());
  Element* next = job.room != nullptr ? job.room : memory.data<Element>();
  for (Bucket<Element>& bucket : buckets) {
    bucket.elements = {next, distribution.sizeOf(bucket.id)};
    targets[bucket.id] = std::exchange(next, next + bucket.elements.size());
  }
  distribution.deal(targets);

  const size_t tooLarge = std::max(4 * kLongLine, 8 * job.size / kMostBuckets);
  std::vector<uint8_t> needsRound(buckets.size());
  parallelEach(buckets.size(), context.threads, [&](size_t i) {
    const Bucket<Element>& bucket = buckets[i];
    if (splitter.isTied(bucket.id) || isInOrder(bucket.elements)) {
      job.sink(bucket.position, bucket.elements);
    } else if (bucket.elements.size() >= tooLarge && round < kRounds) {
      needsRound[i] = 1;
    } else {
      sortAndDeliver(bucket, job.sink);
    }
  });
  for (size_t i = 0; i < buckets.size(); ++i) {
    if (needsRound[i] == 0) continue;
    const Bucket<Element>& bucket = buckets[i];
    const SampleSort<Element> rest{.source = sourceOf<Element>(bucket.elements.data()),
                                   .size = bucket.elements.size(),
                                   .sink = job.sink,
                                   .ranks = bucket.ranks};
    sortRound(context, rest, bucket.position, round + 1);
  }
  return distribution.sizeOf(splitter.maskedBucket());
}

}  // namespace

template <class Element>
size_t sampleSort(const Context& context, const SampleSort<Element>& job) {
  return sortRound(context, job, 0, 1);
}

template size_t sampleSort(const Context&, const SampleSort<uint16_t>&);
template size_t sampleSort(const Context&, const SampleSort<uint32_t>&);
template size_t sampleSort(const Context&, const SampleSort<uint64_t>&);
template size_t sampleSort(const Context&, const SampleSort<Entry>&);

}  // namespace ndmask
