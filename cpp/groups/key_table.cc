#include "cpp/groups/key_table.h"

#include <hwy/base.h>

#include <algorithm>
#include <array>
#include <bit>
#include <random>
#include <span>

#include "cpp/runtime/cancellation.h"

namespace ndmask {
namespace {

constexpr size_t kFewestSlots = 1024;
constexpr size_t kMostSlots = uint64_t{1} << 32;
// A table with fewer slots fits in the cache, so it can afford more free ones and needs no
// prefetch.
constexpr size_t kCachedSlots = size_t{1} << 15;

uint64_t foldedProduct(uint64_t a, uint64_t b) {
  uint64_t high = 0;
  const uint64_t low = hwy::Mul128(a, b, &high);
  return low ^ high;
}

std::array<uint64_t, 2> drawSeeds() {
  std::random_device device;
  std::uniform_int_distribution<uint64_t> anyWord;
  return {anyWord(device), anyWord(device)};
}

}  // namespace

void hashKeys(const uint64_t* keys, size_t words, size_t count, uint32_t* hashes) {
  static const std::array<uint64_t, 2> seeds = drawSeeds();
  constexpr uint64_t kGolden = 0x9e3779b97f4a7c15;
  const auto [first, second] = seeds;
  for (size_t i = 0; i < count; ++i) {
    const uint64_t* key = keys + (i * words);
    uint64_t state = 0;
    size_t at = 0;
    for (; at + 1 < words; at += 2) {
      state = foldedProduct(key[at] ^ first, key[at + 1] ^ second ^ state);
    }
    if (at < words) state = foldedProduct(key[at] ^ first, second ^ state);
    hashes[i] = static_cast<uint32_t>(foldedProduct(state, kGolden) >> 32);
  }
}

KeyTable::KeyTable(size_t words) : words_(words) {
  growSlots();
  growKeys();
}

HWY_INLINE KeyTable::Slot& KeyTable::slotOf(const uint64_t* wanted, uint32_t hash) const {
  for (size_t at = hash >> shift_;; at = (at + 1) & (slotCount_ - 1)) {
    Slot& slot = slots_[at];
    if (slot.id == kAbsent) return slot;
    if (slot.hash != hash) continue;
    const uint64_t* held = key(slot.id);
    size_t same = 0;
    while (same < words_ && held[same] == wanted[same]) ++same;
    if (same == words_) return slot;
  }
}

void KeyTable::findAll(const uint64_t* keys, const uint32_t* hashes, size_t count,
                       uint32_t* __restrict ids) const {
  // A search reads a slot and then a key, and both are asked for some searches ahead.
  constexpr size_t kAhead = 16;
  const bool isLarge = slotCount_ > kCachedSlots;
  for (size_t i = 0; i < count; ++i) {
    if (isLarge && i + (2 * kAhead) < count) {
      prefetchSlot(hashes[i + (2 * kAhead)]);
      const uint32_t hash = hashes[i + kAhead];
      const size_t home = hash >> shift_;
      const Slot likely = slots_[(home + (slots_[home].hash != hash ? 1 : 0)) & (slotCount_ - 1)];
      prefetch(key(std::min(likely.id, size_)), 0);
    }
    ids[i] = slotOf(keys + (i * words_), hashes[i]).id;
  }
}

uint32_t KeyTable::add(const uint64_t* wanted, uint32_t hash) {
  Slot& slot = slotOf(wanted, hash);
  if (slot.id != kAbsent) return slot.id;
  if (size_ == keyRoom_) growKeys();
  std::copy_n(wanted, words_, key(size_));
  slot = {hash, size_++};
  const size_t room = slotCount_ / (slotCount_ < kCachedSlots ? 8 : 2);
  if (size_ > room && slotCount_ < kMostSlots) growSlots();
  return size_ - 1;
}

void KeyTable::growSlots() {
  const std::span old(slots_, slotCount_);
  const std::unique_ptr<Scratch> oldMemory = std::move(slotMemory_);
  slotCount_ = std::max(kFewestSlots, 2 * slotCount_);
  shift_ = 32 - std::countr_zero(slotCount_);
  slotMemory_ = std::make_unique<Scratch>(slotCount_ * sizeof(Slot));
  slots_ = slotMemory_->data<Slot>();
  std::fill_n(slots_, slotCount_, Slot{});
  // The top bits of a hash give its slot, so this walks both tables in order.
  for (size_t i = 0; i < old.size(); ++i) {
    if (i % kCachedSlots == 0) stopIfCancelled();
    if (old[i].id == kAbsent) continue;
    size_t at = old[i].hash >> shift_;
    while (slots_[at].id != kAbsent) at = (at + 1) & (slotCount_ - 1);
    slots_[at] = old[i];
  }
}

void KeyTable::growKeys() {
  keyRoom_ = std::max<size_t>(1, 4 * keyRoom_);
  auto memory = std::make_unique<Scratch>(keyRoom_ * words_ * sizeof(uint64_t));
  std::copy_n(keys_, size_ * words_, memory->data<uint64_t>());
  keyMemory_ = std::move(memory);
  keys_ = keyMemory_->data<uint64_t>();
}

}  // namespace ndmask
