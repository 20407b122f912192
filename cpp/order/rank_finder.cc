#include "cpp/order/rank_finder.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <mutex>
#include <vector>

#include "cpp/order/source.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {
namespace {

constexpr size_t kFewKeys = 8;

uint64_t middleOf(uint64_t a, uint64_t b, uint64_t c) {
  return std::min(std::max(a, b), std::max(std::min(a, b), c));
}

void fill(Ranks ranks, uint64_t key) { std::fill_n(ranks.found, ranks.wanted.size(), key); }

// NOLINTNEXTLINE(misc-no-recursion): `turns` bounds the depth.
void quickselect(const Kernels& kernels, std::span<uint64_t> keys, uint64_t* spare, size_t origin,
                 Ranks ranks, int turns) {
  if (ranks.wanted.empty()) return;
  const size_t size = keys.size();
  // Unlucky pivots run out of turns, and leave the rest to a sort.
  if (size <= kFewKeys || turns == 0) {
    RadixSorter<uint64_t>(size).sort(keys);
    for (const size_t rank : ranks.wanted) *ranks.found++ = keys[rank - origin];
    return;
  }
  const uint64_t pivot = middleOf(keys[size / 6], keys[size / 2], keys[size - 1 - (size / 6)]);
  const auto [below, above] = kernels.keys.split(keys.data(), size, pivot, keys.data(), spare);
  const size_t end = origin + size;
  fill(ranks.within(origin + below, end - above), pivot);
  quickselect(kernels, {spare, above}, keys.data() + below, end - above,
              ranks.within(end - above, end), turns - 1);
  quickselect(kernels, keys.first(below), spare, origin, ranks.within(origin, origin + below),
              turns - 1);
}

// The keys above the previous stretch's pivot, up to its own.
struct Stretch {
  uint64_t pivot;
  bool isKept;
  size_t below = 0;
  size_t tied = 0;
  // NOLINTNEXTLINE(readability-redundant-member-init): GCC warns if a caller leaves it out.
  std::vector<std::vector<uint64_t>> parts{};  // Those below the pivot, if they are kept.
};

// Puts each rank in a kept stretch, unless the sample misleads by over 4 standard deviations.
std::vector<Stretch> stretchesFor(const Kernels& kernels, std::vector<uint64_t> sample,
                                  size_t valid, uint64_t last, std::span<const size_t> ranks) {
  const auto count = static_cast<double>(sample.size());
  const double margin = 2 * std::sqrt(count);
  std::vector<size_t> bounds;  // Ranks in the sample, at which keeping starts and stops by turns.
  for (const size_t rank : ranks) {
    const double expected = count * static_cast<double>(rank) / static_cast<double>(valid);
    const auto low = static_cast<size_t>(std::max(expected - margin, 0.0));
    if (!bounds.empty() && low <= bounds.back()) {
      bounds.pop_back();
    } else {
      bounds.push_back(low);
    }
    bounds.push_back(static_cast<size_t>(expected + margin));
  }
  // Beyond the ends of the sample lie the least and the greatest key.
  std::vector<uint64_t> pivots(bounds.size(), last);
  std::vector<uint64_t> spare(sample.size());
  findRanks(kernels, sample, spare.data(), 0, {bounds, pivots.data()});
  if (!bounds.empty() && bounds[0] == 0) pivots[0] = 0;
  pivots.push_back(last);
  std::vector<Stretch> stretches;
  stretches.reserve(pivots.size());
  for (const uint64_t pivot : pivots) stretches.push_back({pivot, stretches.size() % 2 == 1});
  return stretches;
}

// Counts the keys in each stretch, and gathers those of the kept ones.
std::vector<Stretch> sift(const Context& context, const Line& line,
                          const std::vector<Stretch>& empty) {
  std::vector<Stretch> total = empty;
  std::mutex mutex;
  parallelRanges(line.size, kChunk, context.threads, [&](size_t begin, size_t end) {
    std::vector<Stretch> own = empty;
    Scratch memory(2 * kChunk * sizeof(uint64_t));
    auto* rest = memory.data<uint64_t>();
    uint64_t* lower = rest + kChunk;
    Reader values(context.kernels, line.keys.view, line.keys.readAs, line.keys.readAs);
    MaskReader mask(context.kernels, line.mask);
    for (size_t start = begin; start < end; start += kChunk) {
      const size_t length = std::min(kChunk, end - start);
      const size_t at = line.origin + start;
      size_t count = context.kernels.compact(values.read(at, length), mask.read(at, length),
                                             memory.data(), length, sizeof(uint64_t));
      context.kernels.keys.encode(rest, rest, count, line.keys.format, true);
      for (Stretch& stretch : own) {
        const Sides sides =
            context.kernels.keys.split(rest, count, stretch.pivot, stretch.isKept ? lower : nullptr,
                                       &stretch != &own.back() ? rest : nullptr);
        stretch.below += sides.below;
        stretch.tied += std::exchange(count, sides.above) - sides.below - sides.above;
        if (!stretch.isKept) continue;
        stretch.parts.resize(1);
        stretch.parts[0].insert(stretch.parts[0].end(), lower, lower + sides.below);
      }
    }
    const std::scoped_lock lock(mutex);
    for (size_t i = 0; i < own.size(); ++i) {
      total[i].below += own[i].below;
      total[i].tied += own[i].tied;
      std::ranges::move(own[i].parts, std::back_inserter(total[i].parts));
    }
  });
  return total;
}

void findRanksIn(const Kernels& kernels, Stretch& stretch, size_t origin, Ranks ranks) {
  Scratch keys(stretch.below * sizeof(uint64_t));
  Scratch spare(stretch.below * sizeof(uint64_t));
  auto* next = keys.data<uint64_t>();
  for (auto& part : stretch.parts) {
    next = std::ranges::copy(part, next).out;
    part = std::vector<uint64_t>();
  }
  findRanks(kernels, {keys.data<uint64_t>(), next}, spare.data<uint64_t>(), origin, ranks);
}

}  // namespace

Ranks Ranks::within(size_t begin, size_t end) const {
  const auto first = std::ranges::lower_bound(wanted, begin);
  return {{first, std::lower_bound(first, wanted.end(), end)}, found + (first - wanted.begin())};
}

void findRanks(const Kernels& kernels, std::span<uint64_t> keys, uint64_t* spare, size_t origin,
               Ranks ranks) {
  quickselect(kernels, keys, spare, origin, ranks.within(origin, origin + keys.size()),
              3 * static_cast<int>(std::bit_width(keys.size())));
}

bool findRanksInLongLine(const Context& context, const Line& line, size_t valid, Ranks ranks) {
  const uint64_t last = line.keys.format.last;
  const auto source = sourceOf<uint64_t>(context.kernels, line.keys, line.mask, line.origin);
  // A sample of n^(2/3) keys costs about as much as the keys that it leaves to be kept.
  const auto sampled = static_cast<size_t>(std::pow(static_cast<double>(line.size), 2.0 / 3));
  std::vector<Stretch> plan = stretchesFor(context.kernels, sampleOf(source, line.size, sampled),
                                           valid, last, ranks.within(0, valid).wanted);
  // Each further pass keeps one more stretch, so there are few even if the keys keep changing.
  for (;;) {
    std::vector<Stretch> stretches = sift(context, line, plan);
    bool isMisled = false;
    for (size_t i = 0, origin = 0; i < plan.size(); ++i) {
      Stretch& stretch = stretches[i];
      const size_t border = origin + stretch.below;
      const Ranks inside = ranks.within(origin, border);
      if (!inside.wanted.empty() && stretch.isKept) {
        findRanksIn(context.kernels, stretch, origin, inside);
      } else if (!inside.wanted.empty()) {
        isMisled = plan[i].isKept = true;
      }
      origin = border + stretch.tied;
      fill(ranks.within(border, origin), stretch.pivot);
    }
    const auto holdsLast = [&](const Stretch& each) { return each.pivot == last && each.tied > 0; };
    if (!isMisled) return std::ranges::any_of(stretches, holdsLast);
  }
}

}  // namespace ndmask
