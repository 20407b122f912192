#include "cpp/order/rank_finder.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <mutex>
#include <vector>

#include "cpp/order/source.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {
namespace {

constexpr size_t kPivotSample = 15;
constexpr size_t kWorthSampling = 128;
// Where fewer than one in this many are valid, packing those first saves reading the others.
constexpr size_t kSparse = 40;

uint64_t middleOf(uint64_t a, uint64_t b, uint64_t c) {
  return std::min(std::max(a, b), std::max(std::min(a, b), c));
}

// A key a little nearer the middle than the one at `rank`, which then ends up on the smaller side.
uint64_t pivotFor(const Kernels& kernels, std::span<const uint64_t> keys, size_t rank) {
  const size_t size = keys.size();
  if (size < kWorthSampling) {
    return middleOf(keys[size / 6], keys[size / 2], keys[size - 1 - (size / 6)]);
  }
  std::array<uint64_t, kPivotSample> sample{};
  const size_t step = size / kPivotSample;
  for (size_t i = 0; i < kPivotSample; ++i) sample[i] = keys[(i * step) + (step / 2)];
  kernels.keys.sortShort(sample.data(), sample.size());
  const size_t fromEnd = std::min(rank, size - 1 - rank);
  const size_t place = std::min(1 + (fromEnd / step), kPivotSample / 2);
  return sample[fromEnd == rank ? place : kPivotSample - 1 - place];
}

// NOLINTNEXTLINE(misc-no-recursion): `turns` bounds the depth.
void quickselect(const Kernels& kernels, std::span<uint64_t> keys, uint64_t* spare, size_t origin,
                 Ranks ranks, int turns) {
  if (ranks.wanted.empty()) return;
  const size_t size = keys.size();
  const bool isShort = size <= kernels.keys.shortLength;
  // Unlucky pivots run out of turns, and leave the rest to a sort.
  if (isShort || turns == 0) {
    if (isShort) {
      kernels.keys.sortShort(keys.data(), size);
    } else {
      RadixSorter<uint64_t>(size).sort(keys);
    }
    for (const size_t rank : ranks.wanted) *ranks.found++ = keys[rank - origin];
    return;
  }
  const uint64_t pivot = pivotFor(kernels, keys, ranks.wanted[ranks.wanted.size() / 2] - origin);
  const auto [below, above] = kernels.keys.split(keys.data(), size, pivot, keys.data(), spare);
  const size_t end = origin + size;
  ranks.within(origin + below, end - above).fill(pivot);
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

// The unmasked keys of short runs from all over the line.
std::vector<uint64_t> sampleOf(const Context& context, const Line& line) {
  constexpr size_t kRun = 8;
  const size_t runs = sampleSizeFor(line.size) / kRun;
  std::vector<uint64_t> sample(runs * kRun);
  std::vector<uint8_t> flags(sample.size());
  parallelRanges(runs, kChunk / kRun, context.threads, [&](size_t begin, size_t end) {
    Reader values(context.kernels, line.keys.view, line.keys.readAs, line.keys.readAs);
    MaskReader mask(context.kernels, line.mask);
    for (size_t run = begin; run < end; ++run) {
      const size_t start = line.origin + sampleStart(run, line.size / runs, kRun);
      std::memcpy(&sample[run * kRun], values.read(start, kRun), kRun * sizeof(uint64_t));
      std::memcpy(&flags[run * kRun], mask.read(start, kRun), kRun);
    }
  });
  auto* bytes = reinterpret_cast<std::byte*>(sample.data());
  sample.resize(
      context.kernels.compact(bytes, flags.data(), bytes, sample.size(), sizeof(uint64_t)));
  context.kernels.keys.encode(sample.data(), sample.data(), sample.size(), line.keys.format, true);
  return sample;
}

// Counts the keys in each stretch, and gathers those of the kept ones.
std::vector<Stretch> sift(const Context& context, const Line& line, bool isSparse,
                          const std::vector<Stretch>& empty) {
  std::vector<Stretch> total = empty;
  // Most values lie in the outer stretches, and need no key to be counted there.
  std::array bounds{empty.front().isKept ? 0 : empty.front().pivot,
                    empty.back().isKept || empty.size() == 1 ? empty.back().pivot
                                                             : empty[empty.size() - 2].pivot};
  context.kernels.keys.decode(bounds.data(), bounds.data(), bounds.size(), line.keys.format);
  const auto siftLine = context.kernels.sieves[line.keys.readAs].siftLine;
  std::mutex mutex;
  parallelRanges(line.size, kChunk, context.threads, [&](size_t begin, size_t end) {
    std::vector<Stretch> own = empty;
    Scratch memory(2 * kChunk * sizeof(uint64_t));
    auto* rest = memory.data<uint64_t>();
    uint64_t* lower = rest + kChunk;
    Reader values(context.kernels, line.keys.view, line.keys.readAs, line.keys.readAs);
    MaskReader mask(context.kernels, line.mask);
    for (size_t start = begin; start < end; start += kChunk) {
      size_t length = std::min(kChunk, end - start);
      const std::byte* chunk = values.read(line.origin + start, length);
      const uint8_t* flags = mask.read(line.origin + start, length);
      if (isSparse) {
        length = context.kernels.compact(chunk, flags, memory.data(), length, sizeof(uint64_t));
        chunk = memory.data();
        flags = kNothingMasked.data();
      }
      const Sifted sifted = siftLine(chunk, flags, length, bounds[0], bounds[1], rest, kLookahead);
      own.front().below += sifted.below;
      own.back().below += sifted.above;
      size_t count = sifted.kept;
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
  if (areWithin(begin, end)) return *this;
  if (wanted.front() >= end || wanted.back() < begin) return {{}, found};
  const auto first = std::ranges::lower_bound(wanted, begin);
  return {{first, std::lower_bound(first, wanted.end(), end)}, found + (first - wanted.begin())};
}

void findRanks(const Kernels& kernels, std::span<uint64_t> keys, uint64_t* spare, size_t origin,
               Ranks ranks) {
  quickselect(kernels, keys, spare, origin, ranks.within(origin, origin + keys.size()),
              3 * static_cast<int>(std::bit_width(keys.size())));
}

bool findRanksOrNaN(const Kernels& kernels, const Keys& keys, std::span<uint64_t> values,
                    uint64_t* spare, size_t origin, Ranks ranks) {
  uint64_t* words = values.data();
  kernels.keys.encode(words, words, values.size(), keys.format, true);
  if (keys.isFloat() &&
      kernels.keys.split(words, values.size(), keys.format.last, nullptr, nullptr).below <
          values.size()) {
    return true;
  }
  findRanks(kernels, values, spare, origin, ranks);
  return false;
}

bool findRanksInLongLine(const Context& context, const Line& line, size_t valid, Ranks ranks) {
  const uint64_t last = line.keys.format.last;
  std::vector<Stretch> plan =
      stretchesFor(context.kernels, sampleOf(context, line), valid, last, ranks.wanted);
  // Each further pass keeps one more stretch, so there are few even if the keys keep changing.
  for (;;) {
    std::vector<Stretch> stretches = sift(context, line, valid < line.size / kSparse, plan);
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
      ranks.within(border, origin).fill(stretch.pivot);
    }
    const auto holdsLast = [&](const Stretch& each) { return each.pivot == last && each.tied > 0; };
    if (!isMisled) return line.keys.isFloat() && std::ranges::any_of(stretches, holdsLast);
  }
}

}  // namespace ndmask
