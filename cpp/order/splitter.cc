#include "cpp/order/splitter.h"

#include <algorithm>
#include <bit>

#include "cpp/stream/reader.h"

namespace ndmask {
namespace {

// The grid adds a few cells of its own, and all must have 16-bit numbers.
constexpr uint64_t kMostCells = 65'000;

KeyGrid gridOver(std::span<const uint64_t> sample, const KeyFormat& format) {
  KeyGrid grid{.format = format, .low = format.last, .high = 0, .shift = 0, .maskedCell = 0};
  for (const uint64_t key : sample) {
    if (key >= format.last) continue;
    grid.low = std::min(grid.low, key);
    grid.high = std::max(grid.high, key);
  }
  grid.high = std::max(grid.high, grid.low);
  const uint64_t cells = std::clamp<uint64_t>(16 * sample.size(), 2, kMostCells);
  grid.shift = static_cast<int>(std::bit_width((grid.high - grid.low) / cells));
  return grid;
}

}  // namespace

Splitter::Splitter(const Kernels& kernels, const KeyFormat& format, bool maskedFirst,
                   std::span<const uint64_t> sample)
    : kernels_(kernels),
      grid_(gridOver(sample, format)),
      zeroCell_(cellOf(format.zero)),
      lastKeyCell_(cellOf(format.last)),
      table_(size_t{lastKeyCell_} + 2) {
  grid_.maskedCell = static_cast<uint16_t>(maskedFirst ? 0 : table_.size() - 1);
  // The table first counts the sample's keys in each cell.
  for (const uint64_t key : sample) ++table_[cellOf(key)];
  const auto standsAlone = [&](size_t cell) {
    return cell == grid_.maskedCell || cell == zeroCell_ || cell == lastKeyCell_;
  };
  uint16_t bucket = 0;
  size_t held = 0;
  for (size_t cell = 0; cell < table_.size(); ++cell) {
    const bool overflows = held > 0 && table_[cell] > 0 && held + table_[cell] > kQuota;
    if (cell > 0 && (overflows || standsAlone(cell) || standsAlone(cell - 1))) {
      ++bucket;
      held = 0;
    }
    held += table_[cell];
    table_[cell] = bucket;
  }
}

uint16_t Splitter::cellOf(uint64_t key) const {
  uint16_t cell = 0;
  kernels_.keys.findCells(&key, kNothingMasked.data(), &cell, 1, grid_);
  return cell;
}

void Splitter::classify(const uint64_t* keys, const uint8_t* mask, uint16_t* ids,
                        size_t count) const {
  kernels_.keys.findCells(keys, mask, ids, count, grid_);
  const uint16_t* table = table_.data();
  for (size_t i = 0; i < count; ++i) ids[i] = table[ids[i]];
}

}  // namespace ndmask
