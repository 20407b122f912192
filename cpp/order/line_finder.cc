#include "cpp/order/line_finder.h"

#include <algorithm>

#include "cpp/order/bracket.h"
#include "cpp/order/source.h"

namespace ndmask {
namespace {

// With fewer valid values, a sample costs more than it saves.
constexpr size_t kFewestValid = 160;
// Two standard deviations, so about one bracket in twenty should miss. Wider ones gain nothing.
constexpr double kMargin = 1;
// A bracket must be expected to enclose no more of the line than this.
constexpr double kWidestShare = 0.6;
// A denser sample would be much of the line.
constexpr size_t kLeastSpacing = 4;

}  // namespace

LineFinder::LineFinder(const Kernels& kernels, const Keys& keys, size_t length)
    : kernels_(kernels),
      keys_(keys),
      length_(length),
      sampleSize_(2 * sampleSizeFor(length) / 5),
      kept_(length * sizeof(uint64_t)),
      spare_(length * sizeof(uint64_t)) {}

bool LineFinder::find(const Values& line, Ranks ranks) {
  if (isWorthBracketing(line, ranks)) {
    if (const auto hasNaN = findInBracket(line, ranks)) return *hasNaN;
  }
  const size_t count = kernels_.compact(reinterpret_cast<const std::byte*>(line.values), line.flags,
                                        kept_.data(), length_, sizeof(uint64_t));
  return findRanksOrNaN(kernels_, keys_, {kept_.data<uint64_t>(), count}, spare_.data<uint64_t>(),
                        0, ranks);
}

bool LineFinder::isWorthBracketing(const Values& line, Ranks ranks) const {
  return line.valid >= std::max(kFewestValid, kLeastSpacing * sampleSize_) &&
         !ranks.wanted.empty() &&
         Reach(sampleSize_, line.valid, ranks.wanted, kMargin).share <= kWidestShare;
}

// Nothing if the bracket has missed.
std::optional<bool> LineFinder::findInBracket(const Values& line, Ranks ranks) {
  auto* kept = kept_.data<uint64_t>();
  auto* spare = spare_.data<uint64_t>();
  const size_t spacing = line.valid / sampleSize_;
  size_t sampled = 0;
  for (size_t i = 0, end = length_ / spacing; i < end; ++i) {
    const size_t at = sampleStart(i, spacing, 1);
    kept[sampled] = line.values[at];
    sampled += 1U - line.flags[at];
  }
  const Reach reach(sampled, line.valid, ranks.wanted, kMargin);
  const auto [low, high] = Bracket::of(kernels_, keys_.format, {kept, sampled}, spare, reach);
  // The next line's sample would otherwise wait for memory at every value.
  const auto toNextLine = static_cast<ptrdiff_t>(length_ * sizeof(uint64_t));
  const Sifted sifted = kernels_.sieves[keys_.readAs].siftLine(line.values, line.flags, length_,
                                                               low, high, kept, toNextLine);
  if (findRanksOrNaN(kernels_, keys_, {kept, sifted.kept}, spare, sifted.below, ranks)) return true;
  if (!ranks.areWithin(sifted.below, sifted.below + sifted.kept)) return std::nullopt;
  return false;
}

}  // namespace ndmask
