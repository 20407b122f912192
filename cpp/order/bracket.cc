#include "cpp/order/bracket.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "cpp/order/rank_finder.h"

namespace ndmask {
namespace {

Bracket decoded(const Kernels& kernels, const KeyFormat& format, std::array<uint64_t, 2> keys) {
  kernels.keys.decode(keys.data(), keys.data(), keys.size(), format);
  return {keys[0], keys[1]};
}

}  // namespace

Reach::Reach(size_t sampled, size_t valid, std::span<const size_t> ranks, double margin) {
  const auto size = static_cast<double>(sampled);
  const double scale = size / static_cast<double>(valid);
  const double slack = margin * std::sqrt(size);
  low = (scale * static_cast<double>(ranks.front())) - slack;
  high = (scale * static_cast<double>(ranks.back())) + slack;
  share = sampled == 0 ? 1 : (std::min(high, size) - std::max(low, 0.0)) / size;
}

Bracket Bracket::widest(const Kernels& kernels, const KeyFormat& format) {
  return decoded(kernels, format, {0, format.last});
}

Bracket Bracket::of(const Kernels& kernels, const KeyFormat& format, std::span<uint64_t> sample,
                    uint64_t* spare, const Reach& reach) {
  const std::array places{static_cast<size_t>(std::max(reach.low, 0.0)),
                          static_cast<size_t>(reach.high)};
  std::array<uint64_t, 2> keys{0, format.last};
  kernels.keys.encode(sample.data(), sample.data(), sample.size(), format, true);
  findRanks(kernels, sample, spare, 0, {places, keys.data()});
  if (reach.low < 0) keys[0] = 0;
  return decoded(kernels, format, keys);
}

}  // namespace ndmask
